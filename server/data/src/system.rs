//! Checks a whole file at once, for the solvers.

use crate::{Declarations, Equation, Predicate, Sort, Spec, System, check_item, check_rules};
use fes_syntax::{Dialect, Item, ItemKind, Node, Problem, Tok};
use fes_theory::Sign;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The sign of an equation, which even a damaged one has.
pub fn sign_of(equation: &Item) -> Sign {
    let first = fes_syntax::tokenize(equation.text()).next();
    if first.is_some_and(|token| token.kind == Tok::Mu) { Sign::Mu } else { Sign::Nu }
}

pub fn parameter_sorts(declarations: &Declarations, equation: Node<'_>) -> Vec<Sort> {
    declarations.declared(equation, &mut Vec::new()).into_iter().map(|(_, sort)| sort).collect()
}

fn refuse_errors(problems: &[Problem]) -> Result<(), String> {
    problems.iter().find(|problem| problem.is_error()).map_or(Ok(()), |problem| Err(problem.message.clone()))
}

/// Fails with the message of a syntax or type error. It gives up when `cancelled` says so.
pub fn check_system(items: &[&Item], cancelled: &dyn Fn() -> bool) -> Result<System, String> {
    items.iter().try_for_each(|item| refuse_errors(item.problems()))?;
    let sections: Vec<&Item> = items.iter().copied().filter(|item| item.kind().is_data()).collect();
    let declarations = Declarations::new(&sections);
    let mut rules = Vec::new();
    for (index, problems) in declarations.problems.iter().enumerate() {
        let checked = check_rules(&declarations, sections[index], sections[..index].last().copied());
        refuse_errors(problems).and(refuse_errors(&checked.problems))?;
        rules.extend(checked.value);
    }
    let roots = |kind: ItemKind| items.iter().filter(move |item| item.kind() == kind).filter_map(|item| item.root());
    let positions: FxHashMap<&str, usize> =
        roots(ItemKind::Equation).map(|root| root.first().text()).zip(0..).collect();
    let sorts: Vec<Vec<Sort>> = roots(ItemKind::Equation).map(|root| parameter_sorts(&declarations, root)).collect();
    let predicates =
        |name: &str| positions.get(name).map(|&index| Predicate { index, parameters: Some(&sorts[index]) });
    let real = items.iter().any(|item| item.kind() == ItemKind::Pres);
    let body = |root: Node<'_>| {
        if cancelled() {
            return Err("solving was cancelled".to_owned());
        }
        let checked = check_item(&declarations, root, real, &predicates);
        refuse_errors(&checked.problems).map(|()| checked.value)
    };
    let equation = |(root, sorts): (Node<'_>, &Vec<Sort>)| {
        Ok(Equation {
            sign: sign_of(root.item()),
            name: root.first().text().into(),
            arity: sorts.len(),
            body: body(root)?,
        })
    };
    let equations = roots(ItemKind::Equation).zip(&sorts).map(equation).collect::<Result<_, String>>()?;
    let init = roots(ItemKind::Init).next().map(body).transpose()?;
    let spec = Spec { functions: declarations.functions, globals: declarations.globals, rules };
    Ok(System { spec: Arc::new(spec), equations, init })
}

/// Parses and checks a text.
pub fn check_text(text: &str, dialect: Dialect) -> Result<System, String> {
    check_system(&Item::parse_all(text, dialect).iter().collect::<Vec<_>>(), &|| false)
}
