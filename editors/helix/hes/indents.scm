[(equation) (brackets)] @indent

")" @outdent
