//! The results at places in the code, by the values of the slots that are read there.

use crate::parts::value::Value;
use fes_meter::Meter;
use hashbrown::HashTable;

/// The lookups after which a site is judged.
const WINDOW: u32 = 256;
/// A site that did not pay rests for twice as long each time, up to this many doublings.
const MOST_STRIKES: u32 = 10;
/// The work of a lookup apart from its key, and that of making an entry.
const STEPS_PER_LOOKUP: usize = 4;
const STEPS_PER_ENTRY: i64 = 16;
/// The words of an entry between its key and its result: the steps that it saves, and the result's length.
const HEADER: usize = 2;

/// A place in the code whose results are remembered.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Site(u32);

#[derive(Default)]
struct Table {
    slots: Box<[usize]>,
    /// The hash of each key, and its place in `words`.
    entries: HashTable<(u32, u32)>,
    words: Vec<Value>,
    /// The steps that were saved in this window, less those that it took.
    gain: i64,
    lookups: u32,
    strikes: u32,
    /// The uses for which it is still left alone.
    rest: u32,
}

fn spread(hash: u32) -> u64 {
    u64::from(hash).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

impl Table {
    fn bytes(&self) -> usize {
        self.entries.allocation_size() + size_of::<Value>() * self.words.capacity()
    }

    #[cold]
    fn judge(&mut self) {
        self.strikes = if self.gain < 0 { MOST_STRIKES.min(self.strikes + 1) } else { 0 };
        self.rest = (WINDOW << self.strikes) - WINDOW;
        (self.gain, self.lookups) = (0, 0);
    }
}

pub enum Recall {
    /// Where the result is.
    Found(usize),
    /// The result is to be computed, and offered with the ticket.
    Missing(Ticket),
    /// The result is to be computed.
    Unused,
}

/// The start of a computation whose result may be kept.
pub struct Ticket {
    site: Site,
    hash: u32,
    steps: u64,
    pub(crate) opaque_count: i64,
}

#[derive(Default)]
pub(crate) struct Sites {
    tables: Vec<Table>,
    /// Of all entries.
    bytes: usize,
    /// When the entries take more, all are forgotten.
    room: usize,
}

impl Sites {
    pub fn new(room: usize) -> Sites {
        Sites { room, ..Sites::default() }
    }

    pub fn bytes(&self) -> usize {
        self.bytes + size_of_val(&self.tables[..])
    }

    pub fn add(&mut self, slots: &[usize]) -> Site {
        self.tables.push(Table { slots: slots.into(), ..Table::default() });
        Site(self.tables.len() as u32 - 1)
    }

    #[inline]
    pub fn look_up(&mut self, site: Site, frame: &[Value], meter: &Meter, opaque_count: i64) -> Recall {
        let table = &mut self.tables[site.0 as usize];
        if table.rest > 0 {
            table.rest -= 1;
            return Recall::Unused;
        }
        let work = STEPS_PER_LOOKUP + table.slots.len() / 2;
        meter.count(work);
        table.gain -= work as i64;
        table.lookups += 1;
        if table.lookups == WINDOW {
            table.judge();
        }
        let (mut mixed, mut worst) = (0u64, Value::FALSE);
        for &slot in &table.slots {
            mixed = (mixed.rotate_left(26) ^ u64::from(frame[slot].to_bits())).wrapping_mul(0xf135_7aea_2e62_a9c5);
            worst = worst.max(frame[slot]);
        }
        if !worst.is_closed() {
            return Recall::Unused;
        }
        let hash = (mixed >> 32) as u32;
        let same = |&(theirs, place): &(u32, u32)| {
            let mut key = table.slots.iter().zip(&table.words[place as usize..]);
            theirs == hash && key.all(|(&slot, &value)| frame[slot] == value)
        };
        let Some(&(_, place)) = table.entries.find(spread(hash), same) else {
            return Recall::Missing(Ticket { site, hash, steps: meter.steps(), opaque_count });
        };
        let header = place as usize + table.slots.len();
        table.gain += i64::from(table.words[header].to_bits());
        Recall::Found(header + HEADER)
    }

    #[inline]
    pub fn result(&self, site: Site, place: usize) -> &[Value] {
        let words = &self.tables[site.0 as usize].words;
        &words[place..][..words[place - 1].to_bits() as usize]
    }

    pub fn insert(&mut self, ticket: Ticket, frame: &[Value], result: &[Value], meter: &Meter) {
        let (site, hash, steps) = (ticket.site, ticket.hash, meter.steps() - ticket.steps);
        if self.bytes > self.room {
            self.tables.iter_mut().for_each(|table| (table.entries, table.words) = Default::default());
            self.bytes = 0;
        }
        let table = &mut self.tables[site.0 as usize];
        let before = table.bytes();
        table.entries.insert_unique(spread(hash), (hash, table.words.len() as u32), |&(hash, _)| spread(hash));
        table.words.extend(table.slots.iter().map(|&slot| frame[slot]));
        table.words.extend([steps.try_into().unwrap_or(u32::MAX), result.len() as u32].map(Value::from_bits));
        table.words.extend_from_slice(result);
        table.gain -= STEPS_PER_ENTRY + result.len() as i64;
        self.bytes += table.bytes() - before;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Asks for the result of `key`, and supplies it at a cost of 100 steps if it is missing.
    fn ask(sites: &mut Sites, site: Site, key: u32) -> Option<bool> {
        let (frame, result) = ([Value::TRUE, Value::from_bits(key)], [Value::from_bits(2 * key)]);
        let meter = Meter::new(fes_meter::Limits::NONE, |_| true);
        match sites.look_up(site, &frame, &meter, 0) {
            Recall::Found(place) => assert_eq!(sites.result(site, place), result),
            Recall::Missing(ticket) => {
                meter.count(100);
                sites.insert(ticket, &frame, &result, &meter);
                return Some(false);
            }
            Recall::Unused => return None,
        }
        Some(true)
    }

    #[test]
    fn results_stay_within_their_room() {
        let mut sites = Sites::new(1 << 14);
        let site = sites.add(&[1]);
        for key in 0..100_000 {
            assert_eq!([(); 2].map(|()| ask(&mut sites, site, key)), [Some(false), Some(true)]);
            assert!(sites.tables[0].bytes() <= sites.bytes() && sites.bytes() < 1 << 16);
        }
    }

    #[test]
    fn a_site_rests_while_its_keys_do_not_recur() {
        let mut sites = Sites::new(usize::MAX);
        let site = sites.add(&[1]);
        let lookups = (0..1 << 20).filter_map(|key| ask(&mut sites, site, key)).count();
        assert!(lookups < 1 << 13, "{lookups}");
        let hits = (0..1 << 20).filter(|key| ask(&mut sites, site, key % 10) == Some(true)).count();
        assert!(hits > 1 << 19, "{hits}");
    }
}
