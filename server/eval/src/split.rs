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

impl Machine<'_> {
    pub(crate) fn split(&mut self, search: &mut Search, block: Block) {
        let open_ended = block.rank >= OPEN_ENDED_RANK;
        let mut hole = self.holes[block.hole];
        hole.depth += u32::from(open_ended);
        let parts = match (block.split, self.sorts.shape(hole.sort).clone()) {
            (Split::Equal(value), shape) => {
                let excluded = self.cons(value, hole.excluded);
                let doubtful = match self.sorts.size(hole.sort) {
                    Size::Finite(_) => !matches!(shape, Shape::Table { .. }),
                    size => size == Size::Unsure,
                };
                let rest = Part { doubtful, ..Part::of(Hole { excluded, ..hole }) };
                vec![Part::bound(hole, value), rest]
            }
            (Split::Around(number), Shape::Real) => self.reals_around(hole, number),
            (Split::Around(number), _) => {
                let at = self.range_of(number).low;
                self.integers_from(hole, &[at, at + 1])
            }
            (Split::Below(bound), _) => self.integers_from(hole, &[bound]),
            (Split::Cases, Shape::Integer(_)) => self.integer_cases(hole),
            (Split::Cases, Shape::Real) => self.real_cases(hole),
            (Split::Cases, Shape::List(element)) => {
                let longer = self.construct(hole, Kind::Cons, 0, &[element, hole.sort]);
                vec![Part::bound(hole, Value::NIL), longer]
            }
            (Split::Cases, Shape::Named(constructors)) => {
                let part = |&constructor: &usize| {
                    let fields = self.sorts.signatures[constructor].domain.clone();
                    self.construct(hole, Kind::Term, constructor, &fields)
                };
                constructors.iter().map(part).collect()
            }
            (Split::Cases, _) => {
                let values = self.values_of(hole.sort, MOST_TABLES).unwrap_or_else(|| {
                    // One value may still be a witness.
                    (search.incomplete, search.unbounded_variable) = (true, hole.variable);
                    self.some_value(hole.sort).into_iter().collect()
                });
                values.iter().map(|&value| Part::bound(hole, value)).collect()
            }
        };
        if open_ended || parts.is_empty() || parts.iter().any(|part| part.doubtful) {
            search.unbounded_variable = hole.variable;
        }
        search.incomplete |= parts.is_empty();
        self.spend(STEPS_PER_CASE * parts.len());
        let (excluded, _) = self.prefix(hole.excluded);
        let cases = parts.into_iter().filter(|part| !excluded.contains(&part.hole.binding)).map(|part| {
            let mut holes = [&self.holes[search.base..], &part.fields].concat();
            holes[block.hole - search.base] = part.hole;
            let open_ended = open_ended || search.current.open_ended;
            let is_small = part.hole.binding.is_closed() || part.hole.range.is_finite();
            (is_small, Case { holes, open_ended, doubtful: part.doubtful || search.current.doubtful })
        });
        for (is_small, case) in cases.rev() {
            match open_ended && (!is_small || hole.sort == SortId::REAL) {
                true => search.pending.push_back(case),
                false => search.pending.push_front(case),
            }
        }
    }

    /// Binds a hole to a constructor with new holes as its arguments.
    fn construct(&mut self, hole: Hole, kind: Kind, head: usize, sorts: &[SortId]) -> Part {
        if sorts.is_empty() {
            return Part::bound(hole, self.call_with(head, &[]));
        }
        let first = self.holes.len();
        let arguments: Vec<_> = (first..first + sorts.len()).map(|at| self.hole_value(at)).collect();
        let fields = sorts.iter().map(|&sort| self.new_hole(sort, hole.variable, hole.depth));
        let fields = fields.collect();
        Part { fields, ..Part::bound(hole, self.node(kind, head, &arguments, Class::Open)) }
    }

    /// Cuts a range before each of `starts`, which ascend.
    fn integers_from(&mut self, hole: Hole, starts: &[i64]) -> Vec<Part> {
        let lows = [hole.range.low].into_iter().chain(starts.iter().copied());
        let highs = starts.iter().map(|start| start - 1).chain([hole.range.high]);
        let ranges = lows.zip(highs).map(|(low, high)| Range { low, high });
        let part = |range: Range| match range {
            Range { low, high } if low == high => Part::bound(hole, self.integer(low)),
            // Exclusions could leave a finite range empty, and forgetting them only repeats values.
            _ if range.is_finite() => Part::of(Hole { range, excluded: Value::NIL, ..hole }),
            _ => Part::of(Hole { range, ..hole }),
        };
        ranges.filter(|range| range.low <= range.high).map(part).collect()
    }

    /// An infinite range is cut at doubling distances, so that bounds are found in few steps.
    fn integer_cases(&mut self, hole: Hole) -> Vec<Part> {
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
        if is_near || hole.range.is_finite() { self.integers_from(hole, &starts) } else { vec![] }
    }

    fn reals_around(&mut self, hole: Hole, number: Value) -> Vec<Part> {
        let ([low, high], at) = (hole.between, self.range_of(number));
        let side = |between, range| Part::of(Hole { between, range, ..hole });
        vec![
            Part::bound(hole, number),
            side([low, number], Range { high: at.high, ..hole.range }),
            side([number, high], Range { low: at.low, ..hole.range }),
        ]
    }

    fn real_cases(&mut self, hole: Hole) -> Vec<Part> {
        let stride = self.integer(1 << hole.depth.min(61).saturating_sub(1));
        let number = match hole.between {
            [Value::NONE, Value::NONE] => Value::ZERO,
            [low, Value::NONE] => self.arithmetic(Builtin::Plus, &[low, stride]),
            [Value::NONE, high] => self.arithmetic(Builtin::Minus, &[high, stride]),
            bounds => {
                let (sum, two) = (self.arithmetic(Builtin::Plus, &bounds), self.integer(2));
                self.arithmetic(Builtin::Divide, &[sum, two])
            }
        };
        if number.is_exact() { self.reals_around(hole, number) } else { vec![] }
    }
}
