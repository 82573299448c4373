if exists('b:did_ftplugin')
  finish
endif
let b:did_ftplugin = 1

setlocal commentstring=#\ %s comments=:#
setlocal iskeyword+=- matchpairs+=<:>
setlocal suffixesadd=.ranty,.rant
" A line break prints nothing, so wrapping prose would join its words.
setlocal formatoptions-=t

let b:undo_ftplugin = 'setlocal commentstring< comments< iskeyword< matchpairs< suffixesadd< formatoptions<'
