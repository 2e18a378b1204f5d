-- Run by neovim_test.py in headless Neovim, with the plugin on the runtime path. It plays the
-- scenario that $SCENARIO names, and prints as JSON what a user would see.
local PATIENCE = 120000
local COMMAND = { vim.env.SUMMA, 'lsp', '--no-cache' }

local function await(what, find)
  local found
  assert(vim.wait(PATIENCE, function()
    found = find()
    return found and true or false
  end, 20), 'waited in vain for ' .. what)
  return found
end

local function await_analysis()
  local result = await('an analysis', function() return vim.b.summa_analyzed end)
  vim.b.summa_analyzed = nil
  return result.analyzed
end

-- All virtual text, each piece after its line's number.
local function inline_texts()
  local namespaces, texts = vim.tbl_values(vim.api.nvim_get_namespaces()), {}
  for _, namespace in pairs(vim.diagnostic.get_namespaces()) do
    table.insert(namespaces, namespace.user_data.virt_text_ns)
  end
  for _, namespace in ipairs(namespaces) do
    for _, mark in ipairs(vim.api.nvim_buf_get_extmarks(0, namespace, 0, -1, { details = true })) do
      local chunks = mark[4].virt_text
      local text = chunks and vim.trim(chunks[#chunks][1]:gsub('■', '') .. '')
      if text then texts[('%d %s'):format(mark[2] + 1, text)] = true end
    end
  end
  return vim.fn.sort(vim.tbl_keys(texts))
end

-- Lenses, hints and diagnostics come in any order, so this waits for each that a scenario needs.
local function await_inline(...)
  local wanted = { ... }
  await(table.concat(wanted, ', '), function()
    local texts = inline_texts()
    for _, text in ipairs(wanted) do
      if not vim.tbl_contains(texts, text) then return false end
    end
    return true
  end)
  return inline_texts()
end

local function float_after(command, word)
  vim.fn.cursor(1, 1)
  vim.fn.search(word)
  vim.cmd(command)
  local window = await('a hover', function() return vim.api.nvim_list_wins()[2] end)
  local lines = vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, true)
  vim.api.nvim_win_close(window, true)
  return table.concat(lines, '\n')
end

local function health()
  vim.cmd('silent checkhealth summa')
  return table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), '\n')
end

local scenarios = {}

function scenarios.fix_beside_clangd()
  require('summa').setup({ cmd = COMMAND, settings = { debounceMilliseconds = 600000 } })
  vim.cmd('silent edit steps.c')
  local clangd = vim.lsp.start_client({ name = 'clangd', cmd = { 'clangd-19' } })
  vim.lsp.buf_attach_client(0, clangd)
  local seen = { first = await_analysis() }
  seen.before = await_inline('3 O(n)', '6 ≤ max(0, n + 1) iterations')
  await('clangd', function() return vim.lsp.get_client_by_id(clangd).initialized end)
  seen.hover = float_after('SummaHover', 'steps')
  seen.usual_hover = float_after('lua vim.lsp.buf.hover()', 'steps')
  vim.cmd('silent %substitute/i <= n/i < n/ | doautocmd TextChanged')
  await_inline('3 O(n) (stale)')
  vim.cmd('silent write')
  seen.second = await_analysis()
  seen.after = await_inline('3 O(n)', '6 ≤ max(0, n) iterations', '7 proved', '11 O(1)')
  vim.cmd('SummaRestart')
  seen.restarted = await_analysis()
  seen.health = health()
  return seen
end

-- As `vim.lsp.enable` does from 0.11 on.
function scenarios.configuration_file()
  require('summa.options').cmd = COMMAND
  local config = dofile(vim.api.nvim_get_runtime_file('lsp/summa.lua', false)[1])
  vim.cmd('silent edit steps.c')
  config.root_dir(0, function(root)
    config.root_dir = root
    vim.lsp.buf_attach_client(0, vim.lsp.start_client(config))
  end)
  await_inline('3 O(n)')
  local seen = { hover = float_after('lua vim.lsp.buf.hover()', 'for') }
  vim.ui.select = function(items, _, choose) choose(items[1]) end
  vim.fn.cursor(3, 5)
  vim.lsp.buf.code_action()
  await_inline('3 budget O(n) holds')
  seen.budget = vim.fn.getline(3)
  return seen
end

function scenarios.root_cause()
  require('summa').setup({ cmd = COMMAND })
  vim.fn.writefile({ 'void spin(void) {', '  for (;;) continue;', '}' }, 'spin [1].c')
  vim.fn.writefile({ 'void spin(void);', 'void user(void) { spin(); }' }, 'user.c')
  vim.cmd('silent edit user.c')
  await_inline('2 O(cost(spin)), partial')
  local seen = { hover = float_after('SummaHover', 'user') }
  vim.cmd('SummaHover')
  vim.api.nvim_set_current_win(await('a hover', function() return vim.api.nvim_list_wins()[2] end))
  vim.fn.search('^- cost')
  vim.cmd('silent normal \r')
  seen.place = { vim.fn.expand('%:t'), vim.fn.line('.'), #vim.api.nvim_list_wins() }
  return seen
end

function scenarios.no_server()
  local messages = {}
  vim.notify = function(message) table.insert(messages, message) end
  require('summa').setup({ cmd = { 'no-such-summa' }, colour = 1 })
  vim.cmd('silent edit steps.c')
  return { messages = messages, health = health() }
end

local succeeded, result = xpcall(scenarios[vim.env.SCENARIO], debug.traceback)
if succeeded then
  io.stdout:write(vim.fn.json_encode(result))
else
  io.stderr:write(result, '\n', vim.inspect(inline_texts()))
end
vim.cmd(succeeded and 'qall!' or 'cquit')
