-- Usage: nvim --clean -l tests/editors/nvim/main.lua [PART_OF_A_NAME], with rant-lsp on PATH
package.path = vim.fs.dirname(arg[0]) .. "/?.lua;" .. package.path

require("syntax")
require("language")
require("preview")
require("support").finish()
