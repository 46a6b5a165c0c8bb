//! The one source of fresh names.

use rustc_hash::{FxHashMap, FxHashSet};

/// Hands out each name once.
pub struct Namer<'a> {
    is_allowed: Box<dyn Fn(&str) -> bool + 'a>,
    taken: FxHashSet<String>,
    /// The last number that was put after each stem.
    numbers: FxHashMap<String, usize>,
}

impl<'a> Namer<'a> {
    /// All but finitely many of the names that are made from a wanted one must be allowed.
    pub fn new(is_allowed: impl Fn(&str) -> bool + 'a) -> Self {
        Namer { is_allowed: Box::new(is_allowed), taken: FxHashSet::default(), numbers: FxHashMap::default() }
    }

    /// The name itself if it is free, and else one like it: of letters, digits and `_`, and perhaps with `_1` after it.
    pub fn take(&mut self, wanted: &str) -> String {
        let stem: String = wanted.chars().map(|old| if old.is_ascii_alphanumeric() { old } else { '_' }).collect();
        self.try_take(wanted).or_else(|| self.try_take(&stem)).unwrap_or_else(|| self.numbered(&format!("{stem}_")))
    }

    /// Those that can keep their name go first.
    pub fn take_all<'n>(&mut self, wanted: impl Iterator<Item = &'n str> + Clone) -> Vec<String> {
        let kept: Vec<Option<String>> = wanted.clone().map(|name| self.try_take(name)).collect();
        kept.into_iter().zip(wanted).map(|(kept, name)| kept.unwrap_or_else(|| self.take(name))).collect()
    }

    pub fn try_take(&mut self, name: &str) -> Option<String> {
        ((self.is_allowed)(name) && self.taken.insert(name.to_owned())).then(|| name.to_owned())
    }

    /// A name with a number in the place of the digits that it ends in: `n1` for `n`.
    pub fn numbered(&mut self, like: &str) -> String {
        let stem = like.trim_end_matches(|character: char| character.is_ascii_digit());
        loop {
            let number = self.numbers.entry(stem.to_owned()).or_default();
            *number += 1;
            let candidate = format!("{stem}{number}");
            if let Some(name) = self.try_take(&candidate) {
                return name;
            }
        }
    }

    /// The name with as many of a character after it as it takes: `X'` for `X`.
    pub fn padded(&mut self, wanted: &str, padding: char) -> String {
        let mut name = wanted.to_owned();
        while self.try_take(&name).is_none() {
            name.push(padding);
        }
        name
    }

    pub fn reserve(&mut self, name: &str) {
        self.taken.insert(name.to_owned());
    }

    /// At the end of a name's scope.
    pub fn release(&mut self, name: &str) {
        self.taken.remove(name);
        self.numbers.clear();
    }
}
