local M = {}

---Each name follows `RustDocs`.
M.links = {
  Link = "Underlined",
  Heading = "Title",
  Code = "String",
  Fence = "Comment",
  Quote = "Comment",
  Aside = "Comment",
  Folded = "Normal",
  Progress = "Pmenu",
  Selection = "Visual",
  Marked = "Special",
  Match = "Special",
  Summary = "Comment",
  Note = "DiagnosticHint",
  Warning = "DiagnosticWarn",
  KindModule = "Directory",
  KindType = "DiagnosticWarn",
  KindTrait = "DiagnosticInfo",
  KindFunction = "Function",
  KindMacro = "DiagnosticOk",
  KindValue = "String",
}

local is_defined = false

---As defaults, so a user's or a colour scheme's own win. Default links outlast `:highlight clear`.
function M.define()
  if not is_defined then
    is_defined = true
    for name, target in pairs(M.links) do
      vim.cmd.highlight({ "default", "link", "RustDocs" .. name, target })
    end
  end
end

return M
