//! Selects the operands of a wide junction by the slots that their guards test.

use crate::parts::guards::Guards;
use crate::parts::value::Value;
use std::collections::BTreeMap;

const WORDS: usize = 8;
/// Operands are indexed this many at a time, so that the size is linear in that of their guards.
const PAGE: usize = 64 * WORDS;
/// A narrower junction is as quick without.
const FEWEST_GUARDED: usize = 6;
/// Values that are at most this far apart are looked up in an array.
const MOST_SPAN: u32 = 256;

/// A bit for each operand of a page.
type Mask = [u64; WORDS];

#[derive(Debug, PartialEq)]
pub struct Index(Box<[Page]>);

#[derive(Debug, PartialEq)]
struct Page {
    all: Mask,
    columns: Box<[Column]>,
}

#[derive(Debug, PartialEq)]
struct Column {
    slot: usize,
    /// The values that some guard allows, in order.
    values: Box<[Value]>,
    /// The operands that are left: for each of the values, and last for any other.
    masks: Box<[Mask]>,
    /// If the values are close, the place of the mask for each word from the first value on.
    places: Box<[u8]>,
}

impl Column {
    fn new(slot: usize, tests: &[(usize, &[Value])]) -> Column {
        let mut values: Vec<Value> = tests.iter().flat_map(|test| test.1).copied().collect();
        values.sort_unstable();
        values.dedup();
        let place = |value: Value| values.binary_search(&value).unwrap_or(values.len());
        let mut untested = [u64::MAX; WORDS];
        tests.iter().for_each(|(operand, _)| untested[operand / 64] &= !(1 << (operand % 64)));
        let mut masks = vec![untested; values.len() + 1];
        for (operand, allowed) in tests {
            allowed.iter().for_each(|&value| masks[place(value)][operand / 64] |= 1 << (operand % 64));
        }
        let (low, high) = (values[0].to_bits(), values[values.len() - 1].to_bits());
        let places = match high - low + 1 < MOST_SPAN {
            true => (low..=high + 1).map(|word| place(Value::from_bits(word)) as u8).collect(),
            false => Box::default(),
        };
        Column { slot, values: values.into(), masks: masks.into(), places }
    }

    #[inline]
    fn mask(&self, held: Value) -> &Mask {
        let place = match self.places.len().checked_sub(1) {
            Some(last) => self.places[last.min(held.to_bits().wrapping_sub(self.values[0].to_bits()) as usize)].into(),
            None => self.values.binary_search(&held).unwrap_or(self.values.len()),
        };
        &self.masks[place]
    }
}

impl Page {
    fn new(operands: &[Guards]) -> Page {
        let mut all = [0; WORDS];
        let mut tests: BTreeMap<usize, Vec<(usize, &[Value])>> = BTreeMap::new();
        for (operand, guards) in operands.iter().enumerate() {
            all[operand / 64] |= 1 << (operand % 64);
            guards.0.iter().for_each(|(slot, allowed)| tests.entry(*slot).or_default().push((operand, allowed)));
        }
        Page { all, columns: tests.iter().map(|(&slot, tests)| Column::new(slot, tests)).collect() }
    }
}

impl Index {
    /// Nothing if too few of the operands have guards.
    pub(crate) fn new(operands: impl ExactSizeIterator<Item = Guards>) -> Option<Index> {
        let operands: Vec<Guards> = (operands.len() >= FEWEST_GUARDED).then(|| operands.collect())?;
        let guarded = operands.iter().filter(|guards| !guards.0.is_empty()).count();
        (guarded >= FEWEST_GUARDED).then(|| Index(operands.chunks(PAGE).map(Page::new).collect()))
    }

    pub(crate) fn bytes(&self) -> usize {
        let column = |own: &Column| size_of::<Column>() + own.places.len() + own.masks.len() * (size_of::<Mask>() + 4);
        self.0.iter().map(|page| size_of::<Page>() + page.columns.iter().map(column).sum::<usize>()).sum()
    }

    pub fn pages(&self) -> std::ops::Range<usize> {
        0..self.0.len()
    }

    /// The operands on a page that their guards do not rule out in `frame`, and the steps that took.
    #[inline]
    pub(crate) fn select(&self, page: usize, frame: &[Value]) -> (Candidates, usize) {
        let Page { all: mut mask, ref columns } = self.0[page];
        for column in columns {
            let held = frame[column.slot];
            if held.is_exact() {
                mask.iter_mut().zip(column.mask(held)).for_each(|(left, allowed)| *left &= allowed);
            }
        }
        let words = (0..WORDS).fold(0, |words, word| words | u32::from(mask[word] != 0) << word);
        (Candidates { mask, words, first: page * PAGE }, 1 + columns.len())
    }
}

/// The positions of operands, in order.
pub struct Candidates {
    mask: Mask,
    /// A bit for each word of the mask that has any.
    words: u32,
    first: usize,
}

impl Iterator for Candidates {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        let word = self.words.trailing_zeros() as usize;
        let bits = self.mask.get_mut(word)?;
        let position = self.first + 64 * word + bits.trailing_zeros() as usize;
        *bits &= *bits - 1;
        self.words ^= u32::from(*bits == 0) << word;
        Some(position)
    }
}
