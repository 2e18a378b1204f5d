-- Summa's own hover window.
local lsp = require('summa.lsp')

local hover = {}

local namespace = vim.api.nvim_create_namespace('summa.hover')

-- The server's Markdown has only code spans, bold words, escapes and links to lines of files. A
-- bracket that is not escaped starts or ends the words of a link.
local function plain(line, row, marks, links)
  local text, link_start = '', 0
  while line ~= '' do
    local _, target_length, uri, number = line:find('^%]%((file://[^#]*)#L(%d+)%)')
    local _, length, fence, code = line:find('^(`+) ?(.-) ?%1')
    if not length then _, length, code = line:find('^%*%*(.-)%*%*') end
    if target_length then
      table.insert(marks, { 'Underlined', row, link_start, #text })
      links[row] = { uri = uri, line = tonumber(number) }
      length, code = target_length, ''
    elseif line:sub(1, 1) == '[' then
      link_start, length, code = #text, 1, ''
    elseif length then
      table.insert(marks, { fence and 'SummaCode' or 'SummaStrong', row, #text, #text + #code })
    else
      _, length, code = line:find('^\\?(.)')
    end
    text, line = text .. code, line:sub(length + 1)
  end
  return text
end

-- Opens the link on the cursor's line of the hover, in place of it.
local function follow(links)
  local link = links[vim.fn.line('.') - 1]
  if not link then return end
  vim.api.nvim_win_close(0, true)
  vim.cmd("normal! m'")
  local buffer = vim.uri_to_bufnr(link.uri)
  vim.bo[buffer].buflisted = true
  vim.api.nvim_win_set_buf(0, buffer)
  vim.fn.cursor(link.line, 1)
end

local function show(result)
  if not result then return vim.notify('Summa has nothing to say here') end
  local lines, marks, links = vim.split(result.contents.value, '\n'), {}, {}
  for index, line in ipairs(lines) do
    lines[index] = plain(line, index - 1, marks, links)
  end
  local buffer = vim.lsp.util.open_floating_preview(lines, '', {
    border = 'rounded',
    focus_id = 'summa',
    max_width = 100,
  })
  for _, mark in ipairs(marks) do
    local group, row, first, last = unpack(mark)
    local look = { hl_group = group, end_col = last, strict = false }
    vim.api.nvim_buf_set_extmark(buffer, namespace, row, first, look)
  end
  vim.keymap.set('n', '<CR>', function() follow(links) end, { buffer = buffer })
end

-- The position is in Summa's own encoding, which need not be that of the buffer's other servers.
function hover.request()
  local buffer = vim.api.nvim_get_current_buf()
  local summa = lsp.summa_clients(buffer)[1]
  if not summa then
    return vim.notify('Summa is not running here; see :checkhealth summa', vim.log.levels.WARN)
  end
  local params = vim.lsp.util.make_position_params(0, summa.offset_encoding)
  lsp.call(summa, 'request', 'textDocument/hover', params, function(_, result)
    if vim.api.nvim_get_current_buf() == buffer then show(result) end
  end, buffer)
end

-- Before 0.11 the hovers of two servers fight over one window, so Summa gives way.
function hover.show_if_alone(_, result, context)
  for _, other in ipairs(lsp.clients(context.bufnr)) do
    if other.name ~= 'summa' and other.server_capabilities.hoverProvider then return end
  end
  show(result)
end

return hover
