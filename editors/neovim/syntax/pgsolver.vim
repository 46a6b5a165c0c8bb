if exists('b:current_syntax')
  finish
endif

syntax keyword pgsolverKeyword parity start
syntax match pgsolverNode "^\s*\zs\d\+" nextgroup=pgsolverPriority skipwhite
syntax match pgsolverPriority "\d\+" contained nextgroup=pgsolverOwner skipwhite
syntax match pgsolverOwner "[01]\>" contained
syntax match pgsolverLabel +"[^"]*"+

highlight default link pgsolverKeyword Keyword
highlight default link pgsolverNode Function
highlight default link pgsolverPriority Number
highlight default link pgsolverOwner Type
highlight default link pgsolverLabel String

let b:current_syntax = 'pgsolver'
