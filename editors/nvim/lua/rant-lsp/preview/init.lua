local Subject = require("rant-lsp.preview.subject")
local render = require("rant-lsp.preview.render")
local split = require("rant-lsp.preview.split")

local TYPING_PAUSE_MS = 150
local MOST_SAMPLES = 100

---The one preview split: what it shows, and when it runs the program again.
---@class rant.Preview
---@field buffer integer
---@field subject rant.Subject
---@field seed string
---@field count integer
---@field rows rant.Row[]
---@field run integer Counts requests, so that a late answer is known as such.
---@field cancel fun()?
local Preview = {}
Preview.__index = Preview

local M = {}

---@type rant.Preview?
local current

---@return string
local function random_seed()
  return (vim.text.hexencode(assert(vim.uv.random(4))):lower():gsub("^0", "1"))
end

---@param subject rant.Subject
---@param seed string?
function M.open(subject, seed)
  local last = current
  if last and vim.fn.bufwinid(last.buffer) == -1 then
    last:close()
  end
  current = current or Preview.new()
  current.subject = subject
  current.seed = seed or last and last.seed or random_seed()
  current:refresh(0)
end

---Tells the user what is wrong with a seed.
---@param seed string
---@return boolean
function M.accepts_seed(seed)
  local digits = seed:match("^0[xX](%x+)$") or seed:match("^%x+$")
  if not digits or #digits > 16 then
    vim.notify(("`%s` is not a seed; a seed is 1 to 16 hexadecimal digits"):format(seed), vim.log.levels.ERROR)
    return false
  end
  return true
end

---@return rant.Preview
function Preview.new()
  local self = setmetatable({ buffer = split.open(), count = 5, rows = {}, run = 0 }, Preview)
  self:map_keys()
  self:watch()
  return self
end

function Preview:close()
  vim.api.nvim_buf_delete(self.buffer, { force = true })
end

function Preview:map_keys()
  for key, action in pairs({
    r = { self.reroll, "Draw a new seed" },
    s = { self.ask_seed, "Type a seed" },
    c = { self.set_count, "Show [count] samples" },
    Y = { self.yank, "Yank this sample" },
    ["<CR>"] = { self.jump, "Go to the error" },
    q = { self.close, "Close the preview" },
  }) do
    vim.keymap.set("n", key, function()
      action[1](self)
    end, { buffer = self.buffer, nowait = true, desc = action[2] })
  end
end

function Preview:watch()
  local group = vim.api.nvim_create_augroup("rant-lsp.preview", {})
  local function on(events, options, callback)
    vim.api.nvim_create_autocmd(events, vim.tbl_extend("error", options, { group = group, callback = callback }))
  end
  on({ "TextChanged", "TextChangedI", "TextChangedP", "BufReadPost", "LspAttach" }, {}, function(event)
    if Subject.is_rant(event.buf) then
      self:refresh(TYPING_PAUSE_MS)
    end
  end)
  on("BufWritePost", { pattern = "rant-lsp.toml" }, function(event)
    -- The server would notice by itself, but only after this run.
    local changes = { { uri = vim.uri_from_bufnr(event.buf), type = vim.lsp.protocol.FileChangeType.Changed } }
    for _, client in ipairs(vim.lsp.get_clients({ name = "rant-lsp" })) do
      client:notify("workspace/didChangeWatchedFiles", { changes = changes })
    end
    self:refresh(TYPING_PAUSE_MS)
  end)
  on("BufEnter", {}, function(event)
    if Subject.is_rant(event.buf) and event.buf ~= self.subject.buffer then
      self.subject = Subject.new(event.buf)
      self:refresh(0)
    end
  end)
  on("BufWipeout", { buffer = self.buffer }, function()
    self:abandon_run()
    vim.api.nvim_del_augroup_by_id(group)
    current = nil
  end)
end

function Preview:reroll()
  self.seed = random_seed()
  self:refresh(0)
end

function Preview:ask_seed()
  vim.ui.input({ prompt = "Seed: " }, function(seed)
    if seed and seed ~= "" and M.accepts_seed(seed) then
      self.seed = seed
      self:refresh(0)
    end
  end)
end

function Preview:set_count()
  self.count = math.min(vim.v.count1, MOST_SAMPLES)
  self:refresh(0)
end

function Preview:yank()
  local row = self.rows[vim.fn.line(".")]
  local output = row and self.subject.good[row.sample.seed]
  if output then
    vim.fn.setreg(vim.v.register, output, "c")
  end
end

---Goes to the error of the sample under the cursor, else to the first one.
function Preview:jump()
  local function has_place(row)
    return row and row.sample.error and row.sample.error.path
  end
  local here = self.rows[vim.fn.line(".")]
  local row = has_place(here) and here or vim.iter(self.rows):find(has_place)
  if row then
    split.jump(row.sample.error, self.subject.buffer)
  else
    vim.notify("There is no error to go to")
  end
end

function Preview:abandon_run()
  self.run = self.run + 1
  if self.cancel then
    self.cancel()
    self.cancel = nil
  end
end

---@param delay_ms integer
function Preview:refresh(delay_ms)
  self:abandon_run()
  local run = self.run
  vim.defer_fn(function()
    if run == self.run and vim.api.nvim_buf_is_loaded(self.subject.buffer) then
      self:request(run)
    end
  end, delay_ms)
end

---@param run integer
function Preview:request(run)
  local subject = self.subject
  split.set_title(self.buffer, subject:description())
  local client = vim.lsp.get_clients({ name = "rant-lsp", bufnr = subject.buffer })[1]
  if not client then
    return self:fail("rant-lsp is not running for this buffer; see :checkhealth rant-lsp")
  end
  local argument = { uri = vim.uri_from_bufnr(subject.buffer), seed = self.seed, samples = self.count, range = subject:range(client.offset_encoding) }
  local _, id = client:request("workspace/executeCommand", { command = "rant-lsp.preview", arguments = { argument } }, function(err, report)
    if run ~= self.run then
      return
    end
    self.cancel = nil
    if err then
      self:fail(err.message)
    else
      self:show(report.samples)
    end
  end, subject.buffer)
  self.cancel = id and function()
    if client.requests[id] then
      client:cancel_request(id)
    end
  end
end

---@param message string
function Preview:fail(message)
  self:show({ { seed = self.seed, error = { kind = "server", message = message } } })
end

---@param samples rant.Sample[]
function Preview:show(samples)
  local good = {}
  for _, sample in ipairs(samples) do
    good[sample.seed] = sample.output or self.subject.good[sample.seed]
  end
  self.subject.good = good
  self.rows = render.rows(samples, good)
  render.draw(self.buffer, self.rows)
end

return M
