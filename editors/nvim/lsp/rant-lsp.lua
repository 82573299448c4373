---Without a root, a rename would miss the files above this one's folder.
---@param file string
---@return string?
local function unmarked_root(file)
  return vim.iter({ vim.fn.getcwd(), vim.fs.dirname(file) }):find(function(folder)
    local is_too_wide = vim.fs.relpath(folder, vim.fs.normalize("~")) ~= nil
    return not is_too_wide and vim.fs.relpath(folder, file) ~= nil
  end)
end

---@type vim.lsp.Config
return {
  cmd = { "rant-lsp", "--stdio" },
  filetypes = { "rant", "ranty" },
  root_markers = { "rant-lsp.toml", ".git" },
  handlers = {
    ["textDocument/publishDiagnostics"] = function(...)
      return require("rant-lsp.unnamed").publish_diagnostics(...)
    end,
  },
  root_dir = function(buffer, start)
    local file = vim.api.nvim_buf_get_name(buffer)
    start(file ~= "" and (vim.fs.root(buffer, vim.lsp.config["rant-lsp"].root_markers) or unmarked_root(file)) or nil)
  end,
}
