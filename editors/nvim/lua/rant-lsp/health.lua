local M = {}

---@param command string[]|function
local function check_program(command)
  if type(command) ~= "table" then
    return vim.health.info("`cmd` is a function, so the server's program is not checked")
  end
  local program = vim.fn.exepath(command[1])
  if program == "" then
    return vim.health.error(("`%s` was not found"):format(command[1]), {
      "Run `cargo install --locked --path server` in the rant-lsp repository, and put Cargo's bin folder on PATH",
      "Or give its place: :help rant-lsp-settings",
    })
  end
  local ran, result = pcall(function()
    return vim.system({ program, "--version" }, { text = true }):wait(30000)
  end)
  if ran and result.code == 0 then
    vim.health.ok(("%s (%s)"):format(vim.trim(result.stdout), program))
  else
    vim.health.error(("`%s --version` failed: %s"):format(program, ran and result.stderr or result))
  end
end

---@param buffer integer
local function check_buffer(buffer)
  local name = vim.fn.bufname(buffer)
  local client = vim.lsp.get_clients({ name = "rant-lsp", bufnr = buffer })[1]
  local command = { command = "rant-lsp.dialect", arguments = { { uri = vim.uri_from_bufnr(buffer) } } }
  local answer = client and client:request_sync("workspace/executeCommand", command, 30000, buffer)
  if answer and answer.result then
    vim.health.ok(("%s: dialect %s, chosen by %s"):format(name, answer.result.dialect, answer.result.source))
  else
    vim.health.warn(("%s: no answer from the server"):format(name), "Read its log: " .. vim.lsp.log.get_filename())
  end
end

function M.check()
  vim.health.start("rant-lsp")
  if vim.fn.has("nvim-0.11") == 0 then
    return vim.health.error("Neovim 0.11 or later is needed")
  end
  if not vim.g.loaded_rant_lsp then
    vim.health.error("The plugin is not loaded", "After adding its folder to 'runtimepath', run :runtime plugin/rant-lsp.lua")
  end
  check_program(vim.lsp.config["rant-lsp"].cmd)
  local is_rant = require("rant-lsp.preview.subject").is_rant
  vim.iter(vim.api.nvim_list_bufs()):filter(vim.api.nvim_buf_is_loaded):filter(is_rant):each(check_buffer)
end

return M
