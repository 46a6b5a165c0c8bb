//! The keys of the states, and the table that finds them.
//!
//! In a large game nearly every lookup waits for memory. This table is a plain array, unlike those
//! of libraries, so that the lookups of one right-hand side can all wait at once.

use fes_eval::{Value, hash_values};

/// A smaller table stays in the processor's caches.
const LARGE: usize = 1 << 15;

#[derive(Clone, Copy, Default)]
struct Entry {
    hash: u32,
    /// Of the key in `words`. It is 0 in an entry that is free.
    place: u32,
}

pub(crate) struct States {
    /// Each state's node, followed by its packed key.
    words: Vec<Value>,
    /// A key is at or after its home, with no free entry between. The length is a power of two.
    entries: Vec<Entry>,
    count: usize,
}

/// What a node stands for.
pub(crate) struct State<'s> {
    pub definition: usize,
    /// The state of the transition system.
    pub location: u32,
    is_narrow: bool,
    /// Begins with the arguments.
    words: &'s [Value],
}

impl State<'_> {
    #[inline]
    pub fn argument(&self, position: usize) -> Value {
        match self.is_narrow {
            true => Value::from_half((self.words[position / 2].to_bits() >> (position % 2 * 16)) as u16),
            false => self.words[position],
        }
    }

    /// Replaces the contents of `all`.
    #[inline]
    pub fn read_arguments(&self, arity: usize, all: &mut Vec<Value>) {
        all.clear();
        if !self.is_narrow {
            return all.extend_from_slice(&self.words[..arity]);
        }
        let halves = |word: &Value| [0, 16].map(|shift| Value::from_half((word.to_bits() >> shift) as u16));
        all.extend(self.words[..arity.div_ceil(2)].iter().flat_map(halves));
        all.truncate(arity);
    }
}

/// Appends a key as it is stored, and gives its hash and its length. The first word is twice the
/// definition, plus one if the arguments are *narrow*: if each fits in half a word, it gets no more.
#[inline]
pub(crate) fn pack(key: &[Value], packed: &mut Vec<Value>) -> (u32, usize) {
    let [definition, location, arguments @ ..] = key else { unreachable!("a key has a header") };
    let is_narrow = arguments.iter().fold(true, |all, &value| all & (Value::from_half(value.to_half()) == value));
    let start = packed.len();
    packed.extend([Value::from_bits(2 * definition.to_bits() + u32::from(is_narrow)), *location]);
    if is_narrow {
        let word =
            |[low, high]: [Value; 2]| Value::from_bits(u32::from(high.to_half()) << 16 | u32::from(low.to_half()));
        let (pairs, rest) = arguments.as_chunks();
        packed.extend(pairs.iter().copied().map(word));
        packed.extend(rest.first().map(|&last| word([last, last])));
    } else {
        packed.extend_from_slice(arguments);
    }
    (hash_values(0, &packed[start..]) as u32, packed.len() - start)
}

impl States {
    pub fn new() -> States {
        States { words: Vec::new(), entries: vec![Entry::default(); 16], count: 0 }
    }

    pub fn len(&self) -> usize {
        self.count
    }

    pub fn word_count(&self) -> usize {
        self.words.len()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.words[..]) + size_of_val(&self.entries[..])
    }

    /// Nothing if there is no such place.
    #[inline]
    pub fn at(&self, place: u32) -> Option<State<'_>> {
        let [first, location, words @ ..] = self.words.get(place as usize..)? else { return None };
        let (definition, is_narrow) = (first.to_bits() as usize / 2, first.to_bits() % 2 == 1);
        Some(State { definition, location: location.to_bits(), is_narrow, words })
    }

    /// Homes ascend with hashes, so that growing reads and writes in order.
    #[inline]
    fn home(&self, hash: u32) -> usize {
        ((u64::from(hash) * self.entries.len() as u64) >> 32) as usize
    }

    /// The first entry from the home of `hash` on that is free or `wanted`.
    #[inline]
    fn probe(&self, hash: u32, wanted: impl Fn(Entry) -> bool) -> usize {
        let mut at = self.home(hash);
        while self.entries[at].place != 0 && !wanted(self.entries[at]) {
            at = (at + 1) & (self.entries.len() - 1);
        }
        at
    }

    /// Reads what finding keys of these hashes and lengths will, in loops whose reads can overlap.
    #[inline]
    pub fn warm(&self, keys: &[(u32, usize)]) {
        if self.entries.len() < LARGE || keys.len() < 2 {
            return;
        }
        let mut sum = keys.iter().fold(0, |sum, &(hash, _)| sum ^ self.entries[self.home(hash)].place);
        for &(hash, length) in keys {
            let place = self.entries[self.probe(hash, |entry| entry.hash == hash)].place as usize;
            let (first, last) = (place.saturating_sub(1), (place + length).min(self.words.len()) - 1);
            sum ^=
                self.words[first].to_bits() ^ self.words[first.midpoint(last)].to_bits() ^ self.words[last].to_bits();
        }
        std::hint::black_box(sum);
    }

    /// The node of a packed key, or else the entry where it belongs.
    #[inline]
    pub fn find(&self, key: &[Value], hash: u32) -> Result<u32, usize> {
        let is_at = |place: usize| {
            let theirs = self.words.get(place..place + key.len());
            theirs.is_some_and(|theirs| theirs.iter().zip(key).fold(true, |same, (a, b)| same & (a == b)))
        };
        let at = self.probe(hash, |entry| entry.hash == hash && is_at(entry.place as usize));
        match self.entries[at].place {
            0 => Err(at),
            place => Ok(self.words[place as usize - 1].to_bits()),
        }
    }

    /// Adds a key at the entry that [`States::find`] gave, and gives its place.
    #[inline]
    pub fn insert(&mut self, at: usize, key: &[Value], hash: u32, node: u32) -> u32 {
        self.words.push(Value::from_bits(node));
        let place = self.words.len() as u32;
        self.words.extend_from_slice(key);
        self.entries[at] = Entry { hash, place };
        self.count += 1;
        if 3 * self.count > 2 * self.entries.len() {
            self.grow();
        }
        place
    }

    #[cold]
    fn grow(&mut self) {
        let larger = vec![Entry::default(); 2 * self.entries.len()];
        for entry in std::mem::replace(&mut self.entries, larger).into_iter().filter(|entry| entry.place != 0) {
            let at = self.probe(entry.hash, |_| false);
            self.entries[at] = entry;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::HashMap;

    #[test]
    fn keys_are_found_and_read_back() {
        let starts = [Value::from_half(0), Value::FALSE].map(Value::to_bits);
        let (mut random, mut states, mut known) = (fastrand::Rng::with_seed(1), States::new(), HashMap::new());
        let mut arguments = Vec::new();
        for _ in 0..200_000 {
            let arity = random.usize(..7);
            let mut key = vec![Value::from_bits(arity as u32), Value::from_bits(random.u32(..2))];
            // Around the ends of what fits in half a word.
            let offsets = [0, 1, 0x7fff, 0x7fff, 0x8000, u32::MAX];
            let word = |_| starts[random.usize(..2)].wrapping_add(offsets[random.usize(..6)]);
            key.extend((0..arity).map(word).map(Value::from_bits));
            let mut packed = Vec::new();
            let (hash, length) = pack(&key, &mut packed);
            // Fewer hashes, so that many keys share one.
            let hash = hash & 0xffff_0000;
            states.warm(&[(hash, length), (!hash, length)]);
            let found = states.find(&packed, hash);
            assert_eq!(found.ok(), known.get(&key).copied());
            if let Err(entry) = found {
                let place = states.insert(entry, &packed, hash, known.len() as u32);
                let state = states.at(place).unwrap();
                state.read_arguments(arity, &mut arguments);
                assert_eq!((state.definition, state.location, &arguments[..]), (arity, key[1].to_bits(), &key[2..]));
                assert!((0..arity).all(|position| state.argument(position) == arguments[position]));
                known.insert(key, known.len() as u32);
            }
        }
        assert!(states.len() == known.len() && states.entries.len() > LARGE);
    }
}
