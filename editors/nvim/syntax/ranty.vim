if exists('b:current_syntax')
  finish
endif

runtime! syntax/rant.vim
let b:current_syntax = 'ranty'
