//! The places of a parameter at which mCRL2 surely converts an argument by itself.
//!
//! Our checker accepts more than mCRL2 does, so it cannot be asked. This is a list of places that
//! are known to be safe, and the tests put it to mCRL2's own tools.

use crate::formats::equations::queries::data::Tables;
use fes_data::{Declarations, Sort};
use fes_syntax::ast::{Application, Instance, Typed};
use fes_syntax::{Kind, Node, Tok};

/// An expression with the brackets around it.
fn with_brackets(expression: Node<'_>) -> Node<'_> {
    let groups = expression.ancestors().skip(1).take_while(|node| node.kind() == Kind::Group);
    groups.last().unwrap_or(expression)
}

/// The instance or the application that takes an expression as an argument, and the index of that.
fn as_argument(expression: Node<'_>) -> Option<(Node<'_>, usize)> {
    let argument = with_brackets(expression);
    let list = argument.parent().filter(|parent| parent.kind() == Kind::Arguments)?;
    Some((list.parent()?, list.children().position(|child| child == argument)?))
}

/// The sort of the parameter of an equation for which an expression is the whole argument.
pub(super) fn passed_on_as<'t>(tables: Tables<'t>, expression: Node<'_>) -> Option<&'t Sort> {
    let (user, index) = as_argument(expression)?;
    tables.predicate(Instance::cast(user)?.name().text())?.parameters?.get(index)
}

/// Whether a number of a narrower sort gives the same value here.
pub(super) fn takes_narrower_number(tables: Tables<'_>, number: Node<'_>) -> bool {
    use Tok::*;
    if let Some((user, index)) = as_argument(number) {
        return match user.typed() {
            Typed::Application(call) => match call.function().text() {
                "if" | "min" | "max" | "succ" | "pred" => takes_narrower_number(tables, user),
                name => has_one_domain(tables.declarations, name, index) || is_conversion(name),
            },
            _ => passed_on_as(tables, number).is_some(),
        };
    }
    with_brackets(number).parent().is_some_and(|user| match (user.kind(), user.operator()) {
        (Kind::Val, _) | (Kind::Binary, Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual | Slash) => true,
        (Kind::Binary, Plus | Minus | Star | Div | Mod) | (Kind::Unary, Minus) => takes_narrower_number(tables, user),
        _ => false,
    })
}

/// Whether `[]` means the empty list of this sort here.
pub(super) fn takes_empty_list(tables: Tables<'_>, list: Node<'_>, sort: &Sort) -> bool {
    if let Some((user, index)) = as_argument(list) {
        return Application::cast(user)
            .is_some_and(|call| has_one_domain(tables.declarations, call.function().text(), index));
    }
    // The other operand tells the sort, and these elements have no wider one.
    let is_rigid = matches!(sort, Sort::Container(_, element) if matches!(**element, Sort::Bool | Sort::Named(_)));
    let user = with_brackets(list).parent().filter(|user| is_rigid && user.kind() == Kind::Binary);
    user.is_some_and(|user| matches!(user.operator(), Tok::Equal | Tok::NotEqual | Tok::Prepend | Tok::Append))
}

/// Whether all overloads of a declared function take the same sort at an index.
fn has_one_domain(declarations: &Declarations, name: &str, index: usize) -> bool {
    let sorts = declarations.overloads(name).iter().map(|&function| &declarations.functions[function].sort);
    let mut taken = sorts.filter_map(|sort| sort.as_function()?.0.get(index));
    taken.next().is_some_and(|first| taken.all(|sort| sort == first))
}

fn is_conversion(name: &str) -> bool {
    name.split_once('2')
        .is_some_and(|(from, to)| [from, to].iter().all(|sort| ["Pos", "Nat", "Int", "Real"].contains(sort)))
}

/// The outermost of the applications at whose head a name stands: all of `f(1)(2)` for `f`.
pub(super) fn applied_in<'a>(name: Node<'a>) -> Option<Node<'a>> {
    let applier = |&head: &Node<'a>| {
        let head = if head.is_formula() { head } else { with_brackets(head) };
        head.parent().filter(|parent| match parent.typed() {
            Typed::Application(call) => call.function() == head,
            Typed::Instance(instance) => instance.name() == head && instance.arguments().next().is_some(),
            _ => false,
        })
    };
    std::iter::successors(applier(&name), applier).last()
}

/// Whether mCRL2 applies this function as it does a variable. Of other expressions it asks that
/// they take exactly the sorts that the arguments have by themselves.
pub(super) fn is_safe_head(function: Node<'_>, sort: &Sort) -> bool {
    match function.kind() {
        Kind::Name => true,
        Kind::Binder => sort.as_function().is_some_and(|(_, result)| result.as_function().is_none()),
        _ => false,
    }
}
