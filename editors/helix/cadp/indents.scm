(block) @indent

"end" @outdent
