//! The signature of the call that the cursor is in. It reads tokens, since the call is half typed.

use crate::formats::equations::db::Db;
use crate::formats::equations::layout::{equation_named, item_before};
use crate::formats::equations::queries::data::declarations;
use crate::results::{Signature, SignatureHelp};
use fes_data::Sort;
use fes_syntax::{TextRange, TextSize, Tok, tokenize};

impl Signature {
    fn new(name: &str, parameters: impl Iterator<Item = String>, result: Option<&Sort>) -> Signature {
        let mut signature = Signature { label: format!("{name}("), parameters: Vec::new() };
        for parameter in parameters {
            signature.label += if signature.parameters.is_empty() { "" } else { ", " };
            signature.parameters.push(TextRange::at(TextSize::of(&signature.label), TextSize::of(&parameter)));
            signature.label += &parameter;
        }
        signature.label += &result.map_or(")".to_owned(), |result| format!("): {result}"));
        signature
    }
}

/// Something that is open at the cursor.
struct Open<'a> {
    closer: Tok,
    callee: Option<&'a str>,
    commas: usize,
}

fn open_calls(text: &str) -> Vec<Open<'_>> {
    let mut open: Vec<Open<'_>> = Vec::new();
    let mut name = None;
    // The head of an equation declares parameters, and calls nothing.
    let is_head = |kind: Tok| matches!(kind, Tok::Mu | Tok::Nu);
    let mut after_sign = false;
    for token in tokenize(text) {
        let closer = match token.kind {
            Tok::Open => Some(Tok::Close),
            Tok::OpenList => Some(Tok::CloseList),
            Tok::OpenSet => Some(Tok::CloseSet),
            Tok::Whr => Some(Tok::End),
            Tok::Forall | Tok::Exists | Tok::Lambda => Some(Tok::Dot),
            _ => None,
        };
        match (closer, open.last_mut()) {
            (Some(closer), _) => open.push(Open { closer, callee: name.filter(|_| closer == Tok::Close), commas: 0 }),
            (None, Some(last)) if token.kind == Tok::Comma => last.commas += 1,
            (None, Some(last)) if token.kind == last.closer => drop(open.pop()),
            _ if token.kind == Tok::Semicolon => open.clear(),
            _ => {}
        }
        name = (token.kind == Tok::Name && !after_sign).then(|| &text[token.range()]);
        after_sign = is_head(token.kind);
    }
    open
}

pub(crate) fn signature_help(db: &Db, offset: TextSize) -> Option<SignatureHelp> {
    let item = item_before(db, offset)?;
    let open = open_calls(item.text().get(..usize::from(offset - item.start))?);
    let (name, active_parameter) = open.iter().rev().find_map(|open| Some((open.callee?, open.commas)))?;
    let predicate = equation_named(db, name).and_then(|equation| equation.root());
    let declared = predicate.map(|root| {
        Signature::new(name, root.declared().map(|(name, sort)| format!("{}: {}", name.text(), sort.flat_text())), None)
    });
    let declarations = declarations(db);
    let sorts = declarations.overloads(name).iter().map(|&index| &declarations.functions[index].sort);
    let sorts =
        sorts.chain(fes_data::builtin_signatures(name).map(|sort| -> &Sort { sort })).filter_map(Sort::as_function);
    let functions =
        sorts.map(|(domain, result)| Signature::new(name, domain.iter().map(Sort::to_string), Some(result)));
    let signatures: Vec<Signature> = declared.into_iter().chain(functions).collect();
    let active_signature =
        signatures.iter().position(|signature| active_parameter < signature.parameters.len()).unwrap_or(0);
    (!signatures.is_empty()).then_some(SignatureHelp { signatures, active_signature, active_parameter })
}

#[cfg(test)]
mod tests {
    use crate::testing::fixture;

    #[test]
    fn finds_the_argument_in_a_half_typed_call() {
        let cases = [
            ("X($0", Some("m: Nat")),
            ("X(max(1, 2), [1, 2$0", Some("l: List(Nat)")),
            ("X(1, [], forall a, c: Bool. a$0", Some("b: Bool")),
            ("X(f(1, $0", Some("Bool")),
            ("X(1, [], true)$0", None),
        ];
        for (call, expected) in cases {
            let (analysis, cursor) =
                fixture(&format!("map f: Nat # Bool -> Nat; nu X(m: Nat, l: List(Nat), b: Bool) = {call}"));
            let active = analysis.signature_help(cursor.start()).map(|help| {
                let signature = &help.signatures[help.active_signature];
                signature.label[signature.parameters[help.active_parameter]].to_owned()
            });
            assert_eq!(active.as_deref(), expected, "{call}");
        }
    }
}
