-- Edits the open file, with the server $SERVER, and checks what the editor shows.
-- It keeps to what Neovim 0.7 has, which is Debian 12's.
vim.api.nvim_buf_set_lines(0, 0, -1, true, { "double x = x + x", "main = print (duoble 2)" })
local id = assert(vim.lsp.start_client({ name = "curryspec", cmd = { vim.env.SERVER, "lsp" } }))
vim.lsp.buf_attach_client(0, id)

local function await(what, condition)
  assert(vim.wait(60000, condition), "no " .. what)
end

await("diagnostic", function() return #vim.diagnostic.get(0) == 1 end)
local found = vim.diagnostic.get(0)[1]
assert(found.lnum == 1 and found.col == 14 and found.message:find("did you mean double"), vim.inspect(found))

vim.api.nvim_buf_set_text(0, 1, 14, 1, 20, { "double" })
await("end of the diagnostic", function() return #vim.diagnostic.get(0) == 0 end)

vim.api.nvim_win_set_cursor(0, { 2, 15 })
local hover = vim.lsp.buf_request_sync(0, "textDocument/hover", vim.lsp.util.make_position_params(0, "utf-16"), 60000)
assert(hover[id].result.contents.value:find("double :: Num a => a -> a", 1, true), vim.inspect(hover))

vim.lsp.buf.definition()
await("jump to the definition", function() return vim.api.nvim_win_get_cursor(0)[1] == 1 end)
print("all answers are right")
