--- Builds and starts the tree-sitter parsers.
local M = {}

local this_file = vim.uv.fs_realpath(debug.getinfo(1, 'S').source:sub(2))
local grammars = vim.fs.normalize(vim.fs.joinpath(vim.fs.dirname(this_file), '../../../../tree-sitter-fes'))

--- The folder of each language's sources.
local SOURCES = { fes = vim.fs.joinpath(grammars, 'src'), hes = vim.fs.joinpath(grammars, 'hes', 'src') }

--- Beyond this many bytes, parsing the whole buffer would make typing slow.
local MAX_SIZE = 1024 * 1024

---@return string?
function M.compiler()
  return vim.iter({ vim.env.CC or 'cc', 'gcc', 'clang' }):find(function(name)
    return vim.fn.executable(name) == 1
  end)
end

--- Whether there is a parser that the queries fit.
---@param language? 'fes'|'hes' By default `fes`.
---@return boolean
function M.load(language)
  language = language or 'fes'
  local ok, is_found = pcall(vim.treesitter.language.add, language)
  return ok and is_found == true and pcall(vim.treesitter.query.get, language, 'highlights') or false
end

--- Colours and folds a buffer by its tree. Without a parser, the syntax file and the server do.
---@param buffer integer
function M.attach(buffer)
  local language = vim.bo[buffer].filetype == 'hes' and 'hes' or 'fes'
  local size = vim.api.nvim_buf_get_offset(buffer, vim.api.nvim_buf_line_count(buffer))
  local has_tree = size <= MAX_SIZE and M.load(language)
  if has_tree then
    vim.treesitter.start(buffer, language)
  end
  for _, window in ipairs(vim.fn.win_findbuf(buffer)) do
    vim.wo[window][0].foldexpr = has_tree and 'v:lua.vim.treesitter.foldexpr()' or 'v:lua.vim.lsp.foldexpr()'
  end
end

---@param sources string
---@param library string
---@return string? problem
local function compile(sources, library)
  local compiler, source = M.compiler(), vim.fs.joinpath(sources, 'parser.c')
  if not compiler then
    return 'there is no C compiler; install one, or name it in $CC'
  elseif not vim.uv.fs_stat(source) then
    return source .. ' is missing; the plugin must stay inside its repository'
  end
  vim.fn.mkdir(vim.fs.dirname(library), 'p')
  -- Writing over a library that is loaded would crash the Neovim that uses it.
  local fresh = library .. '.new'
  local command = { compiler, '-shared', '-fPIC', '-O2', '-I', sources, source, '-o', fresh }
  local scanner = vim.fs.joinpath(sources, 'scanner.c')
  if vim.uv.fs_stat(scanner) then
    table.insert(command, scanner)
  end
  local result = vim.system(command):wait()
  if result.code ~= 0 then
    return result.stderr
  end
  return (select(2, vim.uv.fs_rename(fresh, library)))
end

function M.build()
  local folder = vim.fs.joinpath(vim.fn.stdpath('data'), 'site', 'parser')
  for language, sources in pairs(SOURCES) do
    local library = vim.fs.joinpath(folder, language .. '.so')
    local problem = compile(sources, library)
    if problem then
      vim.notify('fes: cannot build the parser: ' .. problem, vim.log.levels.ERROR)
      return
    end
    vim.treesitter.language.add(language, { path = library })
  end
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if vim.api.nvim_buf_is_loaded(buffer) and SOURCES[vim.treesitter.language.get_lang(vim.bo[buffer].filetype)] then
      M.attach(buffer)
    end
  end
  vim.notify('fes: built the parsers in ' .. folder)
end

return M
