//! Checks a whole file at once, for tests and benchmarks of the solvers. The editor checks item by item.

use crate::{Declarations, Equation, Predicate, Purpose, Sort, Spec, TypedSystem, check_item, check_rules};
use fes_syntax::{Dialect, Item, ItemKind, Node, Problem, Tok, Tree, ast};
use fes_theory::Sign;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The sign of an equation, which even a damaged one has.
pub fn sign_of(equation: &Tree) -> Sign {
    let first = fes_syntax::tokenize(equation.text()).next();
    if first.is_some_and(|token| token.kind == Tok::Mu) { Sign::Mu } else { Sign::Nu }
}

pub fn parameter_sorts(declarations: &Declarations, equation: Node<'_>) -> Vec<Sort> {
    declarations.declared(equation, &mut Vec::new()).into_iter().map(|(_, sort)| sort).collect()
}

fn name(equation: Node<'_>) -> &str {
    ast::Equation::cast(equation).map_or("", |equation| equation.name().text())
}

fn refuse_errors(problems: &[Problem]) -> Result<(), String> {
    problems.iter().find(|problem| problem.is_error()).map_or(Ok(()), |problem| Err(problem.message.clone()))
}

/// Fails with the message of a syntax or type error.
pub fn check_text(text: &str, dialect: Dialect) -> Result<TypedSystem, String> {
    let items = Item::parse_all(text, dialect);
    items.iter().try_for_each(|item| refuse_errors(item.problems()))?;
    let sections: Vec<&Item> = items.iter().filter(|item| item.kind().is_data()).collect();
    let declarations = Declarations::new(&sections);
    let mut rules = Vec::new();
    for (index, problems) in declarations.problems.iter().enumerate() {
        let Some(section) = sections[index].whole().root() else { continue };
        let previous = sections[..index].last().and_then(|previous| previous.skeleton().root());
        let checked = check_rules(&declarations, Purpose::Terms, section, previous);
        refuse_errors(problems).and(refuse_errors(&checked.problems))?;
        rules.extend(checked.value);
    }
    let roots =
        |kind: ItemKind| items.iter().filter(move |item| item.kind() == kind).filter_map(|item| item.whole().root());
    let positions: FxHashMap<&str, usize> = roots(ItemKind::Equation).map(|root| name(root)).zip(0..).collect();
    let sorts: Vec<Arc<[Sort]>> =
        roots(ItemKind::Equation).map(|root| parameter_sorts(&declarations, root).into()).collect();
    let predicates =
        |name: &str| positions.get(name).map(|&index| Predicate { index, parameters: Some(&sorts[index]) });
    let real = items.iter().any(|item| item.kind() == ItemKind::Pres);
    let body = |root: Node<'_>| {
        let checked = check_item(&declarations, Purpose::Terms, root, real, &predicates);
        refuse_errors(&checked.problems).map(|()| checked.value)
    };
    let equation = |(root, sorts): (Node<'_>, &Arc<[Sort]>)| {
        Ok(Arc::new(Equation {
            sign: sign_of(root.tree()),
            name: name(root).into(),
            arity: sorts.len(),
            body: body(root)?,
        }))
    };
    let equations = roots(ItemKind::Equation).zip(&sorts).map(equation).collect::<Result<_, String>>()?;
    let init = roots(ItemKind::Init).next().map(body).transpose()?;
    let spec = Spec { functions: declarations.functions, globals: declarations.globals, rules };
    Ok(TypedSystem { spec: Arc::new(spec), equations, init })
}
