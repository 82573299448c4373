-- Neovim looks for the buffer of pushed diagnostics by its name, and makes a new one each time for those without.
local M = {}

---@param client_id integer
---@return integer[]
local function unnamed_buffers(client_id)
  local attached = vim.tbl_keys(assert(vim.lsp.get_client_by_id(client_id)).attached_buffers)
  return vim.tbl_filter(function(buffer)
    return vim.api.nvim_buf_is_loaded(buffer) and vim.api.nvim_buf_get_name(buffer) == ""
  end, attached)
end

---@param diagnostic lsp.Diagnostic
---@param buffer integer
---@param client_id integer
---@return vim.Diagnostic
local function convert(diagnostic, buffer, client_id)
  local encoding = assert(vim.lsp.get_client_by_id(client_id)).offset_encoding
  local span = require("rant-lsp.preview.subject").span(buffer, diagnostic.range, encoding)
  return {
    lnum = span[1],
    col = span[2],
    end_lnum = span[3],
    end_col = span[4],
    severity = diagnostic.severity,
    message = diagnostic.message,
    source = diagnostic.source,
    code = diagnostic.code,
    user_data = { lsp = diagnostic },
  }
end

---@param err lsp.ResponseError?
---@param params lsp.PublishDiagnosticsParams
---@param context lsp.HandlerContext
function M.publish_diagnostics(err, params, context)
  if params.uri ~= "file://" then
    return vim.lsp.handlers[context.method](err, params, context)
  end
  local client_id = context.client_id
  local buffers = unnamed_buffers(client_id)
  for _, buffer in ipairs(buffers) do
    -- Several share the one URI, so there is no telling whose these are.
    local diagnostics = vim.tbl_map(function(diagnostic)
      return convert(diagnostic, buffer, client_id)
    end, #buffers == 1 and params.diagnostics or {})
    vim.diagnostic.set(vim.lsp.diagnostic.get_namespace(client_id, false), buffer, diagnostics)
  end
end

return M
