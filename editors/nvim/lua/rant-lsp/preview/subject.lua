local namespace = vim.api.nvim_create_namespace("rant-lsp.subject")

---Rows and byte columns, from 0.
---@alias rant.Span { [1]: integer, [2]: integer, [3]: integer, [4]: integer }

---What is previewed: a buffer, or a part of it that is kept track of through edits.
---@class rant.Subject
---@field buffer integer
---@field good table<string, string> The last good output of each seed on show.
---@field private mark integer?
local Subject = {}
Subject.__index = Subject

---@param buffer integer
---@param span rant.Span?
---@return rant.Subject
function Subject.new(buffer, span)
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  local mark = span
    and vim.api.nvim_buf_set_extmark(buffer, namespace, span[1], span[2], {
      end_row = span[3],
      end_col = span[4],
      right_gravity = false,
      end_right_gravity = true,
      strict = false,
    })
  return setmetatable({ buffer = buffer, mark = mark, good = {} }, Subject)
end

---@param buffer integer
---@return boolean
function Subject.is_rant(buffer)
  return vim.list_contains({ "rant", "ranty" }, vim.bo[buffer].filetype)
end

---@param buffer integer
---@param row integer
---@return string
local function line(buffer, row)
  return vim.api.nvim_buf_get_lines(buffer, row, row + 1, false)[1] or ""
end

---The span of a command's range. A selection of characters counts as such, though commands get whole lines.
---@param buffer integer
---@param first integer
---@param last integer
---@return rant.Span
function Subject.lines(buffer, first, last)
  local from, to = vim.api.nvim_buf_get_mark(buffer, "<"), vim.api.nvim_buf_get_mark(buffer, ">")
  local text = line(buffer, last - 1)
  local typed_on_selection = vim.startswith(vim.fn.histget(":"), "'<,'>") and from[1] == first and to[1] == last
  if not typed_on_selection or vim.fn.visualmode() ~= "v" then
    return { first - 1, 0, last - 1, #text }
  end
  local finish = to[2] < #text and to[2] + 1 + vim.str_utf_end(text, to[2] + 1) or #text
  return { first - 1, from[2], last - 1, finish }
end

---@param buffer integer
---@param range lsp.Range
---@param encoding string
---@return rant.Span
function Subject.span(buffer, range, encoding)
  local function column(position)
    return vim.str_byteindex(line(buffer, position.line), encoding, position.character, false)
  end
  return { range.start.line, column(range.start), range["end"].line, column(range["end"]) }
end

---@param encoding string
---@return lsp.Range?
function Subject:range(encoding)
  if not self.mark then
    return nil
  end
  local function position(row, column)
    return { line = row, character = vim.str_utfindex(line(self.buffer, row), encoding, column, false) }
  end
  local row, column, details = unpack(vim.api.nvim_buf_get_extmark_by_id(self.buffer, namespace, self.mark, { details = true }))
  return { start = position(row, column), ["end"] = position(details.end_row, details.end_col) }
end

---@return string
function Subject:description()
  local name = vim.fs.basename(vim.api.nvim_buf_get_name(self.buffer)):gsub("^$", "[No Name]")
  local range = self:range("utf-8")
  if not range then
    return name
  end
  local first = range.start.line + 1
  local last = math.max(first, range["end"].line + (range["end"].character > 0 and 1 or 0))
  return first == last and ("%s, line %d"):format(name, first) or ("%s, lines %d-%d"):format(name, first, last)
end

return Subject
