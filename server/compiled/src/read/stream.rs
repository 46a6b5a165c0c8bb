//! mCRL2's stream of terms: a header, then packets of bits that add a symbol or a term to a table,
//! or hand a term or a count to the reader.

use crate::error::{Error, Result};
use crate::model::Name;
use fes_meter::{Limits, Meter};
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use std::ops::RangeInclusive;

const MAGIC: [u8; 3] = [0x00, 0x8b, 0xaf];
/// They differ in the terms that they hold, not in the stream.
const VERSIONS: RangeInclusive<u16> = 0x8306..=0x8308;
/// How many list elements, and pieces of long numbers and names, any file may copy; a larger one may copy more.
const BASE_ALLOWANCE: u64 = 1 << 22;

/// Whether the bytes start as a compiled file of mCRL2 does. No text starts so.
pub fn is_compiled(bytes: &[u8]) -> bool {
    bytes.starts_with(&MAGIC) || bytes == &MAGIC[..2]
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Term(pub u32);

pub enum Output {
    Term(Term),
    Count(u64),
    End,
}

pub struct Terms {
    pub names: IndexSet<String>,
    /// The name of each term's symbol, and where its arguments end.
    terms: Vec<(Name, u32)>,
    arguments: Vec<Term>,
    words: FxHashMap<Term, u64>,
    /// Lists share their tails, so copying them all could take the square of the file's size.
    pub meter: Meter<'static>,
}

impl Terms {
    pub fn all(&self) -> impl ExactSizeIterator<Item = Term> + use<> {
        (0..self.terms.len() as u32).map(Term)
    }

    /// The symbol and the arguments.
    pub fn view(&self, term: Term) -> (&str, &[Term]) {
        let start = term.0.checked_sub(1).map_or(0, |previous| self.terms[previous as usize].1);
        let (name, end) = self.terms[term.0 as usize];
        (self.spelling(name), &self.arguments[start as usize..end as usize])
    }

    pub fn spelling(&self, name: Name) -> &str {
        &self.names[name.0 as usize]
    }

    pub fn name(&self, term: Term) -> Result<Name> {
        let (spelling, []) = self.view(term) else { return Err(Error::Damaged("a name is expected")) };
        self.meter.spend(spelling.len() / 64)?;
        Ok(self.terms[term.0 as usize].0)
    }

    /// The value of a machine number.
    pub fn word(&self, term: Term) -> Option<u64> {
        self.words.get(&term).copied()
    }

    /// The head and the tail of a list that is not empty.
    pub fn uncons(&self, list: Term) -> Result<Option<(Term, Term)>> {
        match self.view(list) {
            ("<list_constructor>", &[head, tail]) => Ok(Some((head, tail))),
            ("<empty_list>", []) => Ok(None),
            _ => Err(Error::Damaged("a list is expected")),
        }
    }

    pub fn list(&self, mut list: Term) -> Result<Vec<Term>> {
        let mut elements = Vec::new();
        while let Some((head, tail)) = self.uncons(list)? {
            elements.push(head);
            list = tail;
        }
        self.meter.spend(elements.len())?;
        Ok(elements)
    }
}

struct Symbol {
    name: Name,
    arity: u64,
    is_shared_constant: bool,
}

pub struct Stream<'a> {
    bytes: &'a [u8],
    /// In bits, the most significant of a byte first.
    position: usize,
    /// The packets number these from 1, since 0 ends the stream.
    symbols: Vec<Symbol>,
    shared: Vec<Term>,

    pub terms: Terms,
}

impl<'a> Stream<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        if !is_compiled(bytes) {
            return Err(Error::Damaged("its header is wrong"));
        }
        let terms = Terms {
            names: IndexSet::new(),
            terms: Vec::new(),
            arguments: Vec::new(),
            words: FxHashMap::default(),
            meter: Meter::new(Limits { steps: BASE_ALLOWANCE + bytes.len() as u64, ..Limits::NONE }, |_| true),
        };
        let (symbols, shared) = Default::default();
        let mut stream = Stream { bytes, position: MAGIC.len() * 8, symbols, shared, terms };
        let version = stream.bits(16)? as u16;
        if VERSIONS.contains(&version) { Ok(stream) } else { Err(Error::Version(version)) }
    }

    pub fn next(&mut self) -> Result<Output> {
        loop {
            let packet = self.bits(2)?;
            match packet {
                0 => self.symbol()?,
                3 => return Ok(Output::Count(self.integer()?)),
                _ => {
                    let Some(symbol) = self.index(self.symbols.len() + 1)?.checked_sub(1) else {
                        return Ok(Output::End);
                    };
                    let term = self.term(symbol)?;
                    if packet == 2 {
                        return Ok(Output::Term(term));
                    }
                    // Such packets are so short that repeating them would make a small file fill the memory.
                    let symbol = &mut self.symbols[symbol];
                    let is_constant = symbol.arity == 0 && self.terms.word(term).is_none();
                    if std::mem::replace(&mut symbol.is_shared_constant, is_constant) {
                        return Err(Error::Damaged("a term is stored twice"));
                    }
                    self.shared.push(term);
                }
            }
        }
    }

    fn symbol(&mut self) -> Result<()> {
        let length = self.integer()?;
        let bytes = (0..length).map(|_| Ok(self.bits(8)? as u8)).collect::<Result<Vec<u8>>>()?;
        let spelling = String::from_utf8(bytes).map_err(|_| Error::Damaged("a name is not text"))?;
        let name = Name(self.terms.names.insert_full(spelling).0 as u32);
        let arity = self.integer()?;
        self.symbols.push(Symbol { name, arity, is_shared_constant: false });
        Ok(())
    }

    fn term(&mut self, symbol: usize) -> Result<Term> {
        let Symbol { name, arity, .. } = self.symbols[symbol];
        let term = Term(self.terms.terms.len() as u32);
        if self.terms.spelling(name) == "<aterm_int>" {
            let word = self.integer()?;
            self.terms.words.insert(term, word);
        }
        for _ in 0..arity {
            let index = self.index(self.shared.len())?;
            self.terms.arguments.push(self.shared[index]);
        }
        let end = u32::try_from(self.terms.arguments.len()).map_err(|_| Error::TooLong)?;
        self.terms.terms.push((name, end));
        Ok(term)
    }

    /// An index takes as many bits as the length of its table does.
    fn index(&mut self, length: usize) -> Result<usize> {
        let index = self.bits(usize::BITS - length.leading_zeros())? as usize;
        if index < length { Ok(index) } else { Err(Error::Damaged("it refers to a term that it does not hold")) }
    }

    /// Seven bits a byte, the lowest first.
    fn integer(&mut self) -> Result<u64> {
        let mut value = 0;
        for shift in (0..64).step_by(7) {
            let byte = self.bits(8)?;
            value |= (byte & 0x7f) << shift;
            if byte < 0x80 {
                return Ok(value);
            }
        }
        Err(Error::Damaged("a number does not end"))
    }

    /// At most 56 bits.
    fn bits(&mut self, count: u32) -> Result<u64> {
        let end = self.position + count as usize;
        let bytes = self.bytes.get(self.position / 8..end.div_ceil(8)).ok_or(Error::Cut)?;
        let window = bytes.iter().fold(0, |window, &byte| window << 8 | u64::from(byte));
        self.position = end;
        Ok(window >> (end.next_multiple_of(8) - end) & ((1 << count) - 1))
    }
}
