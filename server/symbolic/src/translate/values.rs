//! Builds values from their parts, takes them apart, and compares them.

use super::layout::{Field, Shape};
use super::translator::{Meaning, Parts, Translator};
use crate::logic::{Expr, Kind, Op, Symbol};
use fes_data::{Builtin, Sort};
use std::rc::Rc;

pub(super) fn nil() -> Parts {
    vec![Expr::number(0), Expr::number(0)]
}

pub(super) fn choose(condition: &Expr, then: &[Expr], otherwise: &[Expr]) -> Parts {
    then.iter().zip(otherwise).map(|(then, otherwise)| condition.choose(then, otherwise)).collect()
}

pub(super) fn is_empty(list: &[Expr]) -> Expr {
    list[0].at_most(&Expr::number(0))
}

impl Translator<'_, '_> {
    pub(super) fn variables(&mut self, sort: &Sort) -> Parts {
        self.layouts.of(sort).ranges.iter().map(|range| Expr::fresh(range.kind)).collect()
    }

    pub(super) fn within(&mut self, parts: &[Expr], sort: &Sort) -> Expr {
        Expr::all(parts.iter().zip(&self.layouts.of(sort).ranges).map(|(part, range)| part.within(*range)))
    }

    fn symbols(&mut self, meaning: Meaning, domain: &[&Sort], result: &Sort) -> Vec<Rc<Symbol>> {
        let key = (meaning, domain.iter().copied().chain([result]).cloned().collect::<Vec<Sort>>());
        if let Some(known) = self.symbols.get(&key) {
            return known.clone();
        }
        let kinds: Vec<Kind> =
            domain.iter().flat_map(|sort| self.layouts.of(sort).ranges.clone()).map(|range| range.kind).collect();
        let name = match key.0 {
            Meaning::Function(function) => self.spec.functions[function].name.to_string(),
            Meaning::Builtin(builtin) => format!("{builtin:?}").to_lowercase(),
            _ => "value".to_owned(),
        };
        let (name, mut symbols) = (self.names.word(&name, Sort::Unknown), Vec::new());
        for &range in &self.layouts.of(result).ranges {
            self.symbol_count += 1;
            self.names.symbols.insert(self.symbol_count, name.clone());
            symbols.push(Rc::new(Symbol { id: self.symbol_count, domain: kinds.clone(), range }));
        }
        self.symbols.insert(key, symbols.clone());
        symbols
    }

    /// A value of which only the sort is known, and that equal arguments give the same.
    pub(super) fn unknown(&mut self, meaning: Meaning, arguments: &[Expr], domain: &[&Sort], result: &Sort) -> Parts {
        let symbols = self.symbols(meaning, domain, result);
        symbols.into_iter().map(|symbol| Expr::apply(symbol, arguments.to_vec())).collect()
    }

    /// The arguments, if the code is the last part of a result of this unknown function.
    fn made_by(&mut self, code: &Expr, meaning: Meaning, domain: &[&Sort], result: &Sort) -> Option<Parts> {
        let Op::Apply(symbol) = code.op() else { return None };
        (self.symbols(meaning, domain, result).last() == Some(symbol)).then(|| code.operands().to_vec())
    }

    /// Nothing unless the function is a constructor of a struct that is held in parts.
    pub(super) fn constructed(&mut self, function: usize, arguments: &[Parts], sort: &Sort) -> Option<Parts> {
        let layout = self.layouts.of(sort);
        let Shape::Struct(variants) = &layout.shape else { return None };
        let index = variants.iter().position(|variant| variant.constructor == function)?;
        let least = |range: &crate::logic::Range| match range.kind {
            Kind::Bool => Expr::truth(false),
            Kind::Int | Kind::Real => Expr::number(range.low.unwrap_or(0)),
        };
        let mut parts: Parts = layout.ranges.iter().map(least).collect();
        if variants.len() > 1 {
            parts[0] = Expr::number(index);
        }
        for (field, argument) in variants[index].fields.iter().zip(arguments) {
            let held = match field.is_packed {
                true => self.packed(argument, &field.sort),
                false => argument.clone(),
            };
            parts.splice(field.parts.clone(), held);
        }
        Some(parts)
    }

    fn packed(&mut self, value: &[Expr], sort: &Sort) -> Parts {
        self.add_inverse(Meaning::Pack, &[sort], &Sort::Int, |this, _, code| {
            this.unknown(Meaning::Unpack, code, &[&Sort::Int], sort)
        });
        self.unknown(Meaning::Pack, value, &[sort], &Sort::Int)
    }

    /// Whether a value of a struct has this constructor, and its fields if it has.
    pub(super) fn destructed(&mut self, value: &[Expr], sort: &Sort, constructor: usize) -> Option<(Expr, Vec<Parts>)> {
        let layout = self.layouts.of(sort);
        let Shape::Struct(variants) = &layout.shape else { return None };
        let index = variants.iter().position(|variant| variant.constructor == constructor)?;
        let is_it = if variants.len() > 1 { value[0].equals(&Expr::number(index)) } else { Expr::truth(true) };
        Some((is_it, variants[index].fields.iter().map(|field| self.field(value, field)).collect()))
    }

    fn field(&mut self, value: &[Expr], field: &Field) -> Parts {
        let held = &value[field.parts.clone()];
        if !field.is_packed {
            return held.to_vec();
        }
        let packed = self.made_by(&held[0], Meaning::Pack, &[&field.sort], &Sort::Int);
        packed.unwrap_or_else(|| self.unknown(Meaning::Unpack, held, &[&Sort::Int], &field.sort))
    }

    /// The sort of the elements, if this is a sort of lists.
    pub(super) fn element(&mut self, sort: &Sort) -> Option<Sort> {
        if let Shape::List(element) = &self.layouts.of(sort).shape { Some(element.clone()) } else { None }
    }

    pub(super) fn cons(&mut self, head: &[Expr], tail: &[Expr], element: &Sort, sort: &Sort) -> Parts {
        let made = self.unknown(Meaning::Builtin(Builtin::Cons), &[head, tail].concat(), &[element, sort], sort);
        self.add_inverse(Meaning::Builtin(Builtin::Cons), &[element, sort], sort, |this, parts, made| {
            let length = &parts[parts.len() - 2];
            let list = [length.shifted(1), made[1].clone()];
            let head = this.unknown(Meaning::Builtin(Builtin::Head), &list, &[sort], element);
            [head, vec![length.clone(), this.shortened(Builtin::Tail, &list, sort).remove(1)]].concat()
        });
        vec![tail[0].shifted(1), made[1].clone()]
    }

    /// The head and the tail, if the list is written with them.
    pub(super) fn as_cons(&mut self, list: &[Expr], sort: &Sort) -> Option<(Parts, Parts)> {
        let element = self.element(sort)?;
        let mut head = self.made_by(&list[1], Meaning::Builtin(Builtin::Cons), &[&element, sort], sort)?;
        let tail = head.split_off(head.len() - 2);
        Some((head, tail))
    }

    pub(super) fn head_and_tail(&mut self, list: &[Expr], element: &Sort, sort: &Sort) -> (Parts, Parts) {
        self.as_cons(list, sort).unwrap_or_else(|| {
            let head = self.unknown(Meaning::Builtin(Builtin::Head), list, &[sort], element);
            (head, self.shortened(Builtin::Tail, list, sort))
        })
    }

    /// A list without its first or last element. Of the empty list that may be any list.
    pub(super) fn shortened(&mut self, builtin: Builtin, list: &[Expr], sort: &Sort) -> Parts {
        let rest = self.unknown(Meaning::Builtin(builtin), list, &[sort], sort);
        vec![is_empty(list).choose(&rest[0], &list[0].shifted(-1)), rest[1].clone()]
    }

    /// The same value in a sort that is at least as wide. Codes differ from sort to sort.
    pub(super) fn widened(&mut self, value: Parts, from: &Sort, to: &Sort) -> Parts {
        if from == to || from.number_rank().is_some() && to.number_rank().is_some() {
            return value;
        }
        let (Some(old), Some(new)) = (self.element(from), self.element(to)) else {
            return self.unknown(Meaning::Widen, &value, &[from], to);
        };
        if is_empty(&value).is(true) {
            return nil();
        }
        match self.as_cons(&value, from) {
            Some((head, tail)) => {
                let (head, tail) = (self.widened(head, &old, &new), self.widened(tail, from, to));
                self.cons(&head, &tail, &new, to)
            }
            None => vec![value[0].clone(), self.unknown(Meaning::Widen, &value, &[from], to).remove(1)],
        }
    }

    pub(super) fn equal(&mut self, a: &[Expr], b: &[Expr], sort: &Sort) -> Expr {
        let layout = self.layouts.of(sort);
        match &layout.shape {
            Shape::Scalar => a[0].equals(&b[0]),
            Shape::Code => self.equal_codes(a, b, sort, sort),
            Shape::List(element) => match (self.as_cons(a, sort), self.as_cons(b, sort)) {
                (Some(a), Some(b)) => self.equal(&a.0, &b.0, element).and(&self.equal(&a.1, &b.1, sort)),
                _ if is_empty(a).is(true) || is_empty(b).is(true) => is_empty(a).and(&is_empty(b)),
                _ => a[0].equals(&b[0]).and(&is_empty(a).or(&self.equal_codes(a, b, sort, sort))),
            },
            Shape::Struct(variants) => {
                let has_index = variants.len() > 1;
                let mut conditions = vec![if has_index { a[0].equals(&b[0]) } else { Expr::truth(true) }];
                for (index, variant) in variants.iter().enumerate() {
                    let is_other = |value: &[Expr]| value[0].equals(&Expr::number(index)).not();
                    let is_other = if has_index { is_other(a).or(&is_other(b)) } else { Expr::truth(false) };
                    if is_other.is(true) {
                        continue;
                    }
                    for field in &variant.fields {
                        conditions.push(is_other.or(&self.equal_fields(a, b, field)));
                    }
                }
                Expr::all(conditions)
            }
        }
    }

    fn equal_fields(&mut self, a: &[Expr], b: &[Expr], field: &Field) -> Expr {
        let (a, b) = (&a[field.parts.clone()], &b[field.parts.clone()]);
        if !field.is_packed {
            return self.equal(a, b, &field.sort);
        }
        match [a, b].map(|held| self.made_by(&held[0], Meaning::Pack, &[&field.sort], &Sort::Int)) {
            [Some(a), Some(b)] => self.equal(&a, &b, &field.sort),
            _ => self.equal_codes(a, b, &Sort::Int, &field.sort),
        }
    }

    /// Different codes may still stand for one value of `sort`. `held` is the sort in whose parts they are held.
    fn equal_codes(&mut self, a: &[Expr], b: &[Expr], held: &Sort, sort: &Sort) -> Expr {
        let same = Expr::all(a.iter().zip(b).map(|(a, b)| a.equals(b)));
        let meaning = Meaning::Equal(sort.clone());
        same.or(&self.unknown(meaning, &[a, b].concat(), &[held, held], &Sort::Bool)[0])
    }
}
