//! Uses what tuning has added: indices and remembered results.

use crate::machine::Machine;
use crate::parts::index::{Candidates, Index};
use crate::parts::sites::{Lookup, Site};
use crate::parts::store::Kind;
use crate::parts::value::Value;

pub enum Recall {
    /// Where the result is, for [`Machine::recalled`].
    Found(usize),
    /// The result is to be computed, and offered to [`Machine::retain`].
    Missing(Ticket),
    /// The result is to be computed.
    Unused,
}

/// The start of a computation whose result may be kept.
pub struct Ticket {
    site: Site,
    hash: u32,
    steps: u64,
    opaque_count: i64,
}

/// Only what is evaluated in the frame that was entered is tuned, so that is the frame of all these.
impl Machine<'_> {
    /// The operands on a page of `index` that their guards do not rule out.
    #[inline]
    pub fn candidates(&mut self, index: &Index, page: usize) -> Candidates {
        let (candidates, steps) = index.select(page, &self.stack);
        self.meter.count(steps);
        candidates
    }

    #[inline]
    pub fn recall(&mut self, site: Site) -> Recall {
        // A symbol is matched by other rules than a value, and its name is used again.
        if self.is_symbolic() {
            return Recall::Unused;
        }
        match self.sites.look_up(site, &self.stack, &self.meter) {
            Lookup::Found(place) => Recall::Found(place),
            Lookup::Missing(hash) => {
                Recall::Missing(Ticket { site, hash, steps: self.steps(), opaque_count: self.causes.count })
            }
            Lookup::Unused => Recall::Unused,
        }
    }

    /// The words that were retained. The next call of [`Machine::retain`] may drop them.
    #[inline]
    pub fn recalled(&self, site: Site, place: usize) -> &[Value] {
        self.sites.result(site, place)
    }

    /// Keeps the words of a closed result, unless it is not exact and may get better later.
    pub fn retain(&mut self, ticket: Ticket, words: &[Value], is_exact: bool) {
        if is_exact || self.causes.count == ticket.opaque_count {
            self.sites.insert(ticket.site, ticket.hash, &self.stack, words, self.steps() - ticket.steps);
        }
    }

    /// Whether an instance takes `value` as it is: it is neither open nor opaque.
    #[inline]
    pub fn is_plain(&self, value: Value) -> bool {
        value.is_exact() || value.is_closed() && self.store.kind(value) != Kind::Opaque
    }
}
