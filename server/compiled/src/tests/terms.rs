//! Builds terms as mCRL2 does, and writes them as a compiled file.

use rustc_hash::FxHashMap;
use std::cell::RefCell;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct T(usize);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Node {
    Word(u64),
    Term(String, Vec<T>),
}

thread_local! {
    static POOL: RefCell<(Vec<Node>, FxHashMap<Node, T>)> = RefCell::default();
}

fn intern(node: Node) -> T {
    POOL.with_borrow_mut(|(nodes, numbers)| {
        *numbers.entry(node).or_insert_with_key(|node| {
            nodes.push(node.clone());
            T(nodes.len() - 1)
        })
    })
}

fn node(term: T) -> Node {
    POOL.with_borrow(|pool| pool.0[term.0].clone())
}

pub fn view(term: T) -> (String, Vec<T>) {
    match node(term) {
        Node::Word(_) => ("<aterm_int>".into(), Vec::new()),
        Node::Term(symbol, arguments) => (symbol, arguments),
    }
}

pub fn term(symbol: &str, arguments: &[T]) -> T {
    intern(Node::Term(symbol.into(), arguments.into()))
}

pub fn name(name: &str) -> T {
    term(name, &[])
}

pub fn word(value: u64) -> T {
    intern(Node::Word(value))
}

pub fn list(elements: &[T]) -> T {
    elements.iter().rfold(name("<empty_list>"), |tail, &head| term("<list_constructor>", &[head, tail]))
}

/// Reads such as `Nat`, `List(Set(D))` and `Nat#Bool->Pos`.
pub fn sort(text: &str) -> T {
    if let Some((domain, result)) = text.split_once("->") {
        return arrow(&domain.split('#').map(sort).collect::<Vec<_>>(), sort(result));
    }
    match text.strip_suffix(')').and_then(|text| text.split_once('(')) {
        Some((container, element)) => term("SortCons", &[name(&format!("Sort{container}")), sort(element)]),
        None => term("SortId", &[name(text)]),
    }
}

pub fn arrow(domain: &[T], result: T) -> T {
    term("SortArrow", &[list(domain), result])
}

pub fn sort_of(expr: T) -> T {
    let (symbol, parts) = view(expr);
    match &*symbol {
        "<aterm_int>" => sort("@word"),
        "DataAppl" => view(sort_of(parts[0])).1[1],
        "Whr" => sort_of(parts[0]),
        "Binder" if parts[0] == name("Lambda") => arrow(&[sort_of(view(parts[1]).1[0])], sort_of(parts[2])),
        "Binder" => sort("Bool"),
        _ => parts[1],
    }
}

pub fn var(text: &str, of: &str) -> T {
    term("DataVarId", &[name(text), sort(of)])
}

pub fn symbol(text: &str, of: &str) -> T {
    term("OpIdNoIndex", &[name(text), sort(of)])
}

pub fn apply(function: T, arguments: &[T]) -> T {
    term("DataAppl", &[&[function], arguments].concat())
}

/// Applies the overload that takes just these arguments.
pub fn op(function: &str, arguments: &[T], result: &str) -> T {
    let domain: Vec<T> = arguments.iter().map(|&argument| sort_of(argument)).collect();
    apply(term("OpIdNoIndex", &[name(function), arrow(&domain, sort(result))]), arguments)
}

pub fn binder(kind: &str, variable: T, body: T) -> T {
    term("Binder", &[name(kind), list(&[variable]), body])
}

pub fn truth(value: bool) -> T {
    symbol(&value.to_string(), "Bool")
}

pub fn pos(value: u64) -> T {
    op("@most_significant_digit", &[word(value)], "Pos")
}

pub fn nat(value: u64) -> T {
    op("@most_significant_digitNat", &[word(value)], "Nat")
}

pub fn int(value: u64) -> T {
    op("@cInt", &[nat(value)], "Int")
}

/// An enumeration of a `List` or an `FSet`.
pub fn enumeration(elements: &[T], of: &str) -> T {
    let (empty, insert) = if of.starts_with("List") { ("[]", "|>") } else { ("{}", "@fset_insert") };
    elements.iter().rfold(symbol(empty, of), |rest, &element| op(insert, &[element, rest], of))
}

pub fn instance(variable: &str, arguments: &[T]) -> T {
    term("PropVarInst", &[name(variable), list(arguments)])
}

pub fn rule(variables: &[T], left: T, right: T) -> T {
    term("DataEqn", &[list(variables), truth(true), left, right])
}

#[derive(Clone, Default)]
pub struct File {
    pub is_real: bool,
    pub sorts: Vec<T>,
    pub aliases: Vec<T>,
    pub constructors: Vec<T>,
    pub maps: Vec<T>,
    pub rules: Vec<T>,
    pub globals: Vec<T>,
    /// Each is a `nu`. The first has no parameters, and is the initial one.
    pub equations: Vec<(String, Vec<T>, T)>,
}

impl File {
    pub fn of(formula: T) -> File {
        File::default().with("X", &[], formula)
    }

    pub fn with(mut self, variable: &str, parameters: &[T], formula: T) -> File {
        self.equations.push((variable.into(), parameters.into(), formula));
        self
    }

    pub fn bytes(&self) -> Vec<u8> {
        self.bytes_as(0x8308, if self.is_real { "real" } else { "boolean" })
    }

    pub fn bytes_as(&self, version: u16, kind: &str) -> Vec<u8> {
        let mut writer = Writer::new(version);
        writer.put(name(&format!("parameterised_{kind}_equation_system")));
        for section in [&self.sorts, &self.aliases, &self.constructors, &self.maps, &self.rules, &self.globals] {
            writer.count(section.len() as u64);
            section.iter().for_each(|&term| writer.put(term));
        }
        writer.count(self.equations.len() as u64);
        for (variable, parameters, formula) in &self.equations {
            writer.put(name("Nu"));
            writer.put(term("PropVarDecl", &[name(variable), list(parameters)]));
            writer.put(*formula);
        }
        writer.put(instance(&self.equations[0].0, &[]));
        writer.finish()
    }

    pub fn text(&self) -> String {
        crate::to_text(&self.bytes(), 1 << 28).unwrap()
    }
}

#[derive(Default)]
pub struct Writer {
    version: u16,
    bits: Vec<bool>,
    symbols: FxHashMap<(String, usize), usize>,
    shared: FxHashMap<T, usize>,
}

impl Writer {
    pub fn new(version: u16) -> Writer {
        let mut writer = Writer { version, ..Writer::default() };
        writer.bits(0x8baf << 16 | u64::from(version), 40);
        writer
    }

    pub fn bits(&mut self, value: u64, count: u32) {
        self.bits.extend((0..count).rev().map(|bit| value >> bit & 1 == 1));
    }

    pub fn integer(&mut self, mut value: u64) {
        while value > 0x7f {
            self.bits(value | 0x80, 8);
            value >>= 7;
        }
        self.bits(value, 8);
    }

    fn index(&mut self, index: usize, length: usize) {
        self.bits(index as u64, length.ilog2() + 1);
    }

    pub fn count(&mut self, count: u64) {
        self.bits(3, 2);
        self.integer(count);
    }

    pub fn put(&mut self, root: T) {
        let mut stack = view(root).1;
        while let Some(&top) = stack.last() {
            let missing: Vec<T> = view(top).1.into_iter().filter(|part| !self.shared.contains_key(part)).collect();
            if !missing.is_empty() {
                stack.extend(missing);
            } else if stack.pop().is_some() && !self.shared.contains_key(&top) {
                self.packet(1, top);
                self.shared.insert(top, self.shared.len());
            }
        }
        self.packet(2, root);
    }

    pub fn packet(&mut self, kind: u64, term: T) {
        let (mut symbol, arguments) = view(term);
        if self.version == 0x8306 && ["DataVarId", "PropVarInst", "BooleanVariable"].contains(&symbol.as_str()) {
            symbol += "NoIndex";
        }
        let key = (symbol, arguments.len());
        if !self.symbols.contains_key(&key) {
            self.bits(0, 2);
            self.integer(key.0.len() as u64);
            key.0.bytes().for_each(|byte| self.bits(byte.into(), 8));
            self.integer(key.1 as u64);
            self.symbols.insert(key.clone(), self.symbols.len() + 1);
        }
        self.bits(kind, 2);
        self.index(self.symbols[&key], self.symbols.len() + 1);
        if let Node::Word(value) = node(term) {
            self.integer(value);
        }
        arguments.iter().for_each(|argument| self.index(self.shared[argument], self.shared.len()));
    }

    /// Unlike mCRL2, it pads only the last byte.
    pub fn finish(mut self) -> Vec<u8> {
        self.bits(1, 2);
        self.index(0, self.symbols.len() + 1);
        let byte = |bits: &[bool]| bits.iter().zip((0..8).rev()).map(|(&bit, place)| u8::from(bit) << place).sum();
        self.bits.chunks(8).map(byte).collect()
    }
}
