if exists('b:current_syntax')
  finish
endif

syntax iskeyword @,48-57,_,-,192-255
syntax spell toplevel
" Strings and block comments open and close alike, so only the start of the file tells which is which.
syntax sync fromstart

syntax cluster rantItem contains=rantComment,rantString,rantEscape,rantConstant,rantKeyword,rantNumber,rantOperator,rantSpacing
syntax cluster rantItem add=rantBlock,rantList,rantMap,rantAccessor,rantCall,rantFunction,@Spell
syntax cluster rantPath contains=rantComment,rantKeyword,rantStorage,rantName,rantIndex,rantList,rantBlock

" Where two rules match at one place, the later one wins.
syntax match rantOperator '[+/%&|^]\|\*\k\+\*\|\*\*\|\*\k\@!\|\k\@1<!-[[:alpha:]_-]\@!'
syntax match rantNumber '\<-\=\d\+\%(\.\d\+\)\=\%([eE][-+]\=\d\+\)\=\>'
syntax match rantSpacing '[`~]'
syntax match rantEscape '\\\%(x\x\{2}\|u\x\{4}\|U\x\{8}\|U(\x\+)\|\S\)'
syntax match rantKeyword '@\%(require\|return\|break\|continue\|if\|elseif\|else\|weight\|on\|edit\|text\|lazy\)\>'
syntax match rantKeyword '@\%(rep\|sep\|sel\|mut\|step\|total\|eq\|neq\|gt\|ge\|lt\|le\|neg\|not\)\>'
syntax region rantString start='"' skip='""' end='"'
syntax match rantComment '#.*' contains=@Spell
syntax region rantComment start='##' end='##' contains=@Spell

syntax match rantName '\k\+' contained
syntax match rantIndex '\<-\=\d\+\>' contained
syntax match rantStorage '[$%][/^]*\|\^\+' contained
syntax match rantCallee '\k\+\>/\@!' contained
syntax match rantSeparator ';' contained
syntax match rantPipe '|>' contained

syntax region rantBlock matchgroup=rantDelimiter start='@\={' end='}' contains=@rantItem,rantChoice
syntax match rantChoice '|' contained
syntax region rantList matchgroup=rantDelimiter start='(\%(\s*:\)\=' end=')\|\ze[]}]' contains=@rantItem,rantSeparator
syntax region rantMap matchgroup=rantDelimiter start='(\s*::\|@(' end=')\|\ze[]}]'
      \ contains=@rantPath,rantString,rantAccessor,rantValue,rantSeparator
syntax region rantAccessor matchgroup=rantDelimiter start='<' end='>\|\ze[])}]' contains=@rantPath,rantValue,rantSeparator
syntax region rantValue matchgroup=rantOperator start='\%(\*\*\|[-+*/%&|?]\)\==\|?' end='\ze[];>)}]' contained contains=@rantItem

syntax region rantCall matchgroup=rantDelimiter start='\[' end='\]\|\ze[)}]'
      \ contains=@rantPath,rantCallee,rantArguments,rantPipe,rantAssignment
syntax region rantArguments matchgroup=rantDelimiter start=':' end='\ze\%(|\=>\|[])}]\)' contained contains=@rantItem,rantSeparator
syntax region rantAssignment matchgroup=rantPipe start='>' end='\ze[])}]' contained contains=@rantPath
syntax region rantFunction matchgroup=rantDelimiter start='\[\ze\s*[$%?]' end='\]\|\ze[)}]'
      \ contains=@rantPath,rantCallee,rantParameters
syntax region rantParameters matchgroup=rantDelimiter start=':' end='\ze[])}]' contained
      \ contains=rantComment,rantKeyword,rantName,rantValue,rantSeparator
syntax match rantConstant '<>\|\[\]\|@\%(true\|false\)\>'

highlight default link rantCallee Function
highlight default link rantChoice Conditional
highlight default link rantComment Comment
highlight default link rantConstant Constant
highlight default link rantDelimiter Delimiter
highlight default link rantEscape SpecialChar
highlight default link rantIndex Number
highlight default link rantKeyword Keyword
highlight default link rantName Identifier
highlight default link rantNumber Number
highlight default link rantOperator Operator
highlight default link rantPipe Operator
highlight default link rantSeparator Delimiter
highlight default link rantSpacing Special
highlight default link rantStorage StorageClass
highlight default link rantString String

let b:current_syntax = 'rant'
