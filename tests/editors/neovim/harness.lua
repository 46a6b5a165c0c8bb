--- Runs tests one after another in this Neovim.
local M = {}

local PATIENCE = 60000
local folder = vim.fn.tempname()
local passed, failed = 0, 0

---@type string[] What the plugin and the server have told the user during this test.
M.messages = {}

vim.o.showmode = false

---@param message string
vim.notify = function(message)
  table.insert(M.messages, message)
end
vim.lsp.handlers['window/showMessage'] = function(_, parameters)
  vim.notify(parameters.message)
end

function M.equal(actual, expected)
  if not vim.deep_equal(actual, expected) then
    error(('expected %s, found %s'):format(vim.inspect(expected), vim.inspect(actual)), 2)
  end
end

--- Waits until a function gives the expected value.
---@param observe fun(): any
function M.eventually(observe, expected)
  vim.wait(PATIENCE, function()
    return vim.deep_equal(observe(), expected)
  end, 20)
  M.equal(observe(), expected)
end

---@param text string
function M.await_message(text)
  M.eventually(function()
    return table.concat(M.messages, '\n'):find(text, 1, true) and text or M.messages
  end, text)
end

---@param path string
---@return string
function M.read(path)
  local file = assert(io.open(path, 'rb'))
  local content = file:read('*a')
  file:close()
  return content
end

---@param path string
---@param content string
function M.write(path, content)
  local file = assert(io.open(path, 'wb'))
  file:write(content)
  file:close()
end

---@param name string
---@param content string
function M.open(name, content)
  vim.fn.mkdir(folder, 'p')
  local path = vim.fs.joinpath(folder, name)
  M.write(path, content)
  vim.cmd.edit({ vim.fn.fnameescape(path), mods = { silent = true } })
end

function M.await_server()
  M.eventually(function()
    return #vim.lsp.get_clients({ name = 'fes', bufnr = 0 })
  end, 1)
end

--- Opens a file and waits for the server.
---@param name string
---@param content string
function M.attach(name, content)
  M.open(name, content)
  M.await_server()
end

---@param keys string
function M.type(keys)
  vim.api.nvim_feedkeys(vim.keycode(keys), 'tx', false)
end

---@return string
function M.text()
  return table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), '\n') .. '\n'
end

---@param name string
---@param body fun()
function M.test(name, body)
  M.messages = {}
  local ok, problem = xpcall(body, debug.traceback)
  io.stdout:write(ok and ('ok      %s\n'):format(name) or ('FAILED  %s\n%s\n'):format(name, problem))
  passed, failed = passed + (ok and 1 or 0), failed + (ok and 0 or 1)
  vim.cmd('silent %bwipeout!')
end

function M.finish()
  io.stdout:write(('neovim: %d passed, %d failed\n'):format(passed, failed))
  vim.cmd.cquit({ count = math.min(failed, 1), bang = true })
end

return M
