local M = {}

---Opens a window beside the current one, which keeps the cursor.
---@return integer buffer
function M.open()
  local buffer = vim.api.nvim_create_buf(false, true)
  vim.bo[buffer].bufhidden = "wipe"
  vim.bo[buffer].modifiable = false
  vim.bo[buffer].undolevels = -1
  local window = vim.api.nvim_open_win(buffer, false, { split = "right", style = "minimal" })
  local options = vim.wo[window][0]
  options.wrap = true
  options.linebreak = true
  options.listchars = "space:·,tab:→ ,nbsp:°,eol:↵"
  vim.api.nvim_buf_set_name(buffer, "rant-preview://")
  vim.bo[buffer].filetype = "rantpreview"
  return buffer
end

---@param buffer integer
---@param title string
function M.set_title(buffer, title)
  for _, window in ipairs(vim.fn.win_findbuf(buffer)) do
    -- In a window bar, % starts an expression.
    vim.wo[window][0].winbar = title:gsub("%%", "%%%%") .. "%=%<%#RantPreviewNote#r reroll  <CR> go to error  q close"
  end
end

---Puts the cursor at an error's place, in the window that shows the source.
---@param failure rant.Failure
---@param source integer The previewed buffer.
function M.jump(failure, source)
  -- An error in a buffer without a name has no file to open.
  local in_file = vim.fn.filereadable(failure.path) == 1 or vim.fn.bufloaded(failure.path) == 1
  local buffer = in_file and vim.fn.bufadd(failure.path) or source
  if not vim.api.nvim_buf_is_valid(buffer) then
    return vim.notify("The error's buffer is gone", vim.log.levels.WARN)
  end
  local window = vim.fn.win_findbuf(buffer)[1] or vim.fn.win_findbuf(source)[1]
  if window then
    vim.api.nvim_set_current_win(window)
  else
    vim.cmd("leftabove vsplit")
  end
  vim.cmd("normal! m'")
  vim.bo[buffer].buflisted = true
  vim.cmd.buffer({ buffer, mods = { hide = true } })
  vim.fn.setcursorcharpos(failure.line or 1, failure.column or 1)
  vim.cmd("normal! zv")
end

return M
