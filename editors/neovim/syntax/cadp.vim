if exists('b:current_syntax')
  finish
endif

syntax keyword cadpKeyword block mu nu unique mode is end
syntax keyword cadpOperator and or
syntax keyword cadpBoolean true false
syntax match cadpBlock "\<B\d\+\>"
syntax match cadpVariable "\<X\d\+\(_\d\+\)\=\>"
syntax match cadpNumber "\<\d\+\>"
syntax region cadpComment start="(\*" end="\*)" contains=@Spell

highlight default link cadpKeyword Keyword
highlight default link cadpOperator Operator
highlight default link cadpBoolean Boolean
highlight default link cadpBlock Type
highlight default link cadpVariable Function
highlight default link cadpNumber Number
highlight default link cadpComment Comment

let b:current_syntax = 'cadp'
