//! Writes a condition that the solver has found in MuVal's notation.

use super::writer::{Text, Writer};
use crate::formats::hes::token::{is_name, is_name_char};
use crate::formats::hes::tree::Level;
use fes_data::{FormulaKind, Sort};
use fes_syntax::Dialect;
use fes_syntax::Namer;

/// The term is in mCRL2's notation, except for the names of its variables. Those that start with `@` are the solver's counters.
pub(in crate::formats::hes) fn condition<'a>(
    term: &'a str,
    parameters: impl Iterator<Item = (&'a str, Sort)>,
) -> Option<String> {
    let mut variables: Vec<(&str, Sort)> = parameters.collect();
    let plain = with_plain_names(term, &mut variables)?;
    let declared = variables.iter().enumerate().map(|(index, (_, sort))| format!("p{index}: {sort}"));
    let head =
        if variables.is_empty() { String::new() } else { format!("({})", declared.collect::<Vec<_>>().join(", ")) };
    let system = fes_data::check_text(&format!("pbes nu X{head} = val({plain});"), Dialect::Mcrl2).ok()?;
    let body = &system.equations.first()?.body;
    let FormulaKind::Data(term) = &body.formula.kind else { return None };
    let mut namer = Namer::new(is_name);
    variables.iter().for_each(|(name, _)| namer.reserve(name));
    let mut writer = Writer::new(&system, &[], namer);
    writer.enter(&body.locals);
    writer.has_bool_variables = true;
    for (value, (name, _)) in writer.values.iter_mut().zip(&variables) {
        *value = Text::new(Level::Atom, *name);
    }
    Some(writer.condition(term).ok()?.text)
}

/// Puts `p0`, `p1`, … for the variables. Fails if a `!` may be a negation as well as the start of a name.
fn with_plain_names<'a>(term: &'a str, variables: &mut Vec<(&'a str, Sort)>) -> Option<String> {
    let is_in_name = |character: char| is_name_char(character) || character == '!';
    let (mut plain, mut rest) = (String::new(), term);
    while let Some(start) = rest.find(is_in_name) {
        let length = rest[start..].find(|character| !is_in_name(character)).unwrap_or(rest.len() - start);
        let (before, word, after) = (&rest[..start], &rest[start..start + length], &rest[start + length..]);
        if word.starts_with('@') && variables.iter().all(|(name, _)| *name != word) {
            variables.push((word, Sort::Int));
        }
        let index =
            |word: &str| variables.iter().position(|(name, _)| *name == word).filter(|_| !after.starts_with('('));
        plain += before;
        plain += &match (index(word), word.strip_prefix('!').and_then(index)) {
            (Some(_), Some(_)) => return None,
            (Some(index), None) => format!("p{index}"),
            (None, Some(index)) => format!("!p{index}"),
            (None, None) => word.to_owned(),
        };
        rest = after;
    }
    Some(plain + rest)
}

#[cfg(test)]
mod tests {
    use super::{Sort, condition};

    #[test]
    fn keeps_the_meaning_and_the_names() {
        let parameters = [("n", Sort::Int), ("if", Sort::Int), ("b#", Sort::Bool), ("r", Sort::Real), ("v", Sort::Int)];
        for (term, expected) in [
            ("n >= 0 && n mod 2 == 1 || !b#", Some("n >= 0 /\\ n % 2 = 1 \\/ not (b# = tt)")),
            ("n mod 3 != 0 && if mod 3 == 1", Some("n % 3 != 0 /\\ if % 3 = 1")),
            (
                "if(b#, if, v) > 0",
                Some("forall (v_1: int). b# = tt /\\ v_1 = if \\/ not (b# = tt) /\\ v_1 = v => v_1 > 0"),
            ),
            ("(1 / 2) * r < 3 && @steps' > n", Some("1.0 / 2.0 * r < 3.0 /\\ @steps' > n")),
            ("floor(r) > n", None),
        ] {
            assert_eq!(condition(term, parameters.clone().into_iter()).as_deref(), expected);
        }
        assert_eq!(condition("!b", [("b", Sort::Bool), ("!b", Sort::Bool)].into_iter()), None);
    }
}
