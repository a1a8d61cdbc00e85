-- The highlight groups. `RustDocsX` links by default to `RustDocsDefaultX`, which is derived from the colour scheme.
local colours = require("rust-docs.colours")

local M = {}

---@class RustDocsHighlightRecipe
---@field from string the colour scheme's group that it is derived from
---@field tint? number makes it a background, with this share of that group's colour mixed in
---@field is_badge? boolean makes it text in that group's colour, on a tint of the same colour
---@field style? table attributes to add
---@field is_link? boolean makes it a plain link to that group

---By name, without the prefix `RustDocs`.
---@type table<string, RustDocsHighlightRecipe>
M.groups = {
  Link = { from = "Underlined" },
  Heading = { from = "Title" },
  Subheading = { from = "Comment", style = { bold = true, italic = false } },
  Signature = { from = "Normal", style = { bold = true } },
  SignatureBand = { from = "Function", tint = 0.13 },
  Code = { from = "String" },
  Fence = { from = "Comment" },
  Rule = { from = "NonText", is_link = true },
  Quote = { from = "Comment" },
  Aside = { from = "Comment" },
  Example = { from = "Normal", tint = 0.06 },
  ExampleFailing = { from = "DiagnosticError", tint = 0.11 },
  ExamplePanicking = { from = "DiagnosticWarn", tint = 0.11 },
  Deprecated = { from = "DiagnosticError", is_badge = true },
  Unstable = { from = "DiagnosticWarn", is_badge = true },
  Unsafe = { from = "DiagnosticError", is_badge = true },
  Feature = { from = "DiagnosticHint", is_badge = true },
  Caution = { from = "DiagnosticWarn", is_badge = true },
  Failure = { from = "DiagnosticError", is_badge = true },
  Folded = { from = "Normal", is_link = true },
  Progress = { from = "Pmenu", is_link = true },
  Selection = { from = "Normal", tint = 0.14 },
  Marked = { from = "Special" },
  Match = { from = "Special", style = { bold = true } },
  Summary = { from = "Comment" },
  Note = { from = "DiagnosticHint" },
  Warning = { from = "DiagnosticWarn" },
  KindModule = { from = "Directory" },
  KindType = { from = "DiagnosticWarn" },
  KindTrait = { from = "DiagnosticInfo" },
  KindFunction = { from = "Function" },
  KindMacro = { from = "DiagnosticOk" },
  KindValue = { from = "String" },
}

local BADGE_TINT = 0.18

---@param name string
---@return table
local function resolved(name)
  return vim.api.nvim_get_hl(0, { name = name, link = false })
end

---A terminal without true colour cannot mix colours, so a tint is the nearest of its greys.
---@param share number
---@return integer
local function grey(share)
  local steps = math.floor(share * 24 + 0.5)
  return vim.o.background == "light" and 255 - steps or 233 + steps
end

local function derive()
  local is_light = vim.o.background == "light"
  local text, background =
    resolved("Normal").fg or is_light and 0 or 0xffffff, resolved("Normal").bg or is_light and 0xffffff or 0
  local float = resolved("NormalFloat").bg or background
  local selected = colours.mix(float, text, M.groups.Selection.tint)
  local band = colours.mix(background, resolved("Function").fg or text, M.groups.SignatureBand.tint)
  for name, recipe in pairs(M.groups) do
    local base = resolved(recipe.from)
    local colour, attributes = base.fg or text, { link = recipe.from }
    if recipe.tint then
      attributes = {
        bg = name == "Selection" and selected or colours.mix(background, colour, recipe.tint),
        ctermbg = grey(recipe.tint),
      }
    elseif recipe.is_badge then
      local tint = colours.mix(background, colour, BADGE_TINT)
      attributes =
        { fg = colours.readable(colour, { tint }), bg = tint, ctermfg = base.ctermfg, ctermbg = grey(BADGE_TINT) }
    elseif not recipe.is_link then
      -- Picker plugins draw the selected row with Visual, so a match must be readable on that too.
      local visual = name == "Match" and not resolved("Visual").reverse and resolved("Visual").bg or nil
      attributes = vim.tbl_extend("force", base, recipe.style or {})
      attributes.cterm = vim.tbl_extend("force", base.cterm or {}, recipe.style or {})
      attributes.fg = base.fg and colours.readable(colour, { background, float, selected, band, visual })
      attributes.bg, attributes.ctermbg, attributes.default = nil, nil, nil
    end
    vim.api.nvim_set_hl(0, "RustDocsDefault" .. name, attributes)
  end
  -- Drawn over a heading first, to remove the colours and attributes that the syntax gave it.
  vim.api.nvim_set_hl(0, "RustDocsDefaultPlain", { fg = text, nocombine = true })
end

local is_defined = false

---The links are defaults, so a definition by the user or the colour scheme wins. They survive `:highlight clear`.
function M.define()
  if is_defined then
    return
  end
  is_defined = true
  derive()
  for name in pairs(M.groups) do
    vim.cmd.highlight({ "default", "link", "RustDocs" .. name, "RustDocsDefault" .. name })
  end
  local group = vim.api.nvim_create_augroup("rust-docs.highlights", {})
  vim.api.nvim_create_autocmd("ColorScheme", { group = group, callback = derive })
  vim.api.nvim_create_autocmd("OptionSet", { group = group, pattern = "background", callback = derive })
end

return M
