//! A cache of recent results, in which a new one replaces an old one.

use crate::parts::sorts::Operation;
use crate::parts::value::{Value, hash_values};

const MOST_OPERANDS: usize = 6;
const ENTRIES: usize = 1 << 15;

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Question {
    subject: u32,
    operands: [Value; MOST_OPERANDS],
}

impl Question {
    /// The subject for a function value followed by its arguments. No group of rules has so high a number.
    pub const APPLICATION: u32 = u32::MAX / 2;

    /// Nothing if the answer cannot be kept.
    #[inline]
    pub fn new(subject: u32, operands: &[Value]) -> Option<Question> {
        if operands.len() > MOST_OPERANDS || !operands.iter().all(|operand| operand.is_closed()) {
            return None;
        }
        let mut question = Question { subject, operands: [Value::NONE; MOST_OPERANDS] };
        question.operands.iter_mut().zip(operands).for_each(|(to, from)| *to = *from);
        Some(question)
    }

    /// The subject for an operation. Groups of rules have the lower half of the numbers.
    pub fn about(operation: Operation) -> u32 {
        const BUILTIN_BITS: u32 = 6;
        1 << 31 | operation.sort.0 << BUILTIN_BITS | operation.builtin as u32
    }

    #[inline]
    fn place(&self) -> usize {
        hash_values(self.subject.into(), &self.operands) as usize % ENTRIES
    }
}

#[derive(Default)]
pub(crate) struct Memo(Vec<(Question, Value)>);

impl Memo {
    pub fn bytes(&self) -> usize {
        size_of_val(&self.0[..])
    }

    /// The answer, or else the place where it belongs.
    #[inline]
    pub fn get(&self, question: &Question) -> Result<Value, usize> {
        let place = question.place();
        self.0.get(place).filter(|known| known.0 == *question).map(|known| known.1).ok_or(place)
    }

    #[inline]
    pub fn put(&mut self, place: usize, question: Question, answer: Value) {
        // One true entry serves to fill all places at first.
        self.0.resize(ENTRIES, (question, answer));
        self.0[place] = (question, answer);
    }
}
