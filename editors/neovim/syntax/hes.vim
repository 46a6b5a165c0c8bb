if exists('b:current_syntax')
  finish
endif

syntax iskeyword @,48-57,_,',#,@-@
syntax keyword hesKeyword forall exists where not and or div ediv tdiv fdiv cdiv mod erem rem trem frem crem
syntax keyword hesSort int bool real
syntax keyword hesBoolean true false tt ff
syntax match hesKeyword "\<\(s\.t\.\|abs\.\|declare-datatypes\=\>\)"
syntax match hesSign "=[mn]u"
syntax match hesOperator "/\\\|\\/\|<\==>"
syntax match hesNumber "\<\d\+\(\.\d*\)\="
syntax match hesVariable "^\s*\zs\k\+\ze\s*\((\s*\k\+\s*\)\=:"
syntax match hesComment "//.*" contains=@Spell
syntax region hesComment start="/\*" end="\*/" contains=@Spell

highlight default link hesKeyword Keyword
highlight default link hesSort Type
highlight default link hesBoolean Boolean
highlight default link hesSign Keyword
highlight default link hesOperator Operator
highlight default link hesNumber Number
highlight default link hesVariable Function
highlight default link hesComment Comment

let b:current_syntax = 'hes'
