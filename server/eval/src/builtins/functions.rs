//! Makes equal functions, sets and bags identical where that can be seen, so that a system whose
//! parameters hold them has finitely many states.

use crate::machine::Machine;
use crate::parts::sorts::{Shape, Size, SortId};
use crate::parts::store::Kind;
use crate::parts::value::{Class, Value};
use fes_data::Builtin;

/// The largest sort over which a complement or a function is written out.
const MOST_LISTED: u64 = 256;

impl Machine<'_> {
    /// Writes out a function on a small sort, which makes it exact if its results are.
    pub(crate) fn tabulate(&mut self, function: Value, sort: SortId) -> Option<Value> {
        self.tabulate_with(function, sort, &|_, result| result)
    }

    fn tabulate_with(
        &mut self,
        function: Value,
        sort: SortId,
        finish: &dyn Fn(&mut Self, Value) -> Value,
    ) -> Option<Value> {
        let Shape::Table { domain, .. } = self.sorts.shape(sort).clone() else { return None };
        if function.is_exact() || !function.is_closed() || self.sorts.product(&domain) > Size::Finite(MOST_LISTED) {
            return None;
        }
        let result = |machine: &mut Self, arguments: &[Value]| {
            let result = machine.apply(function, arguments, domain[0]);
            finish(machine, result)
        };
        let curried = self.sorts.curried(sort);
        let table = self.table_of(&result, curried.unwrap_or(sort), &mut Vec::new(), domain.len())?;
        if curried.is_some() { self.uncurried(table, sort) } else { Some(table) }
    }

    /// The table that takes the `missing` arguments after those that are `given`, one by one.
    fn table_of(
        &mut self,
        result: &dyn Fn(&mut Self, &[Value]) -> Value,
        sort: SortId,
        given: &mut Vec<Value>,
        missing: usize,
    ) -> Option<Value> {
        if missing == 0 {
            return Some(result(self, given));
        }
        let keys = self.values_of(self.sorts.element(sort), MOST_LISTED)?;
        let base = self.some_value(sort)?;
        if !keys.iter().all(|key| key.is_exact()) {
            return None;
        }
        let mut entries = Vec::new();
        for &key in keys.iter() {
            given.push(key);
            entries.push((key, self.table_of(result, self.sorts.range(sort), given, missing - 1)?));
            given.pop();
        }
        Some(self.with_entries(base, entries, sort))
    }

    /// The function of `sort` that passes its arguments to `table` one by one.
    pub(crate) fn uncurried(&mut self, table: Value, sort: SortId) -> Option<Value> {
        let curried = self.sorts.curried(sort)?;
        // An exact value must have one form.
        if self.some_value(curried)? == table {
            return self.some_value(sort);
        }
        Some(self.node(Kind::Curried, curried.0 as usize, &[table], Class::Exact))
    }

    /// An equal value, in which each function is its table or else the first one seen with its form.
    /// `depth` counts the functions whose symbolic arguments the value may hold.
    pub(crate) fn canonical(&mut self, value: Value, sort: SortId, depth: u32) -> Value {
        if value.is_exact() || !value.is_closed() || !self.sorts.holds_functions(sort) || !self.may_recurse() {
            return value;
        }
        if let Some(&known) = self.caches.canonical.get(&(value, sort, depth)) {
            return known;
        }
        let range = self.sorts.range(sort);
        let found = self
            .tabulate_with(value, sort, &|machine, result| machine.canonical(result, range, depth))
            .unwrap_or_else(|| self.canonical_by_kind(value, sort, depth));
        self.caches.canonical.insert((value, sort, depth), found);
        found
    }

    fn canonical_by_kind(&mut self, value: Value, sort: SortId, depth: u32) -> Value {
        let (kind, head) = (self.store.kind(value), self.store.head(value));
        let mut parts = self.store.children(value).to_vec();
        let sorts = match kind {
            Kind::Closure | Kind::Pointwise => return self.first_with_form(value, sort, depth),
            Kind::Cons => vec![self.sorts.element(sort), sort],
            Kind::Term if self.sorts.signatures[head].is_free => self.sorts.signatures[head].domain.to_vec(),
            // The keys stay, as they are in order.
            Kind::Table => {
                let entry = [SortId::UNKNOWN, self.sorts.range(sort)];
                [sort].into_iter().chain(entry.into_iter().cycle()).take(parts.len()).collect()
            }
            _ => return value,
        };
        for (part, sort) in parts.iter_mut().zip(sorts) {
            *part = self.canonical(*part, sort, depth);
        }
        match (kind, &parts[..]) {
            (_, same) if same == self.store.children(value) => value,
            (Kind::Table, [base, entries @ ..]) => {
                self.with_entries(*base, entries.as_chunks().0.iter().map(|&[key, result]| (key, result)), sort)
            }
            _ => self.node(kind, head, &parts, Class::Exact),
        }
    }

    /// The form of a function is its result for symbols. Those with one form are equal.
    fn first_with_form(&mut self, function: Value, sort: SortId, depth: u32) -> Value {
        let Shape::Table { domain, range } = self.sorts.shape(sort).clone() else { return function };
        // The symbols of searches are named from 0 up.
        let names = (i64::from(depth)..).map(|level| -1 - level);
        let symbols: Vec<Value> =
            names.zip(domain.iter()).map(|(name, &sort)| self.symbol(name, sort, self.range_of_sort(sort))).collect();
        let enclosing = self.go_symbolic();
        let form = self.apply(function, &symbols, domain[0]);
        let form = self.canonical(form, range, depth + domain.len() as u32);
        self.cases.symbolic_until = enclosing;
        if !form.is_closed() || self.store.kind(form) == Kind::Opaque {
            return function;
        }
        let form = self.with_tests_in_order(form, symbols[0]);
        let first = *self.caches.first_with_form.entry((form, sort, depth)).or_insert(function);
        if let [symbol] = symbols[..] {
            self.caches.forms.insert([first, symbol], form);
        }
        first
    }

    /// Sorts the tests in a form such as `if(x == 2, a, if(x == 1, b, c))`, and drops those that make
    /// no difference. Updating an array that is written as a lambda then gives finitely many forms.
    fn with_tests_in_order(&mut self, mut form: Value, argument: Value) -> Value {
        let mut branches = Vec::new();
        // Exact values differ, so at most one such test holds.
        while let Some(&[test, result, rest]) = self.store.stuck_operands(form, Builtin::If)
            && let Some(&[a, b]) = self.store.stuck_operands(test, Builtin::Equal)
            && a.max(b) == argument
            && a.min(b).is_exact()
        {
            branches.push((a.min(b), test, result));
            form = rest;
        }
        self.spend(branches.len());
        branches.sort_by_key(|branch| branch.0);
        branches.dedup_by_key(|branch| branch.0);
        branches.retain(|branch| branch.2 != form);
        branches.into_iter().fold(form, |rest, (_, test, result)| self.stuck(Builtin::If, &[test, result, rest]))
    }
}
