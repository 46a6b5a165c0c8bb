//! Records what an operand expanded to, and pushes that again when the slots that it read recur.
//!
//! A record is a word for the outcome, and then the items. A junction is an odd word. A state is
//! twice its arity, its definition, and the arguments that it does not copy from the frame.

use crate::expand::{Expander, Item, Operands, Outcome};
use crate::template::Remembered;
use fes_eval::{Recall, Ticket, Value};

/// A larger result is not recorded, as replaying does not look at the budget.
const MOST_WORDS: usize = 1 << 18;

fn packed(Operands { decisive, count }: Operands) -> Value {
    Value::from_bits((count as u32) << 2 | u32::from(decisive) << 1 | 1)
}

fn unpacked(word: Value) -> Operands {
    Operands { decisive: word.to_bits() & 2 != 0, count: word.to_bits() as usize >> 2 }
}

impl Remembered {
    /// The positions that are recorded of an instance.
    #[inline]
    fn positions(&self, arity: usize) -> impl Iterator<Item = usize> {
        self.written.iter().copied().take_while(move |&position| position < arity).chain(self.scope..arity)
    }
}

impl Expander<'_> {
    pub fn remembered(&mut self, operand: &Remembered, location: u32) -> Outcome {
        let start = (self.items.len(), self.keys.len());
        match self.machine.recall(operand.site) {
            Recall::Found(place) => {
                let outcome = self.replay(operand, place, location);
                if self.are_plain(start.1) {
                    return outcome;
                }
                self.retract(start);
            }
            Recall::Missing(ticket) => {
                let outcome = self.expand(&operand.body, location);
                self.record(operand, ticket, start, &outcome);
                return outcome;
            }
            Recall::Unused => {}
        }
        self.expand(&operand.body, location)
    }

    /// Whether no argument in the keys from `first` on asks for a split, or is renamed by its place.
    /// The other words of a key are small numbers.
    #[inline(always)]
    fn are_plain(&self, first: usize) -> bool {
        let words = &self.keys[first..];
        words.iter().fold(true, |all, word| all & word.is_exact())
            || words.iter().all(|&word| self.machine.is_plain(word))
    }

    #[inline(always)]
    fn replay(&mut self, operand: &Remembered, place: usize, location: u32) -> Outcome {
        let record = self.machine.recalled(operand.site, place);
        let (outcome, mut words) = (unpacked(record[0]), record[1..].iter().copied());
        if outcome.count == 0 {
            return Outcome::Constant(outcome.decisive);
        }
        while let Some(word) = words.next() {
            if word.to_bits() & 1 == 1 {
                self.items.push(Item::Join(unpacked(word)));
                continue;
            }
            let (arity, first) = (word.to_bits() as usize / 2, self.keys.len() + 2);
            self.keys.extend([words.next().expect("a definition follows"), Value::from_bits(location)]);
            self.keys.extend_from_slice(&self.machine.frame()[..arity]);
            operand.positions(arity).zip(&mut words).for_each(|(position, value)| self.keys[first + position] = value);
            self.items.push(Item::State { words: 2 + arity });
        }
        self.machine.spend(record.len());
        Outcome::Pushed(outcome)
    }

    fn record(&mut self, operand: &Remembered, ticket: Ticket, start: (usize, usize), outcome: &Outcome) {
        let (items, mut keys) = (&self.items[start.0..], &self.keys[start.1..]);
        if items.len() + keys.len() > MOST_WORDS || !self.are_plain(start.1) {
            return;
        }
        let record = &mut self.scratch;
        record.clear();
        record.push(packed(match *outcome {
            Outcome::Constant(decisive) => Operands { decisive, count: 0 },
            Outcome::Pushed(operands) => operands,
            Outcome::Blocked(_) => return,
        }));
        for item in items {
            match *item {
                Item::Join(operands) => record.push(packed(operands)),
                Item::State { words } => {
                    let arity = words - 2;
                    record.extend([Value::from_bits(2 * arity as u32), keys[0]]);
                    record.extend(operand.positions(arity).map(|position| keys[2 + position]));
                    keys = &keys[words..];
                }
                Item::Undecided(_) | Item::Noted(_) => return,
            }
        }
        self.machine.retain(ticket, record, record.iter().all(|word| word.is_exact()));
    }
}
