" Colours for when the tree-sitter parser is not built.
if exists('b:current_syntax')
  finish
endif
scriptencoding utf-8

syntax match fesName "\h[A-Za-z0-9_']*" transparent contains=NONE
syntax keyword fesSection sort cons map var eqn glob pbes pres init
syntax keyword fesKeyword struct val whr end forall exists lambda in div mod
syntax keyword fesSort Bool Pos Nat Int Real List Set Bag FSet FBag
syntax keyword fesBoolean true false
syntax keyword fesSign mu nu nextgroup=fesVariable skipwhite skipempty
syntax match fesSign "[μν]" nextgroup=fesVariable skipwhite skipempty
syntax match fesVariable "\h[A-Za-z0-9_']*" contained
syntax match fesKeyword "[∀∃]"
syntax match fesBoolean "[⊤⊥]"
syntax match fesNumber "\d\+"
syntax match fesOperator "[-+*/#!=<>|&∧∨¬→]"
syntax match fesLabel +"[^"]*"+
syntax match fesComment "%.*" contains=@Spell
if &filetype ==# 'pres'
  syntax keyword fesKeyword inf sup sum eqinf eqninf condsm condeq
endif

highlight default link fesSection Keyword
highlight default link fesKeyword Keyword
highlight default link fesSign Keyword
highlight default link fesSort Type
highlight default link fesBoolean Boolean
highlight default link fesVariable Function
highlight default link fesNumber Number
highlight default link fesOperator Operator
highlight default link fesLabel String
highlight default link fesComment Comment

let b:current_syntax = 'fes'
