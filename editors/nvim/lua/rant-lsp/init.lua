local Subject = require("rant-lsp.preview.subject")
local preview = require("rant-lsp.preview")

local M = {}

---Turns on what Neovim leaves off by default.
---@param buffer integer
function M.attach(buffer)
  vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  if vim.lsp.codelens.enable then
    vim.lsp.codelens.enable(true, { bufnr = buffer })
    return
  end
  local function refresh()
    vim.lsp.codelens.refresh({ bufnr = buffer })
  end
  vim.api.nvim_create_autocmd({ "BufEnter", "InsertLeave", "TextChanged" }, {
    group = vim.api.nvim_create_augroup("rant-lsp.lenses." .. buffer, {}),
    buffer = buffer,
    callback = refresh,
  })
  refresh()
end

---`:[range]RantPreview [seed]`
---@param command vim.api.keyset.create_user_command.command_args
function M.preview_command(command)
  local buffer = vim.api.nvim_get_current_buf()
  local seed = command.args ~= "" and command.args or nil
  if seed and not preview.accepts_seed(seed) then
    return
  end
  if Subject.is_rant(buffer) then
    preview.open(Subject.new(buffer, command.range > 0 and Subject.lines(buffer, command.line1, command.line2) or nil), seed)
  else
    vim.notify(":RantPreview needs a Rant or Ranty buffer", vim.log.levels.ERROR)
  end
end

---Answers the server's code lens and code action.
---@param command lsp.Command
---@param context { bufnr: integer, client_id: integer }
function M.show_preview(command, context)
  local range = (command.arguments[1] --[[@as { range: lsp.Range? }]]).range
  local encoding = assert(vim.lsp.get_client_by_id(context.client_id)).offset_encoding
  local span = range and range ~= vim.NIL and Subject.span(context.bufnr, range, encoding) or nil
  preview.open(Subject.new(context.bufnr, span))
end

return M
