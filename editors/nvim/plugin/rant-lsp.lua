if vim.g.loaded_rant_lsp then
  return
end
vim.g.loaded_rant_lsp = true

if vim.fn.has("nvim-0.11") == 0 then
  vim.notify("rant-lsp needs Neovim 0.11 or later", vim.log.levels.WARN)
  return
end

vim.filetype.add({ extension = { rant = "rant", ranty = "ranty" } })

-- Unlike nvim_set_hl, these outlast a change of colour scheme.
vim.cmd([[
  highlight default link @lsp.typemod.operator.inProse WarningMsg
  highlight default link RantPreviewSeed Title
  highlight default link RantPreviewError DiagnosticError
  highlight default link RantPreviewStale Comment
  highlight default link RantPreviewNote Comment
]])

vim.api.nvim_create_user_command("RantPreview", function(command)
  require("rant-lsp").preview_command(command)
end, { nargs = "?", range = true, desc = "Preview this Rant file, or a range of it, with an optional seed" })

vim.lsp.commands["rant-lsp.showPreview"] = function(command, context)
  require("rant-lsp").show_preview(command, context)
end

vim.api.nvim_create_autocmd("LspAttach", {
  group = vim.api.nvim_create_augroup("rant-lsp", {}),
  callback = function(event)
    local client = vim.lsp.get_client_by_id(event.data.client_id)
    if client and client.name == "rant-lsp" then
      require("rant-lsp").attach(event.buf)
    end
  end,
})

vim.lsp.enable("rant-lsp")
