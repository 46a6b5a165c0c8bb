//! What the data sections of a file declare.

use crate::sort_table::{SortTable, normal_text};
use crate::{Function, Place, Role, Sort, Variable, builtins, well_founded};
use fes_syntax::ast::{Constructor, Projection, SortDeclaration};
use fes_syntax::{Code, Item, ItemKind, Kind, Node, Problem, Tok, split_at, tokenize};
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Declarations {
    pub(crate) sorts: SortTable,
    pub functions: Vec<Function>,
    /// For each function, all its declarations: constructors may share a projection.
    pub function_places: Vec<Vec<Place>>,
    pub globals: Vec<Variable>,
    pub global_places: Vec<Place>,
    /// For each section.
    pub problems: Vec<Vec<Problem>>,
    functions_by_name: FxHashMap<SmolStr, Vec<usize>>,
    globals_by_name: FxHashMap<SmolStr, usize>,
}

impl Declarations {
    pub fn new(sections: &[&Item]) -> Declarations {
        let mut this = Declarations { problems: vec![Vec::new(); sections.len()], ..Declarations::default() };
        for item in sections.iter().filter(|item| item.is_damaged()) {
            this.sorts.unread.extend(unread_names(item).map(SmolStr::new));
        }
        let roots = |kind: ItemKind| {
            let of_kind = sections.iter().enumerate().filter(move |(_, item)| item.kind() == kind);
            of_kind.filter_map(|(section, item)| Some((section, item.skeleton().root()?)))
        };
        let sorts: Vec<_> = roots(ItemKind::Sort)
            .flat_map(|(section, root)| {
                root.children().filter_map(SortDeclaration::cast).map(move |node| (section, node))
            })
            .collect();
        this.sorts.declare(&sorts, &mut this.problems);
        for &(section, declaration) in &sorts {
            let is_first = this.sorts.by_name[declaration.name().text()].1 == Place::of(section, declaration.name());
            let nodes = declaration.definition().filter(|_| is_first).into_iter().flat_map(Node::descendants);
            nodes.filter(|node| node.kind() == Kind::StructSort).for_each(|node| this.declare_struct(section, node));
        }
        // The order decides between overloads that all need widening.
        for (kind, role) in [(ItemKind::Cons, Role::Constructor), (ItemKind::Map, Role::Map)] {
            // mCRL2 lets a declaration be repeated word for word.
            let mut written: FxHashMap<_, Option<usize>> = FxHashMap::default();
            for (section, root) in roots(kind) {
                for ((name, sort), (_, text)) in this.resolve_declared(section, root).into_iter().zip(root.declared()) {
                    match written.entry((name.text(), normal_text(text.ungrouped()))).or_default() {
                        Some(index) => this.function_places[*index].push(Place::of(section, name)),
                        first => *first = this.declare_function(section, name, sort, role.clone()),
                    }
                }
            }
        }
        for (section, root) in roots(ItemKind::Glob) {
            for (name, sort) in this.resolve_declared(section, root) {
                this.declare_global(section, name, sort);
            }
        }
        for (section, problem) in well_founded::check(&this.functions, &this.sorts) {
            this.problems[section].push(problem);
        }
        this
    }

    /// The functions and constants of a name, as indices into `functions`.
    pub fn overloads(&self, name: &str) -> &[usize] {
        self.functions_by_name.get(name).map_or(&[], Vec::as_slice)
    }

    pub fn global(&self, name: &str) -> Option<usize> {
        self.globals_by_name.get(name).copied()
    }

    /// Whether the name belongs to a declared or built-in function, which no variable may share.
    pub fn is_function(&self, name: &str) -> bool {
        !self.overloads(name).is_empty() || !builtins::overloads(name).is_empty()
    }

    /// Whether two functions differ only in their results. Their calls have a sort only as the argument of a predicate
    /// variable, and cannot be moved elsewhere.
    pub fn is_overloaded_by_result(&self) -> bool {
        self.functions_by_name.values().filter(|overloads| overloads.len() > 1).any(|overloads| {
            let mut domains = FxHashSet::default();
            let mut signatures = overloads.iter().filter_map(|&index| self.functions[index].sort.as_function());
            signatures.any(|(domain, _)| !domains.insert(domain))
        })
    }

    /// Each declared sort with what it stands for.
    pub fn sorts(&self) -> impl Iterator<Item = (&str, &Sort, &Place)> {
        self.sorts.by_name.iter().map(|(name, (sort, place))| (name.as_str(), sort, place))
    }

    /// The meaning of a sort expression, with its faulty parts unknown.
    pub fn sort(&self, node: Node<'_>) -> Sort {
        self.sorts.resolve(node, &mut Vec::new())
    }

    /// The names that a node declares with their sorts. A sort shared by several is reported once.
    pub(crate) fn declared<'a>(&self, node: Node<'a>, problems: &mut Vec<Problem>) -> Vec<(Node<'a>, Sort)> {
        let pairs: Vec<_> = node.declared().collect();
        let mut declared = Vec::with_capacity(pairs.len());
        for group in pairs.chunk_by(|a, b| a.1 == b.1) {
            let sort = self.sorts.resolve(group[0].1, problems);
            declared.extend(group.iter().map(|&(name, _)| (name, sort.clone())));
        }
        declared
    }

    fn resolve_declared<'a>(&mut self, section: usize, node: Node<'a>) -> Vec<(Node<'a>, Sort)> {
        let mut problems = Vec::new();
        let declared = self.declared(node, &mut problems);
        self.problems[section].extend(problems);
        declared
    }

    /// The problem with a variable's name, if a function has it too.
    pub(crate) fn clash(&self, variable: Node<'_>) -> Option<Problem> {
        let name = variable.text();
        let owner = match self.overloads(name).first().map(|&index| &self.functions[index]) {
            Some(function) => format!("the {} `{name}: {}`", function.role.noun(), function.sort),
            None if self.is_function(name) => "a built-in function".to_owned(),
            None => return None,
        };
        Some(Problem::new(Code::NameClash, variable.range(), format!("the variable `{name}` has the name of {owner}")))
    }

    fn declare_struct(&mut self, section: usize, node: Node<'_>) {
        let sort = self.sort(node);
        for constructor in node.children().filter_map(Constructor::cast) {
            let fields: Vec<Projection<'_>> = constructor.children().filter_map(Projection::cast).collect();
            let domain: Vec<Sort> =
                fields.iter().map(|field| self.sorts.resolve(field.sort(), &mut self.problems[section])).collect();
            let signature = if fields.is_empty() { sort.clone() } else { Sort::function(domain.clone(), sort.clone()) };
            let Some(index) = self.declare_function(section, constructor.name(), signature, Role::StructConstructor)
            else {
                continue;
            };
            for (position, (field, result)) in fields.iter().zip(domain).enumerate() {
                if let Some(name) = field.child(Kind::Name) {
                    let role = Role::Projection(vec![(index, position)]);
                    self.declare_function(section, name, Sort::function([sort.clone()], result), role);
                }
            }
            if let Some(name) = constructor.children().skip(1).find(|child| child.kind() == Kind::Name) {
                self.declare_function(
                    section,
                    name,
                    Sort::function([sort.clone()], Sort::Bool),
                    Role::Recogniser(index),
                );
            }
        }
    }

    fn declare_function(&mut self, section: usize, name: Node<'_>, sort: Sort, role: Role) -> Option<usize> {
        let (text, place) = (name.text(), Place::of(section, name));
        let mut report = |code, message| self.problems[section].push(Problem::new(code, name.range(), message));
        if !builtins::overloads(text).is_empty() {
            report(Code::NameClash, format!("`{text}` is a built-in function and cannot be declared again"));
            return None;
        }
        let result = sort.as_function().map_or(&sort, |(_, result)| result);
        if role == Role::Constructor && !matches!(result, Sort::Named(_) | Sort::Unknown) {
            report(
                Code::InvalidSort,
                format!("the built-in sort {result} cannot get a constructor; declare `{text}` with `map`"),
            );
        }
        let overloads = self.functions_by_name.entry(text.into()).or_default();
        let collides = |other: &Sort| *other == sort || other.as_function().is_none() && sort.as_function().is_none();
        let Some(&index) = overloads.iter().find(|&&index| collides(&self.functions[index].sort)) else {
            overloads.push(self.functions.len());
            self.functions.push(Function { name: text.into(), sort, role });
            self.function_places.push(vec![place]);
            return Some(self.functions.len() - 1);
        };
        let earlier = &mut self.functions[index];
        match (&mut earlier.role, role) {
            (Role::Projection(fields), Role::Projection(more)) => fields.extend(more),
            _ => {
                let mut message =
                    format!("`{text}` is already declared, as the {} `{text}: {}`", earlier.role.noun(), earlier.sort);
                message += if earlier.sort == sort { "" } else { "; constants cannot be overloaded" };
                report(Code::DuplicateDeclaration, message);
                return None;
            }
        }
        self.function_places[index].push(place);
        None
    }

    fn declare_global(&mut self, section: usize, name: Node<'_>, sort: Sort) {
        let clash = self.clash(name);
        self.problems[section].extend(clash);
        match self.global(name.text()) {
            Some(index) if self.globals[index].sort == sort => {}
            Some(_) => {
                let message = format!("the global variable `{}` is declared twice", name.text());
                self.problems[section].push(Problem::new(Code::DuplicateDeclaration, name.range(), message));
            }
            None => {
                self.globals_by_name.insert(name.text().into(), self.globals.len());
                self.globals.push(Variable::new(name.text(), sort));
                self.global_places.push(Place::of(section, name));
            }
        }
    }
}

/// The names that a damaged section may declare. Rules declare nothing, so among them only what
/// looks like a declaration under a misspelt keyword counts.
fn unread_names(section: &Item) -> impl Iterator<Item = &str> {
    let declares = |problem: &Problem| {
        let rest = tokenize(split_at(section.text(), problem.range.start()).1);
        let mut statement = rest.map(|token| token.kind).take_while(|&kind| kind != Tok::Semicolon);
        problem.code == Code::KeywordCase || statement.any(|kind| matches!(kind, Tok::Colon | Tok::Struct | Tok::Bar))
    };
    let may_declare = section.kind() != ItemKind::Eqn || section.problems().iter().any(declares);
    let names = tokenize(if may_declare { section.text() } else { "" }).filter(|token| token.kind == Tok::Name);
    names.map(|token| &section.text()[token.range()])
}

impl Role {
    pub fn noun(&self) -> &'static str {
        match self {
            Role::Map => "map",
            Role::Constructor | Role::StructConstructor => "constructor",
            Role::Projection(_) => "projection",
            Role::Recogniser(_) => "recogniser",
        }
    }
}
