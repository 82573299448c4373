---@type vim.lsp.Config
return {
  cmd = { "rant-lsp", "--stdio" },
  filetypes = { "rant", "ranty" },
  root_markers = { "rant-lsp.toml", ".git" },
}
