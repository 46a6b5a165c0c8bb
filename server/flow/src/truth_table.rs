//! Truth tables of propositions with few atoms.

use crate::reducer::{Connective, Proposition};

/// Beyond this many different atoms, reasoning is by rules alone.
const MAX_ATOMS: usize = 12;

const WITHIN_WORD: [u64; 6] = [
    0xAAAA_AAAA_AAAA_AAAA,
    0xCCCC_CCCC_CCCC_CCCC,
    0xF0F0_F0F0_F0F0_F0F0,
    0xFF00_FF00_FF00_FF00,
    0xFFFF_0000_FFFF_0000,
    0xFFFF_FFFF_0000_0000,
];

fn all(value: bool) -> u64 {
    if value { u64::MAX } else { 0 }
}

/// What becomes of one atom when `pbessolve` works out the conditions. Each field has a bit for each valuation.
#[derive(Clone, Copy, Default)]
struct Exposure {
    /// Where the other conditions make the proposition false, and where true.
    is: [u64; 2],
    /// Where no earlier operand has decided before the atom is reached.
    read: u64,
    /// Where the atom is still there in the end.
    left: u64,
}

/// The different atoms of a proposition, by their keys.
pub(crate) struct Atoms {
    pub(crate) keys: Vec<u32>,
    pub(crate) has_repeats: bool,
}

impl Atoms {
    pub(crate) fn of<N>(proposition: &Proposition<N>) -> Option<Atoms> {
        let mut atoms = Atoms { keys: Vec::new(), has_repeats: false };
        proposition.walk(&mut |part| {
            if part.is_atom() && atoms.keys.len() <= MAX_ATOMS {
                let is_known = atoms.keys.contains(&(part.key & !1));
                atoms.has_repeats |= is_known;
                atoms.keys.extend((!is_known).then_some(part.key & !1));
            }
            !part.is_atom() && atoms.keys.len() <= MAX_ATOMS
        });
        (atoms.keys.len() <= MAX_ATOMS).then_some(atoms)
    }

    /// One bit for each valuation of the atoms, with one atom held fixed if that is asked for.
    pub(crate) fn table<N>(&self, proposition: &Proposition<N>, fixed: Option<(u32, bool)>) -> Vec<u64> {
        self.words().map(|word| self.word(proposition, word, fixed)).collect()
    }

    fn words(&self) -> std::ops::Range<usize> {
        0..1 << self.keys.len().saturating_sub(6)
    }

    /// The values of an atom in the valuations of one word.
    fn column(&self, key: u32, word: usize) -> u64 {
        let index = self.keys.iter().position(|&known| known == key).unwrap_or(0);
        WITHIN_WORD.get(index).copied().unwrap_or_else(|| all(word >> (index - 6) & 1 == 1))
    }

    fn word<N>(&self, proposition: &Proposition<N>, word: usize, fixed: Option<(u32, bool)>) -> u64 {
        let parts = proposition.parts.iter().map(|(_, part)| self.word(part, word, fixed));
        match proposition.connective {
            Connective::Constant(value) => all(value),
            Connective::And => parts.fold(u64::MAX, |a, b| a & b),
            Connective::Or => parts.fold(0, |a, b| a | b),
            Connective::Not => !parts.fold(0, |a, b| a | b),
            Connective::Implies => parts.reduce(|a, b| !a | b).unwrap_or(0),
            Connective::Atom { negated } => match fixed {
                Some((key, value)) if key == proposition.key & !1 => all(value != negated),
                _ => self.column(proposition.key & !1, word) ^ all(negated),
            },
        }
    }

    /// Whether no atom that needs a guard is exposed under values of the conditions for which it was not.
    pub(crate) fn keeps_guards<N>(&self, old: &Proposition<N>, new: &Proposition<N>) -> bool {
        let mut is_kept = true;
        new.walk(&mut |atom| {
            if atom.is_atom() && !(atom.hazard.is_condition && atom.hazard.is_harmless) {
                is_kept &= self.words().all(|word| {
                    let [before, after] = [old, new].map(|whole| self.exposure(whole, atom.key & !1, word));
                    after.left & !before.left == 0 && (atom.hazard.is_harmless || after.read & !before.read == 0)
                });
            }
            is_kept && !atom.is_atom()
        });
        is_kept
    }

    fn exposure<N>(&self, proposition: &Proposition<N>, key: u32, word: usize) -> Exposure {
        let constant = |holds: u64| Exposure { is: [!holds, holds], read: 0, left: 0 };
        let mut parts = proposition.parts.iter().map(|(_, part)| self.exposure(part, key, word));
        let negated = |part: Exposure| Exposure { is: [part.is[1], part.is[0]], ..part };
        let (decisive, first) = match proposition.connective {
            Connective::Constant(value) => return constant(all(value)),
            Connective::Atom { .. } if proposition.key & !1 == key => {
                return Exposure { is: [0; 2], read: u64::MAX, left: u64::MAX };
            }
            Connective::Atom { .. } if proposition.hazard.is_condition => {
                return constant(self.word(proposition, word, None));
            }
            Connective::Atom { .. } => return Exposure::default(),
            Connective::Not | Connective::Implies => (1, parts.next().map(negated)),
            Connective::Or => (1, None),
            Connective::And => (0, None),
        };
        let mut whole = constant(all(decisive == 0));
        for part in first.into_iter().chain(parts) {
            whole.read |= part.read & !whole.is[decisive];
            whole.is[decisive] |= part.is[decisive];
            whole.is[1 - decisive] &= part.is[1 - decisive];
            whole.left = (whole.left | part.left) & !whole.is[decisive];
        }
        whole
    }
}
