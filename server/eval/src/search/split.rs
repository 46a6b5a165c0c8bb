//! Splits one hole of a search's current case.

use crate::machine::Machine;
use crate::parts::holes::{Block, Hole, OPEN_ENDED_RANK, Split};
use crate::parts::range::{Range, UNBOUNDED};
use crate::parts::sorts::{Shape, Size, SortId};
use crate::parts::store::Kind;
use crate::parts::value::{Class, Value};
use crate::search::{Case, STEPS_PER_CASE, Search};
use fes_data::Builtin;

/// A range of this many integers is listed rather than halved.
const NARROW: i64 = 16;
/// The most sets or functions that are listed.
const MOST_TABLES: u64 = 1 << 16;

/// What a hole becomes in one part, and the new holes that it then holds.
struct Part {
    hole: Hole,
    fields: Vec<Hole>,
    doubtful: bool,
}

impl Part {
    fn of(hole: Hole) -> Part {
        Part { hole, fields: Vec::new(), doubtful: false }
    }

    fn bound(hole: Hole, binding: Value) -> Part {
        Part::of(Hole { binding, ..hole })
    }
}

impl Search<'_> {
    pub(super) fn split(&mut self, machine: &mut Machine, block: Block) {
        let open_ended = block.rank >= OPEN_ENDED_RANK;
        let mut hole = machine.cases.holes[block.hole];
        hole.depth += u32::from(open_ended);
        let parts = match (block.split, machine.sorts.shape(hole.sort).clone()) {
            (Split::Equal(value), shape) => {
                let excluded = machine.cons(value, hole.excluded);
                let doubtful = match machine.sorts.size(hole.sort) {
                    Size::Finite(_) => !matches!(shape, Shape::Table { .. }),
                    size => size == Size::Unsure,
                };
                let rest = Part { doubtful, ..Part::of(Hole { excluded, ..hole }) };
                vec![Part::bound(hole, value), rest]
            }
            (Split::Around(number), Shape::Real) => reals_around(machine, hole, number),
            (Split::Around(number), _) => {
                let at = machine.range_of(number).low;
                integers_from(machine, hole, &[at, at + 1])
            }
            (Split::Below(bound), _) => integers_from(machine, hole, &[bound]),
            (Split::Cases, Shape::Integer(_)) => integer_cases(machine, hole),
            (Split::Cases, Shape::Real) => real_cases(machine, hole),
            (Split::Cases, Shape::List(element)) => {
                let longer = construct(machine, hole, Kind::Cons, 0, &[element, hole.sort]);
                vec![Part::bound(hole, Value::NIL), longer]
            }
            (Split::Cases, Shape::Named(constructors)) => {
                let part = |&constructor: &usize| {
                    let fields = machine.sorts.signatures[constructor].domain.clone();
                    construct(machine, hole, Kind::Term, constructor, &fields)
                };
                constructors.iter().map(part).collect()
            }
            (Split::Cases, _) => {
                let values = machine.values_of(hole.sort, MOST_TABLES).unwrap_or_else(|| {
                    // One value may still be a witness.
                    (self.incomplete, self.unbounded_variable) = (true, hole.variable);
                    machine.some_value(hole.sort).into_iter().collect()
                });
                values.iter().map(|&value| Part::bound(hole, value)).collect()
            }
        };
        if open_ended || parts.is_empty() || parts.iter().any(|part| part.doubtful) {
            self.unbounded_variable = hole.variable;
        }
        self.incomplete |= parts.is_empty();
        machine.spend(STEPS_PER_CASE * parts.len());
        let (excluded, _) = machine.store.prefix(hole.excluded);
        let cases = parts.into_iter().filter(|part| !excluded.contains(&part.hole.binding)).map(|part| {
            let mut holes = [&machine.cases.holes[self.base..], &part.fields].concat();
            holes[block.hole - self.base] = part.hole;
            let open_ended = open_ended || self.current.open_ended;
            let is_small = part.hole.binding.is_closed() || part.hole.range.is_finite();
            (is_small, Case { holes, open_ended, doubtful: part.doubtful || self.current.doubtful })
        });
        for (is_small, case) in cases.rev() {
            match open_ended && (!is_small || hole.sort == SortId::REAL) {
                true => self.pending.push_back(case),
                false => self.pending.push_front(case),
            }
        }
    }
}

/// Binds a hole to a constructor with new holes as its arguments.
fn construct(machine: &mut Machine, hole: Hole, kind: Kind, head: usize, sorts: &[SortId]) -> Part {
    if sorts.is_empty() {
        return Part::bound(hole, machine.call_with(head, &[]));
    }
    let first = machine.cases.holes.len();
    let arguments: Vec<_> = (first..first + sorts.len()).map(|at| machine.hole_value(at)).collect();
    let fields = sorts.iter().map(|&sort| machine.new_hole(sort, hole.variable, hole.depth));
    let fields = fields.collect();
    Part { fields, ..Part::bound(hole, machine.node(kind, head, &arguments, Class::Open)) }
}

/// Cuts a range before each of `starts`, which ascend.
fn integers_from(machine: &mut Machine, hole: Hole, starts: &[i64]) -> Vec<Part> {
    let lows = [hole.range.low].into_iter().chain(starts.iter().copied());
    let highs = starts.iter().map(|start| start - 1).chain([hole.range.high]);
    let ranges = lows.zip(highs).map(|(low, high)| Range { low, high });
    let part = |range: Range| match range {
        Range { low, high } if low == high => Part::bound(hole, machine.integer(low)),
        // Exclusions could leave a finite range empty, and forgetting them only repeats values.
        _ if range.is_finite() => Part::of(Hole { range, excluded: Value::NIL, ..hole }),
        _ => Part::of(Hole { range, ..hole }),
    };
    ranges.filter(|range| range.low <= range.high).map(part).collect()
}

/// An infinite range is cut at doubling distances, so that bounds are found in few steps.
fn integer_cases(machine: &mut Machine, hole: Hole) -> Vec<Part> {
    let Range { low, high } = hole.range;
    let stride = 1 << hole.depth.min(61);
    let starts = match (low == -UNBOUNDED, high == UNBOUNDED) {
        (false, false) if high - low < NARROW => (low + 1..=high).collect(),
        (false, false) => vec![low.midpoint(high)],
        (true, true) => vec![0],
        (false, true) => vec![low + stride],
        (true, false) => vec![high - stride + 1],
    };
    let is_near = starts.iter().all(|&start| Range::is_near(start));
    if is_near || hole.range.is_finite() { integers_from(machine, hole, &starts) } else { vec![] }
}

fn reals_around(machine: &mut Machine, hole: Hole, number: Value) -> Vec<Part> {
    let ([low, high], at) = (hole.between, machine.range_of(number));
    let side = |between, range| Part::of(Hole { between, range, ..hole });
    vec![
        Part::bound(hole, number),
        side([low, number], Range { high: at.high, ..hole.range }),
        side([number, high], Range { low: at.low, ..hole.range }),
    ]
}

fn real_cases(machine: &mut Machine, hole: Hole) -> Vec<Part> {
    let stride = machine.integer(1 << hole.depth.min(61).saturating_sub(1));
    let number = match hole.between {
        [Value::NONE, Value::NONE] => Value::ZERO,
        [low, Value::NONE] => machine.arithmetic(Builtin::Plus, &[low, stride]),
        [Value::NONE, high] => machine.arithmetic(Builtin::Minus, &[high, stride]),
        bounds => {
            let (sum, two) = (machine.arithmetic(Builtin::Plus, &bounds), machine.integer(2));
            machine.arithmetic(Builtin::Divide, &[sum, two])
        }
    };
    if number.is_exact() { reals_around(machine, hole, number) } else { vec![] }
}
