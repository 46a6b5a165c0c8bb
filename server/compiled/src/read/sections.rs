//! What the stream hands over: a marker, the data specification, the globals, the equations and `init`.

use super::lower::Lowering;
use super::sorts::{NO_SORT, SortTerms, alternatives};
use super::stream::{Output, Stream, Term, Terms};
use crate::error::{Error, Result};
use crate::model::{Constructor, Definition, Equation, Exprs, Function, Name, Rule, Shape, Sort, System};
use rustc_hash::{FxHashMap, FxHashSet};

const OUT_OF_ORDER: Error = Error::Damaged("its parts are out of order");

#[derive(Default)]
struct Sections {
    is_real: bool,
    sorts: Vec<Term>,
    aliases: Vec<Term>,
    constructors: Vec<Term>,
    maps: Vec<Term>,
    rules: Vec<Term>,
    globals: Vec<Term>,
    /// The sign, the head and the formula of each.
    equations: Vec<Term>,
}

pub fn read(bytes: &[u8]) -> Result<System> {
    let mut stream = Stream::open(bytes)?;
    let (sections, init) = sections(&mut stream)?;
    let Output::End = stream.next()? else { return Err(OUT_OF_ORDER) };
    let mut system = system(&stream.terms, &sections, init)?;
    system.names.extend(stream.terms.names);
    Ok(system)
}

fn sections(stream: &mut Stream) -> Result<(Sections, Term)> {
    let other = |holds, advice| Err(Error::OtherKind { holds, advice });
    let marker = term(stream)?;
    let is_real = match stream.terms.view(marker).0 {
        "parameterised_boolean_equation_system" => false,
        "parameterised_real_equation_system" => true,
        // Up to version 8307 there is a format of its own for a BES.
        "boolean_equation_system" => {
            let init = term(stream)?;
            return Ok((Sections { equations: counted(stream, 3)?, ..Sections::default() }, init));
        }
        "linear_process_specification" => {
            return other("a linear process", "; `lps2pbes --formula=FILE.mcf` makes one of it");
        }
        "labelled_transition_system" => {
            return other("a transition system", "; `lts2pbes --formula=FILE.mcf` makes one of it");
        }
        "symbolic_labelled_transition_system" => {
            return other("a symbolic state space", "; `lps2pbes --formula=FILE.mcf` makes one of its linear process");
        }
        _ => return other("other data of mCRL2", ""),
    };
    let sections = Sections {
        is_real,
        sorts: counted(stream, 1)?,
        aliases: counted(stream, 1)?,
        constructors: counted(stream, 1)?,
        maps: counted(stream, 1)?,
        rules: counted(stream, 1)?,
        globals: counted(stream, 1)?,
        equations: counted(stream, 3)?,
    };
    Ok((sections, term(stream)?))
}

fn term(stream: &mut Stream) -> Result<Term> {
    match stream.next()? {
        Output::Term(term) => Ok(term),
        _ => Err(OUT_OF_ORDER),
    }
}

/// A count, and then `width` terms that many times.
fn counted(stream: &mut Stream, width: u64) -> Result<Vec<Term>> {
    let Output::Count(count) = stream.next()? else { return Err(OUT_OF_ORDER) };
    let mut terms = Vec::new();
    for _ in 0..count.checked_mul(width).ok_or(OUT_OF_ORDER)? {
        let term = term(stream)?;
        // A constant is a few bits long, and only a sign or a formula may be one.
        if stream.terms.view(term).1.is_empty() && terms.len() as u64 % width == width / 2 {
            return Err(OUT_OF_ORDER);
        }
        terms.push(term);
    }
    Ok(terms)
}

/// All but the names.
fn system(terms: &Terms, sections: &Sections, init: Term) -> Result<System> {
    let aliases = sections.aliases.iter().map(|&alias| match terms.view(alias) {
        ("SortRef", &[name, definition]) => Ok((sort_name(terms, name)?, definition)),
        _ => Err(NO_SORT),
    });
    let aliases = aliases.collect::<Result<Vec<_>>>()?;
    let mut exprs = Exprs::default();
    let sort_terms = SortTerms::new(terms, &aliases, &mut exprs.sorts)?;
    let mut lowering = Lowering::new(terms, &sort_terms, exprs);
    let sorts = definitions(&mut lowering, &sections.sorts, &aliases)?;
    let constructors = declarations(&mut lowering, &sections.constructors)?;
    let maps = declarations(&mut lowering, &sections.maps)?;
    lowering.lower_all()?;
    let rules = sections.rules.iter().map(|&term| rule(&mut lowering, term)).collect::<Result<_>>()?;
    let globals = lowering.declare(&sections.globals)?;
    let equations = sections.equations.as_chunks().0.iter().map(|&parts| equation(&mut lowering, parts));
    let equations: Vec<Equation> = equations.collect::<Result<_>>()?;
    let init = lowering.instance(init)?;
    let exprs = lowering.exprs;
    // mCRL2 202407 and 202507 give a PRES the marker of a PBES. One without a real operator or a number at
    // the top of a right-hand side has no others either, and means the same as that PBES.
    let is_real = sections.is_real
        || sections.equations.as_chunks().0.iter().any(|&[_, _, formula]| terms.view(formula).0.starts_with("PRES"))
        || equations.iter().any(|equation| ![Sort::FORMULA, Sort::BOOL].contains(&exprs.sort(equation.formula)));
    Ok(System { names: Vec::new(), exprs, is_real, sorts, constructors, maps, rules, globals, equations, init })
}

fn sort_name(terms: &Terms, term: Term) -> Result<Name> {
    match terms.view(term) {
        ("SortId", &[name]) => terms.name(name),
        _ => Err(NO_SORT),
    }
}

fn definitions(lowering: &mut Lowering, opaque: &[Term], aliases: &[(Name, Term)]) -> Result<Vec<(Sort, Definition)>> {
    let structs = &lowering.sort_terms.structs;
    let struct_terms: FxHashMap<Sort, Term> = structs.iter().copied().collect();
    let named: Vec<Sort> = aliases.iter().map(|alias| lowering.exprs.sorts.intern(Shape::Named(alias.0))).collect();
    let mut defined: FxHashSet<Sort> = named.iter().copied().collect();
    let mut definitions = Vec::new();
    for &term in opaque {
        let sort = lowering.sort(term)?.written;
        if matches!(lowering.exprs.sorts.shapes[sort.0 as usize], Shape::Named(_)) && defined.insert(sort) {
            definitions.push((sort, Definition::Opaque));
        }
    }
    let anonymous = structs.iter().copied().filter(|entry| !defined.contains(&entry.0));
    let mut written = FxHashSet::default();
    for (sort, term) in named.iter().zip(aliases).map(|(&sort, alias)| (sort, alias.1)).chain(anonymous) {
        if !written.insert(sort) {
            continue;
        }
        let definition = match struct_terms.get(&sort) {
            Some(&term) => Definition::Struct(constructors(lowering, sort, term)?),
            None => Definition::Alias(lowering.sort(term)?.written),
        };
        definitions.push((sort, definition));
    }
    Ok(definitions)
}

fn constructors(lowering: &mut Lowering, sort: Sort, term: Term) -> Result<Vec<Constructor>> {
    let declare = |lowering: &mut Lowering, name: Name, domain: Box<[Sort]>, result: Sort| {
        let sort =
            if domain.is_empty() { result } else { lowering.exprs.sorts.intern(Shape::Function(domain, result)) };
        lowering.function(name, sort).0
    };
    let mut constructors = Vec::new();
    for alternative in alternatives(lowering.terms, term)? {
        let (mut fields, mut domain) = (Vec::new(), Vec::new());
        for (name, field) in alternative.fields {
            let field = lowering.sort(field)?;
            fields.push((name.map(|name| declare(lowering, name, [sort].into(), field.normal)), field.written));
            domain.push(field.normal);
        }
        let function = declare(lowering, alternative.name, domain.into(), sort);
        let recogniser = alternative.recogniser.map(|name| declare(lowering, name, [sort].into(), Sort::BOOL));
        constructors.push(Constructor { function, fields, recogniser });
    }
    Ok(constructors)
}

/// Without those that are declared already, which a compiled file may repeat and a text may not.
fn declarations(lowering: &mut Lowering, symbols: &[Term]) -> Result<Vec<(Function, Sort)>> {
    let mut declarations = Vec::new();
    for &symbol in symbols {
        let ("OpIdNoIndex", &[name, sort]) = lowering.terms.view(symbol) else {
            return Err(Error::Damaged("a declaration is expected"));
        };
        let sort = lowering.sort(sort)?;
        if let (function, true) = lowering.function(lowering.terms.name(name)?, sort.normal) {
            declarations.push((function, sort.written));
        }
    }
    Ok(declarations)
}

fn rule(lowering: &mut Lowering, term: Term) -> Result<Rule> {
    let ("DataEqn", &[variables, condition, left, right]) = lowering.terms.view(term) else {
        return Err(Error::Damaged("a rewrite rule is expected"));
    };
    Ok(Rule {
        variables: lowering.variables(variables)?,
        condition: lowering.data(condition)?,
        left: lowering.data(left)?,
        right: lowering.data(right)?,
    })
}

fn equation(lowering: &mut Lowering, [sign, head, formula]: [Term; 3]) -> Result<Equation> {
    const NO_EQUATION: Error = Error::Damaged("an equation is expected");
    let sign = match lowering.terms.view(sign) {
        ("Mu", []) => "mu",
        ("Nu", []) => "nu",
        _ => return Err(NO_EQUATION),
    };
    let (name, parameters) = match lowering.terms.view(head) {
        ("PropVarDecl", &[name, parameters]) => (name, lowering.variables(parameters)?),
        ("BooleanVariable" | "BooleanVariableNoIndex", &[name]) => (name, lowering.declare(&[])?),
        _ => return Err(NO_EQUATION),
    };
    Ok(Equation { sign, name: lowering.terms.name(name)?, parameters, formula: lowering.formula(formula)? })
}
