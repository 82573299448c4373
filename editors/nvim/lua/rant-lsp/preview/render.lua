local namespace = vim.api.nvim_create_namespace("rant-lsp.preview")

---@class rant.Failure
---@field kind string
---@field message string
---@field path string?
---@field line integer?
---@field column integer?

---@alias rant.Sample { seed: string, output: string?, error: rant.Failure? }

---A line of the split, and the sample that it belongs to.
---@alias rant.Row { text: string, highlight: string?, sample: rant.Sample }

local M = {}

---@param rows rant.Row[]
---@param sample rant.Sample
---@param text string
---@param highlight string?
local function add(rows, sample, text, highlight)
  for piece in vim.gsplit(text, "\n", { plain = true }) do
    table.insert(rows, { text = piece, highlight = highlight, sample = sample })
  end
end

---@param failure rant.Failure
---@return string
local function describe(failure)
  local place = failure.path and (" at %s:%d:%d"):format(vim.fs.basename(failure.path), failure.line or 1, failure.column or 1)
  return ("%s error%s: %s"):format(failure.kind, place or "", failure.message)
end

---@param samples rant.Sample[]
---@return boolean
local function all_fail_alike(samples)
  return vim.iter(samples):all(function(sample)
    return sample.error ~= nil and vim.deep_equal(sample.error, samples[1].error)
  end)
end

---@param samples rant.Sample[]
---@param good table<string, string> The last good output of each seed.
---@return rant.Row[]
function M.rows(samples, good)
  local rows = {}
  local shared = all_fail_alike(samples)
  if shared then
    add(rows, samples[1], describe(samples[1].error) .. "\n", "RantPreviewError")
  end
  for _, sample in ipairs(samples) do
    local output = sample.output or good[sample.seed]
    if output or not shared then
      add(rows, sample, "seed " .. sample.seed, sample.error and "RantPreviewStale" or "RantPreviewSeed")
      if sample.error and not shared then
        add(rows, sample, describe(sample.error), "RantPreviewError")
      end
      if output == "" then
        add(rows, sample, "(prints nothing)", "RantPreviewNote")
      elseif output then
        add(rows, sample, output, sample.error and "RantPreviewStale")
      end
      add(rows, sample, "")
    end
  end
  table.remove(rows)
  return rows
end

---@param buffer integer
---@param rows rant.Row[]
function M.draw(buffer, rows)
  local lines = vim.tbl_map(function(row)
    return row.text
  end, rows)
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, true, lines)
  vim.bo[buffer].modifiable = false
  for number, row in ipairs(rows) do
    if row.highlight then
      vim.api.nvim_buf_set_extmark(buffer, namespace, number - 1, 0, { end_col = #row.text, hl_group = row.highlight })
    end
  end
end

return M
