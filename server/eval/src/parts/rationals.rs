//! The numbers that are not small integers.

use crate::parts::range::{Range, UNBOUNDED};
use dashu_int::IBig;
use dashu_ratio::RBig;
use rustc_hash::FxHashMap;
use std::rc::Rc;

#[derive(Default)]
pub(crate) struct Numbers {
    list: Vec<Rc<RBig>>,
    indices: FxHashMap<Rc<RBig>, usize>,
    bytes: usize,
}

impl Numbers {
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    pub fn get(&self, index: usize) -> &RBig {
        &self.list[index]
    }

    /// The index of a number that takes `bits`.
    pub fn intern(&mut self, number: RBig, bits: usize) -> usize {
        *self.indices.entry(Rc::new(number)).or_insert_with_key(|number| {
            self.bytes += 128 + bits / 4;
            self.list.push(number.clone());
            self.list.len() - 1
        })
    }

    pub fn range(&self, index: usize) -> Range {
        let saturate = |bound: IBig| {
            let far = if bound < IBig::ZERO { -UNBOUNDED } else { UNBOUNDED };
            i128::try_from(bound).unwrap_or(far.into())
        };
        Range::new(saturate(self.list[index].floor()), saturate(self.list[index].ceil()))
    }
}
