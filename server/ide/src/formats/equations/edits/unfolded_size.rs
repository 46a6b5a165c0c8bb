//! About how much text an unfolding writes. It reads words and not trees, which is quick on any size.

use crate::formats::equations::layout::Located;
use fes_syntax::ast::Instance;
use fes_syntax::{Tok, tokenize};
use rustc_hash::FxHashMap;

pub(super) fn exceeds(definition: Located<'_>, target: Located<'_>, limit: usize) -> bool {
    let Some(root) = definition.lowered.equation() else { return false };
    let sites = || target.lowered.instances().filter(|instance| instance.name().text() == root.name().text());
    let body = root.body().text();
    let copies = sites().count() * body.len();
    let parameters: FxHashMap<&str, usize> = root.declared().map(|(name, _)| name.text()).zip(0..).collect();
    if copies > limit || parameters.is_empty() {
        return copies > limit;
    }
    let mut uses = vec![0; parameters.len()];
    for token in tokenize(body).filter(|token| token.kind == Tok::Name) {
        parameters.get(&body[token.range()]).into_iter().for_each(|&parameter| uses[parameter] += 1);
    }
    copies + sites().map(|site| arguments_size(site, &uses)).sum::<usize>() > limit
}

/// Each argument counts as often as its parameter is used.
fn arguments_size(site: Instance<'_>, uses: &[usize]) -> usize {
    let (mut depth, mut parameter, mut size) = (0, 0, 0);
    for token in tokenize(site.text()).skip(2) {
        match token.kind {
            Tok::Comma if depth == 0 => {
                parameter += 1;
                continue;
            }
            kind if kind.is_opening() || kind == Tok::Whr => depth += 1,
            kind if kind.is_closing() || kind == Tok::End => depth -= 1,
            _ => {}
        }
        size += usize::from(token.range().len()) * uses[parameter.min(uses.len() - 1)];
    }
    size
}
