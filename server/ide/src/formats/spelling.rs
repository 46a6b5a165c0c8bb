//! Gives names that another format accepts, and that differ where they must.

use rustc_hash::{FxHashMap, FxHashSet};

pub(super) struct Namer {
    is_allowed: fn(&str) -> bool,
    taken: FxHashSet<String>,
    /// The last number that was put after each stem.
    numbers: FxHashMap<String, usize>,
}

impl Namer {
    /// Every letter, digit and `_` must be allowed in a name after its first letter.
    pub(super) fn new(is_allowed: fn(&str) -> bool) -> Namer {
        Namer { is_allowed, taken: FxHashSet::default(), numbers: FxHashMap::default() }
    }

    /// The name itself if that is allowed and not taken, and else one like it.
    pub(super) fn take(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        if !self.is_free(&name) {
            let stem: String = wanted.chars().map(|old| if old.is_ascii_alphanumeric() { old } else { '_' }).collect();
            name.clone_from(&stem);
            while !self.is_free(&name) {
                let number = self.numbers.entry(stem.clone()).or_default();
                *number += 1;
                name = format!("{stem}_{number}");
            }
        }
        self.taken.insert(name.clone());
        name
    }

    /// Those that can keep their name go first.
    pub(super) fn take_all<'a>(&mut self, wanted: impl Iterator<Item = &'a str> + Clone) -> Vec<String> {
        let kept: Vec<Option<String>> =
            wanted.clone().map(|name| self.is_free(name).then(|| self.take(name))).collect();
        kept.into_iter().zip(wanted).map(|(kept, name)| kept.unwrap_or_else(|| self.take(name))).collect()
    }

    pub(super) fn reserve(&mut self, name: &str) {
        self.taken.insert(name.to_owned());
    }

    /// At the end of a name's scope.
    pub(super) fn release(&mut self, name: &str) {
        self.taken.remove(name);
        self.numbers.clear();
    }

    fn is_free(&self, name: &str) -> bool {
        (self.is_allowed)(name) && !self.taken.contains(name)
    }
}
