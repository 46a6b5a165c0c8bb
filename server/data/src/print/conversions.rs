//! Writes out the sorts that mCRL2 would not infer again.
//!
//! As an argument, `1` may be a Nat and `[]` a list of Booleans. Elsewhere mCRL2 infers a sort from the expression and
//! its new neighbours, and may arrive at another overload or at none. So a term in a new place gets exactly the sort
//! that the place had, unless mCRL2 surely converts it there. Our checker accepts more than mCRL2 does and cannot be
//! asked, so [`Leeway`] lists the places that are known to be safe, and the tests put them to mCRL2's own tools.

use super::Vocabulary;
use crate::check::builtin_result;
use crate::{Binder, Body, Builtin, Container, Formula, FormulaKind, Local, Sort, Spot, Term, TermKind, Variable};

/// What a place takes beside a term that has its sort by itself.
#[derive(Clone, Copy, PartialEq)]
enum Leeway {
    Nothing,
    NarrowerNumber,
    /// The other operand tells its sort.
    EmptyList,
    /// That of a function with one domain: a narrower number, or any enumeration.
    Argument,
    /// The place hands its sort down, as an argument of a predicate variable does.
    Given,
}

#[derive(Clone, Copy)]
struct Place<'s> {
    sort: &'s Sort,
    leeway: Leeway,
    /// Whether even the term that was read here may now be inferred otherwise.
    is_new: bool,
}

impl<'s> Place<'s> {
    fn of(sort: &'s Sort, leeway: Leeway) -> Self {
        Place { sort, leeway, is_new: false }
    }
}

pub(super) fn written_out(vocabulary: &Vocabulary<'_>, body: &Body) -> Body {
    let mut writer = Writer { vocabulary, locals: body.locals.clone() };
    let formula = writer.formula(&body.formula);
    Body { locals: writer.locals, formula }
}

struct Writer<'a> {
    vocabulary: &'a Vocabulary<'a>,
    locals: Vec<Variable>,
}

impl<'a> Writer<'a> {
    fn formula(&mut self, formula: &Formula) -> Formula {
        match &formula.kind {
            FormulaKind::Instance(index, _) => {
                let mut sorts = self.vocabulary.predicates.head(*index).1.iter();
                formula.map_data(|term| self.term(term, Place::of(sorts.next().unwrap_or(&term.sort), Leeway::Given)))
            }
            FormulaKind::Data(data) if data.sort.number_rank().is_some() => {
                formula.map_data(|term| self.term(term, Place::of(&Sort::Real, Leeway::Given)))
            }
            FormulaKind::Data(_) | FormulaKind::Free(..) => {
                formula.map_data(|term| self.term(term, Place::of(&term.sort, Leeway::Nothing)))
            }
            _ => formula.map_operands(|operand| self.formula(operand)),
        }
    }

    fn term(&mut self, whole: &Term, place: Place<'_>) -> Term {
        let (mut term, mut is_new) = (whole, place.is_new);
        // A conversion without text only says which sort the place had.
        while let (TermKind::Builtin(..), None, Some(inner)) = (&term.kind, term.spot.origin(), term.widening_of()) {
            is_new |= term.spot.slot() != inner.spot.slot();
            term = inner;
        }
        is_new |= !term.spot.is_home() || term.applied_function().is_some() && !head_of(term).spot.is_home();
        let needs_conversion = is_new && place.sort.is_known() && !self.fits(term, place);
        let leeway = if needs_conversion { Leeway::Nothing } else { place.leeway };
        let mut written = self.with_parts(term, Place { leeway, is_new, ..place });
        if needs_conversion {
            let natural = self.natural(term).filter(|natural| natural != place.sort);
            written = self.converted(written, natural, place.sort);
        }
        Term { spot: written.spot.moved_to(whole.spot), ..written }
    }

    /// Whether a term in a new place needs no conversion around it.
    fn fits(&self, term: &Term, Place { sort, leeway, .. }: Place<'_>) -> bool {
        let is_enumeration = matches!(term.kind, TermKind::List(_) | TermKind::Set(_) | TermKind::Bag(_));
        if self.is_chosen_by_result(term) {
            return leeway == Leeway::Given && self.natural(term).as_ref() == Some(sort);
        }
        if hands_down(term) {
            // What is written out is a finite set or bag.
            let is_infinite = matches!(sort, Sort::Container(Container::Set | Container::Bag, _));
            return !(is_enumeration && is_infinite) || matches!(leeway, Leeway::Argument | Leeway::Given);
        }
        let natural = self.natural(term);
        let is_number = natural.as_ref().is_some_and(|natural| natural.number_rank().is_some());
        natural.as_ref() == Some(sort)
            || match leeway {
                Leeway::Nothing => false,
                Leeway::NarrowerNumber => is_number,
                Leeway::EmptyList => matches!(term.kind, TermKind::List(_)),
                Leeway::Argument => is_number || is_enumeration,
                Leeway::Given => match &term.kind {
                    // mCRL2 widens the result only of a declared function, and only if it is a number.
                    TermKind::Apply(..) => is_number && term.applied_function().is_some(),
                    // These would hand the wider sort on to their list.
                    TermKind::Builtin(Builtin::Head | Builtin::RHead | Builtin::ElementAt | Builtin::Pick, _) => {
                        term.sort == *sort
                    }
                    _ => true,
                },
            }
    }

    fn converted(&mut self, term: Term, natural: Option<Sort>, sort: &Sort) -> Term {
        if let Some(narrower) = natural.filter(|natural| natural.number_rank().is_some()) {
            let term = if matches!(term.kind, TermKind::Builtin(Builtin::Convert, _)) {
                term
            } else {
                Term { sort: narrower, ..term }
            };
            return Term::builtin(Builtin::Convert, sort.clone(), [term]);
        }
        // The identity function is mCRL2's only way to name a sort.
        let local = self.fresh("@x", sort);
        let identity = TermKind::Bind(Binder::Lambda, vec![local], Term::local(local, &self.locals).into());
        let identity = Term::new(Sort::function([sort.clone()], sort.clone()), identity);
        Term::new(sort.clone(), TermKind::Apply(identity.into(), vec![term]))
    }

    /// No name has an `@`, so it gets a number in its place.
    fn fresh(&mut self, name: &str, sort: &Sort) -> Local {
        self.locals.push(Variable::new(name, sort.clone()));
        self.locals.len() - 1
    }

    fn with_parts(&mut self, term: &Term, place: Place<'_>) -> Term {
        if matches!(term.kind, TermKind::Apply(..)) {
            return self.application(term, place.is_new);
        }
        let (count, mut index) = (term.parts().count(), 0);
        let mut written = term.map_parts(|part| {
            index += 1;
            let handed_down = handed_down(term, place, index - 1, count);
            self.term(
                part,
                handed_down.unwrap_or_else(|| Place::of(&part.sort, leeway_of(term, place.leeway, index - 1))),
            )
        });
        // A built-in function that is not applied has its lambda written, unless its place still chooses the overload.
        let is_builtin_value =
            matches!(&term.kind, TermKind::Bind(_, locals, _) if self.locals[locals[0]].spot.origin().is_none());
        if is_builtin_value && place.is_new && place.leeway != Leeway::Given {
            written.spot = Spot::NONE;
        }
        written
    }

    /// mCRL2 applies a name or a plain lambda as it does a variable. Any other new function gets a name by `whr`.
    fn application(&mut self, call: &Term, is_new: bool) -> Term {
        let head = head_of(call);
        let is_plain = match &head.kind {
            TermKind::Local(_) | TermKind::Global(_) | TermKind::Function(_) => true,
            TermKind::Bind(_, _, body) if body.sort.as_function().is_none() => true,
            // These hand a sort on to their body that is only partly known, which a declared function cannot meet.
            TermKind::Bind(..) | TermKind::Where(..) => !has_new_function(head),
            _ => head.spot.is_home(),
        };
        if is_plain {
            return self.applied(call, is_new, None);
        }
        let local = self.fresh("@f", &head.sort);
        let value = self.term(head, Place::of(&head.sort, Leeway::Nothing));
        let body = self.applied(call, is_new, Some((head, local)));
        Term::new(call.sort.clone(), TermKind::Where(vec![(local, value)], body.into()))
    }

    /// `stand_in` is a function within the call, and the variable to write for it.
    fn applied(&mut self, call: &Term, is_new: bool, stand_in: Option<(&Term, Local)>) -> Term {
        let (function, arguments) = match (&call.kind, stand_in) {
            (_, Some((head, local))) if std::ptr::eq(head, call) => {
                return Term::local(local, &self.locals).in_place_of(call);
            }
            (TermKind::Apply(function, arguments), _) => (function, arguments),
            // Its arguments choose the overload.
            (TermKind::Function(_), _) => return call.clone(),
            _ => return self.term(call, Place::of(&call.sort, Leeway::Nothing)),
        };
        let domain = function.sort.as_function().map_or(&[][..], |(domain, _)| domain);
        let is_pinned = is_new && self.is_chosen_by_result(call) || !function.spot.is_home();
        let mut written = Vec::with_capacity(arguments.len());
        for (index, (argument, sort)) in arguments.iter().zip(domain).enumerate() {
            let has_rival = self.rivals(call).any(|(other, _)| other[index] != *sort);
            let place = match call.applied_function() {
                Some(_) if !has_rival => Place::of(&argument.sort, Leeway::Argument),
                Some(_) if is_pinned => Place { sort, leeway: Leeway::Nothing, is_new: true },
                _ => Place::of(&argument.sort, Leeway::Nothing),
            };
            written.push(self.term(argument, place));
        }
        let kind = TermKind::Apply(self.applied(function, false, stand_in).into(), written);
        Term { sort: call.sort.clone(), kind, spot: call.spot }
    }

    /// The signatures of all functions that have the name that a term calls, and its number of arguments.
    fn rivals(&self, call: &Term) -> impl Iterator<Item = (&'a [Sort], &'a Sort)> + use<'a> {
        let (vocabulary, arity) = (self.vocabulary, call.parts().count().wrapping_sub(1));
        let overloads =
            call.applied_function().map(|index| &vocabulary.overloads[vocabulary.functions[index].name.as_str()]);
        overloads
            .into_iter()
            .flatten()
            .filter_map(|sort| sort.as_function())
            .filter(move |(domain, _)| domain.len() == arity)
    }

    /// Whether the place of a call has a say in which overload it gets.
    fn is_chosen_by_result(&self, call: &Term) -> bool {
        let mut results =
            self.rivals(call).map(|(_, result)| result).filter(|result| !matches!(result, Sort::Named(_) | Sort::Bool));
        results.next().is_some_and(|first| results.any(|other| other != first))
    }

    /// The sort that the text of a term has by itself, if it has one.
    fn natural(&self, term: &Term) -> Option<Sort> {
        let of_part = |part: &Term| if part.spot.is_home() { self.natural(part) } else { Some(part.sort.clone()) };
        let common = |container: Container, stride: usize| {
            let mut elements = term.parts().step_by(stride);
            Some(container.of(elements.try_fold(Sort::Unknown, |all, element| all.join(&of_part(element)?))?))
        };
        match &term.kind {
            _ if matches!(term.sort, Sort::Bool) => Some(Sort::Bool),
            TermKind::Invalid | TermKind::Bool(_) | TermKind::Builtin(Builtin::Convert, _) => Some(term.sort.clone()),
            TermKind::Number(digits) => Some(if digits == "0" { Sort::Nat } else { Sort::Pos }),
            TermKind::Local(local) => Some(self.locals[*local].sort.clone()),
            TermKind::Global(index) => Some(self.vocabulary.globals[*index].sort.clone()),
            TermKind::Function(index) => {
                let function = &self.vocabulary.functions[*index];
                let is_alone = self.vocabulary.overloads[function.name.as_str()].len() == 1;
                (is_alone || function.sort.as_function().is_none()).then(|| function.sort.clone())
            }
            TermKind::Builtin(Builtin::Update, parts) => of_part(&parts[0]),
            TermKind::Builtin(builtin, parts) => {
                let sorts: Vec<Sort> = parts.iter().map(of_part).collect::<Option<_>>()?;
                builtin_result(builtin.name(&Sort::Unknown, &Sort::Unknown), &sorts)
            }
            TermKind::Apply(function, _) if term.applied_function().is_some() => {
                Some(function.sort.as_function()?.1.clone())
            }
            TermKind::Apply(function, _) => Some(of_part(function)?.as_function()?.1.clone()),
            TermKind::List(_) => common(Container::List, 1),
            TermKind::Set(_) => common(Container::FSet, 1),
            TermKind::Bag(_) => common(Container::FBag, 2),
            TermKind::Bind(Binder::Lambda, _, body) => Some(Sort::function(term.sort.as_function()?.0, of_part(body)?)),
            TermKind::Bind(..) => Some(term.sort.clone()),
            TermKind::Where(_, body) => of_part(body),
        }
    }
}

/// The `f` of `f(1)(2)`, or `f(1)` if that is new in its place.
fn head_of(call: &Term) -> &Term {
    match &call.kind {
        TermKind::Apply(function, _) if function.spot.is_home() => head_of(function),
        TermKind::Apply(function, _) => function,
        _ => call,
    }
}

/// Whether a function is new in its place, or what it yields comes from one that is.
fn has_new_function(function: &Term) -> bool {
    function.sort.as_function().is_some() && (!function.spot.is_home() || function.parts().any(has_new_function))
}

/// Whether a term hands the sort that it is asked for on to its parts.
fn hands_down(term: &Term) -> bool {
    match &term.kind {
        TermKind::Where(..) | TermKind::Bind(Binder::Lambda, ..) | TermKind::Builtin(Builtin::Update, _) => true,
        TermKind::Builtin(Builtin::If, _) => term.sort.as_function().is_some(),
        TermKind::List(_) | TermKind::Set(_) | TermKind::Bag(_) => term.parts().next().is_some(),
        _ => false,
    }
}

/// The place of a part to which a term hands its sort.
fn handed_down<'s>(term: &Term, place: Place<'s>, index: usize, count: usize) -> Option<Place<'s>> {
    let given = if matches!(place.leeway, Leeway::Given | Leeway::Argument) { Leeway::Given } else { Leeway::Nothing };
    let exact = if place.leeway == Leeway::Given { Leeway::Given } else { Leeway::Nothing };
    let (sort, leeway) = match (&term.kind, place.sort) {
        _ if !hands_down(term) => return None,
        (TermKind::Where(..), sort) if index + 1 == count => (sort, place.leeway),
        (TermKind::Bind(..), Sort::Function(_, result)) => (&**result, exact),
        (TermKind::Builtin(Builtin::Update, _), sort) if index == 0 => (sort, Leeway::Nothing),
        (TermKind::Builtin(Builtin::If, _), sort) if index > 0 => (sort, exact),
        (TermKind::Bag(_), _) if index % 2 == 1 => return None,
        (TermKind::List(_) | TermKind::Set(_) | TermKind::Bag(_), Sort::Container(_, element)) => {
            (&**element, if element.number_rank().is_some() { given } else { exact })
        }
        _ => return None,
    };
    Some(Place { sort, leeway, is_new: place.is_new })
}

/// What an operand may be, given what the result may.
fn leeway_of(term: &Term, result: Leeway, index: usize) -> Leeway {
    use Builtin::*;
    let TermKind::Builtin(builtin, operands) = &term.kind else { return Leeway::Nothing };
    // These elements have no wider sort.
    let is_rigid_list = matches!(&operands[index].sort, Sort::Container(Container::List, element) if matches!(**element, Sort::Bool | Sort::Named(_)));
    let may_be_narrower = term.sort.number_rank().is_some() && !matches!(result, Leeway::Nothing | Leeway::EmptyList);
    match builtin {
        Equal | NotEqual if is_rigid_list => Leeway::EmptyList,
        Cons | Snoc if is_rigid_list && operands[index].sort == term.sort => Leeway::EmptyList,
        Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual => Leeway::NarrowerNumber,
        Divide | Floor | Ceil | Round => Leeway::NarrowerNumber,
        // The text of a conversion names the sort of its operand.
        Convert if term.spot.origin().is_some() => Leeway::NarrowerNumber,
        Plus | Minus | Times | Negate | Div | Mod | If | Min | Max | Succ | Pred if may_be_narrower => {
            Leeway::NarrowerNumber
        }
        _ => Leeway::Nothing,
    }
}
