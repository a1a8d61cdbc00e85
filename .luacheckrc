std = "luajit"
globals = { "vim" }
-- StyLua sees to the length of code lines.
max_code_line_length = false
