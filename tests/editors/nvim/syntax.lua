local t = require("support")

local GROUPS = {
  prose = "",
  comment = "Comment",
  string = "String",
  escape = "Special",
  number = "Constant",
  constant = "Constant",
  keyword = "Statement",
  operator = "Operator",
  choice = "Statement",
  spacing = "Special",
  storage = "Type",
  name = "Identifier",
  ["function"] = "Function",
  delimiter = "Delimiter",
}

-- The highlight that a byte of the buffer is finally drawn with.
local function group_at(offset)
  local row = vim.fn.byte2line(offset)
  local id = vim.fn.synID(row, offset - vim.fn.line2byte(row) + 1, 1)
  local final = vim.fn.synIDtrans(id)
  return next(vim.api.nvim_get_hl(0, { id = math.max(final, 1) })) and final > 0 and vim.fn.synIDattr(final, "name") or ""
end

vim.opt.runtimepath:prepend(t.plugin)

for marked, kinds in vim.spairs(vim.json.decode(table.concat(vim.fn.readfile(t.shared .. "/highlights.json")))) do
  t.test("syntax: " .. marked:gsub("\n", "\\n"), function()
    vim.cmd("enew!")
    vim.api.nvim_buf_set_lines(0, 0, -1, true, vim.split(marked:gsub("«", ""):gsub("»", ""), "\n"))
    vim.bo.syntax = "ranty"
    local kind, marks = vim.gsplit(kinds, " "), 0
    for start, piece in marked:gmatch("()«(.-)»") do
      local expected = GROUPS[kind()]
      for offset = start - marks, start - marks + #piece - 1 do
        t.equal({ piece, group_at(offset) }, { piece, expected })
      end
      marks = marks + #"«»"
    end
  end)
end
