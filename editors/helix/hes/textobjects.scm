(equation body: (_) @function.inside) @function.around

(application argument: (_) @parameter.inside @parameter.around)
(binding name: (_) @parameter.inside) @parameter.around

(comment) @comment.inside
(comment)+ @comment.around
