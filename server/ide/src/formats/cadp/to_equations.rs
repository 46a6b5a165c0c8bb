//! Blocks as mCRL2's text, and as the solver's input. A variable is known by its global name, such as `X0_1`.

use super::system::Blocks;
use super::token::{Tok, Token, words_of};
use crate::formats::boolean::{self, variable};
use crate::front_end::Variables;
use fes_data::{Formula, Logic, TypedSystem};
use fes_syntax::{Remarks, TextRange, percent};

pub(super) fn to_equations(blocks: &Blocks, init: usize) -> String {
    let layout = &blocks.layout;
    let equations = layout.equations.iter().map(|equation| equation.name.cover_offset(equation.end));
    let parts: Vec<TextRange> =
        [TextRange::empty(layout.blocks[0].range.start())].into_iter().chain(equations).collect();
    let remarks = Remarks::new(&blocks.text, layout.comments.iter().copied(), &parts, words_of);
    let mut text = remarks.around(0, "", percent) + "pbes\n";
    for (position, equation) in layout.equations.iter().enumerate() {
        let written = |(operand, target): (Token, Option<usize>)| {
            target.map_or_else(|| blocks.text[operand.range].to_owned(), |target| blocks.name(target))
        };
        let operands: Vec<String> = blocks.operands(position).map(written).collect();
        let body = operands.join(if equation.is_conjunction { " && " } else { " || " });
        let line = format!("  {} {} = {body};", blocks.block(position).sign, blocks.name(position));
        text += &remarks.around(position + 1, &line, percent);
    }
    text + &format!("init {};\n", blocks.name(init)) + &remarks.around(parts.len(), "", percent)
}

pub(super) fn typed(blocks: &Blocks, init: usize) -> TypedSystem {
    let operand = |(operand, target): (Token, Option<usize>)| {
        target.map_or_else(|| Formula::truth(operand.kind == Tok::Constant(true)), variable)
    };
    let equation = |position: usize| {
        let operands = blocks.operands(position).map(operand).collect();
        let formula = Formula::junction(!blocks.equation(position).is_conjunction, operands);
        (blocks.block(position).sign, blocks.name(position), formula)
    };
    boolean::system((0..blocks.layout.equations.len()).map(equation), init)
}
