//! Truth tables of propositions with few atoms.

use super::proposition::{Connective, Proposition};

/// Beyond this many different atoms, reasoning is by rules alone.
pub(crate) const MAX_ATOMS: usize = 12;

/// The different atoms of a proposition, by their keys.
pub(crate) struct Atoms {
    pub(crate) keys: Vec<u32>,
    pub(crate) has_repeats: bool,
}

impl Atoms {
    pub(crate) fn of(proposition: &Proposition<'_>) -> Option<Atoms> {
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
    pub(crate) fn table(&self, proposition: &Proposition<'_>, fixed: Option<(u32, bool)>) -> Vec<u64> {
        (0..1 << self.keys.len().saturating_sub(6)).map(|word| self.word(proposition, word, fixed)).collect()
    }

    fn word(&self, proposition: &Proposition<'_>, word: usize, fixed: Option<(u32, bool)>) -> u64 {
        const WITHIN_WORD: [u64; 6] = [
            0xAAAA_AAAA_AAAA_AAAA,
            0xCCCC_CCCC_CCCC_CCCC,
            0xF0F0_F0F0_F0F0_F0F0,
            0xFF00_FF00_FF00_FF00,
            0xFFFF_0000_FFFF_0000,
            0xFFFF_FFFF_0000_0000,
        ];
        let all = |value: bool| if value { u64::MAX } else { 0 };
        let parts = proposition.parts.iter().map(|(_, part)| self.word(part, word, fixed));
        match proposition.connective {
            Connective::Constant(value) => all(value),
            Connective::And => parts.fold(u64::MAX, |a, b| a & b),
            Connective::Or => parts.fold(0, |a, b| a | b),
            Connective::Not => !parts.fold(0, |a, b| a | b),
            Connective::Implies => parts.reduce(|a, b| !a | b).unwrap_or(0),
            Connective::Atom { negated } => {
                let key = proposition.key & !1;
                let index = self.keys.iter().position(|&known| known == key).unwrap_or(0);
                let varying = WITHIN_WORD.get(index).copied().unwrap_or_else(|| all(word >> (index - 6) & 1 == 1));
                fixed.filter(|fixed| fixed.0 == key).map_or(varying, |(_, value)| all(value)) ^ all(negated)
            }
        }
    }
}
