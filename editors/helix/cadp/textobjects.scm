(equation body: (_) @function.inside) @function.around
(block) @class.around

(comment) @comment.inside @comment.around
