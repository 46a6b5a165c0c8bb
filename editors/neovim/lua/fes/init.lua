--- What the :Fes commands do. Each acts on the current buffer.
local M = {}

---@type table<integer, {client: vim.lsp.Client, token: string}> The runs of solve, by buffer.
local solving = {}
local runs = 0

--- Runs a workspace command. The server itself shows the outcome.
---@param command string
---@param token? string Names the run, for its progress and for stopping it.
---@param on_end? fun()
---@return vim.lsp.Client? client Nothing if no server is attached.
local function execute(command, token, on_end)
  local client = vim.lsp.get_clients({ name = 'fes', bufnr = 0 })[1]
  if not client then
    vim.notify('fes: no server is attached to this buffer; see :checkhealth fes', vim.log.levels.WARN)
    return nil
  end
  local cursor = vim.lsp.util.make_position_params(0, client.offset_encoding)
  local subject = { uri = cursor.textDocument.uri, position = cursor.position }
  local parameters = { command = command, arguments = { subject }, workDoneToken = token }
  client:request('workspace/executeCommand', parameters, function(failure)
    if on_end then
      on_end()
    end
    if failure then
      vim.notify('fes: ' .. failure.message, vim.log.levels.ERROR)
    end
  end, 0)
  return client
end

function M.certificate()
  execute('fes.certificate')
end

function M.graph()
  execute('fes.graph')
end

function M.minimise()
  if require('fes.compiled').is_shown(vim.api.nvim_get_current_buf()) then
    vim.notify('fes: the text of a compiled file is read-only; :FesSaveCopy saves a copy', vim.log.levels.WARN)
  else
    execute('fes.minimise')
  end
end

function M.save_copy()
  require('fes.compiled').save_copy()
end

function M.solve()
  M.cancel()
  runs = runs + 1
  local buffer, token = vim.api.nvim_get_current_buf(), 'solve-' .. runs
  local client = execute('fes.solve', token, function()
    if solving[buffer] and solving[buffer].token == token then
      solving[buffer] = nil
    end
  end)
  solving[buffer] = client and { client = client, token = token }
end

--- Stops solving, and the search for an explanation.
function M.cancel()
  local run = solving[vim.api.nvim_get_current_buf()]
  if run then
    run.client:notify('window/workDoneProgress/cancel', { token = run.token })
  end
  for _, client in ipairs(vim.lsp.get_clients({ name = 'fes', bufnr = 0 })) do
    for token, title in pairs(client.progress.pending) do
      if vim.startswith(title, 'Explaining') then
        client:notify('window/workDoneProgress/cancel', { token = token })
      end
    end
  end
end

function M.build_parser()
  require('fes.parser').build()
end

return M
