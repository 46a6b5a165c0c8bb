//! The sorts among the terms. Each `struct` gets a name, and aliases are resolved.

use super::stream::{Term, Terms};
use crate::error::{Error, Result};
use crate::model::{Container, Name, Shape, Sort, Sorts, Typed};
use rustc_hash::{FxHashMap, FxHashSet};

pub const NO_SORT: Error = Error::Damaged("a sort is expected");

/// A constructor of a `struct`, with the terms of its fields' sorts.
pub struct Alternative {
    pub name: Name,
    pub fields: Vec<(Option<Name>, Term)>,
    pub recogniser: Option<Name>,
}

/// The names and the normal sorts in a `struct`, which tell whether two are the same.
type Outline = Vec<(Name, Vec<(Option<Name>, Sort)>, Option<Name>)>;

pub struct SortTerms {
    resolved: FxHashMap<Term, Typed>,
    /// Each `struct` once, with the sort that names it.
    pub structs: Vec<(Sort, Term)>,
}

impl SortTerms {
    pub fn new(terms: &Terms, aliases: &[(Name, Term)], sorts: &mut Sorts) -> Result<SortTerms> {
        let found = SortTerms { resolved: FxHashMap::default(), structs: Vec::new() };
        let mut resolver =
            Resolver { terms, sorts, found, aliases: FxHashMap::default(), anonymous: FxHashMap::default() };
        for &(name, definition) in aliases {
            if terms.view(definition).0 == "SortStruct" && !resolver.found.resolved.contains_key(&definition) {
                let sort = resolver.sorts.intern(Shape::Named(name));
                resolver.found.resolved.insert(definition, Typed { written: sort, normal: sort });
                resolver.found.structs.push((sort, definition));
            }
            resolver.aliases.insert(name, definition);
        }
        for term in terms.all() {
            if let ("SortId" | "SortStruct", [_]) | ("SortArrow" | "SortCons", [_, _]) = terms.view(term) {
                resolver.resolve(term)?;
            }
        }
        Ok(resolver.found)
    }

    pub fn get(&self, terms: &Terms, term: Term) -> Result<Typed> {
        match terms.view(term) {
            ("UntypedSortUnknown", []) => Ok(Typed { written: Sort::UNKNOWN, normal: Sort::UNKNOWN }),
            _ => self.resolved.get(&term).copied().ok_or(NO_SORT),
        }
    }
}

struct Resolver<'a> {
    terms: &'a Terms,
    sorts: &'a mut Sorts,
    found: SortTerms,
    aliases: FxHashMap<Name, Term>,
    anonymous: FxHashMap<Outline, Sort>,
}

impl Resolver<'_> {
    /// Depth first, since the definition of an alias may come after its use.
    fn resolve(&mut self, root: Term) -> Result<()> {
        let mut open = FxHashSet::default();
        let mut stack = vec![(root, None)];
        while let Some((term, parts)) = stack.pop() {
            match parts {
                _ if self.found.get(self.terms, term).is_ok() => {}
                None if !open.insert(term) => return Err(Error::Damaged("a sort is defined by itself")),
                None => {
                    let parts = self.parts(term)?;
                    stack.push((term, Some(parts.clone())));
                    stack.extend(parts.into_iter().map(|part| (part, None)));
                }
                Some(parts) => {
                    let parts = parts.iter().map(|&part| self.found.get(self.terms, part));
                    let sort = self.combine(term, &parts.collect::<Result<Vec<_>>>()?)?;
                    self.found.resolved.insert(term, sort);
                }
            }
        }
        Ok(())
    }

    fn parts(&self, term: Term) -> Result<Vec<Term>> {
        Ok(match self.terms.view(term) {
            ("SortId", &[name]) => self.aliases.get(&self.terms.name(name)?).copied().into_iter().collect(),
            ("SortCons", &[_, element]) => vec![element],
            ("SortArrow", &[domain, result]) => [self.terms.list(domain)?, vec![result]].concat(),
            _ => alternatives(self.terms, term)?.into_iter().flat_map(|it| it.fields).map(|field| field.1).collect(),
        })
    }

    /// Builds a sort from the written parts, and again from the normal ones.
    fn both(&mut self, shape: impl Fn(fn(&Typed) -> Sort) -> Shape) -> Typed {
        let (written, normal) = (shape(|part| part.written), shape(|part| part.normal));
        Typed { written: self.sorts.intern(written), normal: self.sorts.intern(normal) }
    }

    fn combine(&mut self, term: Term, parts: &[Typed]) -> Result<Typed> {
        Ok(match (self.terms.view(term), parts) {
            (("SortId", &[name]), _) => {
                let written = match self.terms.view(name).0 {
                    "Bool" => Sort::BOOL,
                    "Pos" => Sort::POS,
                    "Nat" | "@word" => Sort::NAT,
                    "Int" => Sort::INT,
                    "Real" => Sort::REAL,
                    _ => self.sorts.intern(Shape::Named(self.terms.name(name)?)),
                };
                Typed { written, normal: parts.first().map_or(written, |definition| definition.normal) }
            }
            (("SortCons", &[container, _]), [element]) => {
                let container = match self.terms.view(container).0 {
                    "SortList" => Container::List,
                    "SortFSet" => Container::FSet,
                    "SortSet" => Container::Set,
                    "SortFBag" => Container::FBag,
                    "SortBag" => Container::Bag,
                    _ => return Err(NO_SORT),
                };
                self.both(|pick| Shape::Container(container, pick(element)))
            }
            (("SortArrow", _), [domain @ .., result]) if !domain.is_empty() => {
                self.both(|pick| Shape::Function(domain.iter().map(pick).collect(), pick(result)))
            }
            _ => {
                let mut sorts = parts.iter().map(|part| part.normal);
                let outline = alternatives(self.terms, term)?.into_iter().map(|it| {
                    (it.name, it.fields.iter().map(|field| field.0).zip(&mut sorts).collect(), it.recogniser)
                });
                let sort = *self.anonymous.entry(outline.collect()).or_insert_with(|| {
                    let sort = self.sorts.intern(Shape::Anonymous(self.found.structs.len() as u32));
                    self.found.structs.push((sort, term));
                    sort
                });
                Typed { written: sort, normal: sort }
            }
        })
    }
}

pub fn alternatives(terms: &Terms, term: Term) -> Result<Vec<Alternative>> {
    let optional =
        |name: Term| Ok::<_, Error>(Some(terms.name(name)?).filter(|&name| !terms.spelling(name).is_empty()));
    let field = |field: Term| match terms.view(field) {
        ("StructProj", &[name, sort]) => Ok((optional(name)?, sort)),
        _ => Err(NO_SORT),
    };
    let alternative = |alternative: Term| match terms.view(alternative) {
        ("StructCons", &[name, fields, recogniser]) => Ok(Alternative {
            name: terms.name(name)?,
            fields: terms.list(fields)?.into_iter().map(field).collect::<Result<_>>()?,
            recogniser: optional(recogniser)?,
        }),
        _ => Err(NO_SORT),
    };
    match terms.view(term) {
        ("SortStruct", &[list]) if terms.uncons(list)?.is_some() => {
            terms.list(list)?.into_iter().map(alternative).collect()
        }
        _ => Err(NO_SORT),
    }
}
