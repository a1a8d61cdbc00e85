return require("telescope").register_extension({
  ---@param options table
  setup = function(options)
    require("rust-docs.config").telescope_options = options
  end,
  exports = {
    ---`:Telescope rust_docs source=serde default_text=from_str theme=ivy`
    ---@param options? table
    rust_docs = function(options)
      options = options or {}
      local origin = require("rust-docs.origin").of()
      local flow = { origin = origin, query = options.default_text, picker = "telescope", picker_options = options }
      local navigate = require("rust-docs.flows.navigate")
      if options.source then
        navigate.switch(options.source, flow)
      else
        navigate.resume(flow)
      end
    end,
  },
})
