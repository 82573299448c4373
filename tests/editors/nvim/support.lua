-- Drives a second Neovim with keys, as a user would, so that its events fire as they do in use.
local M = {}

local here = vim.fs.dirname(vim.fs.abspath(debug.getinfo(1, "S").source:sub(2)))
M.plugin = vim.fs.normalize(here .. "/../../../editors/nvim")
M.shared = vim.fs.dirname(here)

function M.eventually(check)
  local passed, result
  vim.wait(tonumber(vim.env.RANT_LSP_TEST_PATIENCE_MS) or 120000, function()
    passed, result = pcall(check)
    return passed
  end, 50)
  return passed and result or assert(passed, result)
end

function M.equal(actual, expected)
  assert(vim.deep_equal(actual, expected), ("expected %s, got %s"):format(vim.inspect(expected), vim.inspect(actual)))
end

function M.contains(text, piece)
  assert(text:find(piece, 1, true), ("expected %q in:\n%s"):format(piece, text))
end

local Editor = {}
Editor.__index = Editor

-- Installs the plugin as a plain package in a new home, and opens a file in a copy of the sample project.
function M.start(file, options)
  options = options or {}
  local home = vim.fn.tempname()
  local packages = home .. "/.local/share/nvim/site/pack/rant/start"
  vim.fn.mkdir(packages, "p")
  assert(vim.uv.fs_symlink(M.plugin, packages .. "/rant-lsp"))
  local self = setmetatable({ folder = home .. "/project" }, Editor)
  vim.fn.system({ "cp", "-R", M.shared .. "/project", self.folder })
  if options.text then
    vim.fn.writefile(vim.split(options.text, "\n"), self.folder .. "/" .. file)
  end
  self.channel = vim.fn.jobstart({ vim.v.progpath, "--embed", "--headless", "-n", "-i", "NONE", "--cmd", "set nomore cmdheight=5 columns=200", file }, {
    rpc = true,
    cwd = self.folder,
    clear_env = true,
    env = { HOME = home, PATH = options.path or vim.env.PATH, LANG = "C.UTF-8" },
  })
  M.editor = self
  return self
end

function M.start_attached(file, options)
  local editor = M.start(file, options)
  editor:expect("#vim.lsp.get_clients({ bufnr = 0 })", 1)
  return editor
end

function Editor:keys(keys)
  vim.rpcrequest(self.channel, "nvim_input", keys)
end

function Editor:eval(expression, ...)
  assert(not vim.rpcrequest(self.channel, "nvim_get_mode").blocking, "the editor is waiting for a key")
  return vim.rpcrequest(self.channel, "nvim_exec_lua", "return " .. expression, { ... })
end

function Editor:expect(expression, expected)
  M.eventually(function()
    M.equal(self:eval(expression), expected)
  end)
end

function Editor:text(buffer)
  return self:eval("table.concat(vim.fn.getbufline(..., 1, '$'), '\\n')", buffer or "%")
end

function Editor:shows(buffer, piece)
  return M.eventually(function()
    local text = self:text(buffer)
    M.contains(text, piece)
    return text
  end)
end

function Editor:says(piece)
  M.eventually(function()
    M.contains(self:eval("vim.fn.execute('messages')"), piece)
  end)
end

-- Answers the next menu with the first item whose text matches.
function Editor:will_choose(pattern)
  self:eval(
    [[(function(pattern)
      vim.ui.select = function(items, options, choose)
        choose(vim.iter(items):find(function(item) return options.format_item(item):find(pattern) end))
      end
    end)(...)]],
    pattern
  )
end

local counts = { passed = 0, failed = 0 }

function M.test(name, body)
  if arg[1] and not name:find(arg[1], 1, true) then
    return
  end
  local passed, problem = pcall(function()
    body()
    M.equal(M.editor and M.editor:eval("vim.v.errmsg") or "", "")
  end)
  if M.editor then
    vim.fn.jobstop(M.editor.channel)
    M.editor = nil
  end
  local outcome = passed and "passed" or "failed"
  counts[outcome] = counts[outcome] + 1
  io.stdout:write(passed and ("ok    %s\n"):format(name) or ("FAIL  %s\n      %s\n"):format(name, problem))
  io.stdout:flush()
end

function M.finish()
  io.stdout:write(("nvim: %d passed, %d failed\n"):format(counts.passed, counts.failed))
  vim.cmd.cquit({ count = (counts.failed > 0 or counts.passed == 0) and 1 or 0 })
end

return M
