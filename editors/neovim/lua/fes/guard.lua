--- Keeps text from being written over a compiled file, from whichever buffer.
local M = {}

--- How mCRL2's binary format starts.
local MAGIC = '\0\139\175'
local EXTENSIONS = { 'pbes', 'bes', 'pres' }

---@type table<string, true> The files that were compiled ones when they last had content.
local known = {}

---@param path string
---@return string? head Its first bytes, if it can be read.
local function head_of(path)
  local file = (vim.uv.fs_stat(path) or {}).type == 'file' and io.open(path, 'rb')
  if not file then
    return nil
  end
  local head = file:read(#MAGIC) or ''
  file:close()
  return head
end

--- The same for all ways to spell a path, also if there is no such file.
---@param path string
---@return string
function M.resolve(path)
  return vim.fn.resolve(vim.fn.fnamemodify(path, ':p'))
end

--- A tool that writes a compiled file again empties it first, and so that still counts as one.
---@param path string
---@return 'compiled'|'emptied'|nil
function M.state(path)
  local head, file = head_of(path), M.resolve(path)
  if head == MAGIC then
    known[file] = true
    return 'compiled'
  elseif head and not vim.startswith(MAGIC, head) then
    known[file] = nil
  end
  return head and known[file] and 'emptied' or nil
end

--- For a file that the user has opened as text.
---@param path string
function M.forget(path)
  known[M.resolve(path)] = nil
end

---@param path string
---@param advice string
function M.refuse(path, advice)
  local message = 'fes: text would destroy the compiled file %s; %s'
  vim.notify(message:format(vim.fs.basename(path), advice), vim.log.levels.ERROR)
end

--- Whether this write is the plugin's concern: mCRL2's other files start with the same bytes.
---@param buffer integer
---@param path string
---@return boolean
local function is_ours(buffer, path)
  return vim.list_contains(EXTENSIONS, vim.bo[buffer].filetype)
    or vim.list_contains(EXTENSIONS, vim.fn.fnamemodify(path, ':e'))
    or vim.list_contains(EXTENSIONS, vim.fn.fnamemodify(M.resolve(path), ':e'))
end

--- Stops the write that is about to start, if it would put text in a compiled file.
---@param event vim.api.keyset.create_autocmd.callback_args
function M.check_write(event)
  local buffer, path = event.buf, event.match
  if not is_ours(buffer, path) or not M.state(path) then
    return
  end
  local holds_bytes = vim.startswith(vim.api.nvim_buf_get_lines(buffer, 0, 1, true)[1], MAGIC:sub(1, 1))
  if not holds_bytes then
    M.refuse(path, 'choose another name, or delete it first')
    vim.fn.interrupt()
  end
end

return M
