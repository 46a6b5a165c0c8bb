(equation body: (_) @function.inside) @function.around
(rewrite_rule right: (_) @function.inside) @function.around
(sort_declaration sort: (_) @class.inside) @class.around

(arguments ((_) @parameter.inside . ","? @parameter.around) @parameter.around)
(variables ((declaration) @parameter.inside . ","? @parameter.around) @parameter.around)

(constructor) @entry.around
[(list (_) @entry.around) (set (_) @entry.around)]

(comment) @comment.inside
(comment)+ @comment.around
