//! Completion. A placeholder name is put at the cursor, and the tree tells what may stand there.

use super::symbol::{Symbol, kind_of};
use crate::formats::equations::db::{Db, language};
use crate::formats::equations::layout::{Located, equation_count, equation_named, item_at, item_before, previous};
use crate::formats::equations::queries::data::declarations;
use crate::formats::equations::queries::names::all_names;
use crate::results::{Completion, Completions, SymbolKind};
use fes_data::Sort;
use fes_syntax::{
    Dialect, Item, ItemKind, Kind, Node, TextRange, TextSize, close_prefix, comments, is_name_char, split_at,
};

const MAX_PREDICATES: usize = 500;

impl Completions {
    fn add(&mut self, label: &str, kind: SymbolKind, detail: String, placeholders: Vec<String>) {
        self.items.push(Completion { label: label.to_owned(), kind, detail, placeholders });
    }

    fn add_keywords(&mut self, words: &str) {
        for word in words.split(' ') {
            let operands = match word {
                "val" => vec!["data"],
                "List" | "Set" | "Bag" | "FSet" | "FBag" => vec!["Sort"],
                "eqinf" | "eqninf" => vec!["formula"],
                "condsm" | "condeq" => vec!["condition", "then", "else"],
                _ => Vec::new(),
            };
            self.add(word, SymbolKind::Keyword, String::new(), operands.into_iter().map(str::to_owned).collect());
        }
    }

    fn add_function(&mut self, name: &str, kind: SymbolKind, sort: &Sort) {
        let domain = sort.as_function().map_or(&[][..], |(domain, _)| domain);
        self.add(name, kind, sort.to_string(), domain.iter().map(Sort::to_string).collect());
    }
}

pub(crate) fn completions(db: &Db, offset: TextSize) -> Completions {
    let mut list = Completions::none_at(offset);
    let Some(item) = item_before(db, offset).or_else(|| item_at(db, offset)) else {
        list.add_keywords("pbes pres mu nu sort cons map var eqn glob");
        return list;
    };
    let (before, after) = split_at(item.text(), offset - item.start);
    let line = before.rsplit(['\n', '\r']).next().unwrap_or_default();
    if line.contains('%') && comments(line).next().is_some() {
        return list;
    }
    let stem = before.trim_end_matches(is_name_char);
    list.range = TextRange::new(item.start + TextSize::of(stem), offset);
    // A word such as `map` starts an item of its own, also when it is the start of `mapping`.
    let (item, stem) = match previous(db, item).filter(|_| stem.is_empty()) {
        Some(previous) => (previous, previous.text()),
        None => (item, stem),
    };
    let rest = after.trim_start_matches(is_name_char);
    let place = TextSize::of(stem) + TextSize::of(' ');
    let endings = [None, Some(""), Some(" . true"), Some(" = x")].into_iter();
    let attempts = endings.map(|ending| match ending {
        None => format!("{stem} x {rest}"),
        Some(ending) => close_prefix(&format!("{stem} x{ending}")),
    });
    let mut trees = attempts.map(|text| Item::parse(text, language(db)).opened(TextRange::empty(place)).into_owned());
    let parsed = trees.find(|tree| tree.root().is_some_and(|root| root.covering(place).range().start() == place));
    if let Some(placeholder) = parsed.as_ref().and_then(|tree| tree.root()).map(|root| root.covering(place)) {
        complete_name(db, item, placeholder, &before[before.len() - usize::from(list.range.len())..], &mut list);
    }
    let last = fes_syntax::tokenize(stem).last().map(|token| token.kind.spelling());
    if matches!(last, None | Some(";" | "pbes" | "pres"))
        || parsed.is_none() && language(db).dialect == Dialect::Paper && item.position.is_some()
    {
        let in_system = matches!(item.item().kind(), ItemKind::Equation | ItemKind::Pbes | ItemKind::Pres);
        list.add_keywords(if in_system { "mu nu init" } else { "pbes pres mu nu sort cons map var eqn glob" });
    }
    if rest.starts_with('(') {
        list.items.iter_mut().for_each(|completion| completion.placeholders.clear());
    }
    list
}

fn complete_name(db: &Db, item: Located<'_>, placeholder: Node<'_>, typed: &str, list: &mut Completions) {
    if placeholder.kind() == Kind::SortName {
        for (name, sort, _) in declarations(db).sorts() {
            list.add(
                name,
                SymbolKind::Sort,
                Some(sort.to_string()).filter(|sort| sort != name).unwrap_or_default(),
                Vec::new(),
            );
        }
        return list.add_keywords("Bool Pos Nat Int Real List Set Bag FSet FBag struct");
    }
    if !placeholder.is_reference() {
        return;
    }
    if placeholder.parent().is_some_and(|parent| parent.kind() != Kind::Instance) {
        complete_data(db, item, placeholder, list);
        return list.add_keywords("true false forall exists lambda");
    }
    let typed = typed.to_ascii_lowercase();
    let is_large = equation_count(db) > MAX_PREDICATES;
    let matching = all_names(db)
        .filter(|name| !is_large || name.get(..typed.len()).is_some_and(|start| start.eq_ignore_ascii_case(&typed)));
    for equation in matching.take(MAX_PREDICATES).filter_map(|name| equation_named(db, name)) {
        let Some(root) = equation.lowered.equation() else { continue };
        let parameters = root.declared().map(|(name, _)| name.text().to_owned()).collect();
        list.add(
            root.name().text(),
            SymbolKind::Predicate,
            format!("{} {}", equation.lowered.sign, root.head_text()),
            parameters,
        );
    }
    list.is_incomplete = is_large;
    if item.item().kind() != ItemKind::Init {
        let mut data = Completions::default();
        complete_data(db, item, placeholder, &mut data);
        list.items.extend(data.items.into_iter().filter(|completion| completion.detail == "Bool"));
        list.add_keywords(if language(db).real {
            "val true false inf sup sum eqinf eqninf condsm condeq"
        } else {
            "val true false forall exists"
        });
    }
}

fn complete_data(db: &Db, item: Located<'_>, placeholder: Node<'_>, list: &mut Completions) {
    let declarations = declarations(db);
    let rule_variables =
        previous(db, item).filter(|previous| previous.item().kind() == ItemKind::Var).and_then(Located::root);
    let mut seen = rustc_hash::FxHashSet::default();
    let variables = placeholder
        .scope()
        .into_iter()
        .chain(rule_variables.into_iter().flat_map(|section| section.declared().map(|(name, _)| name)));
    for variable in variables.filter(|variable| seen.insert(variable.text())) {
        let sort = variable.written_sort().map(Node::flat_text);
        list.add(variable.text(), SymbolKind::Variable, sort.unwrap_or_default(), Vec::new());
    }
    for global in declarations
        .globals
        .iter()
        .filter(|global| !item.item().kind().is_data() && !seen.contains(global.name.as_str()))
    {
        list.add(&global.name, SymbolKind::Global, global.sort.to_string(), Vec::new());
    }
    for (index, function) in declarations.functions.iter().enumerate() {
        list.add_function(&function.name, kind_of(db, &Symbol::Function(index)), &function.sort);
    }
    for (name, sort) in
        fes_data::builtin_names().filter_map(|name| Some((name, fes_data::builtin_signatures(name).last()?)))
    {
        list.add_function(name, SymbolKind::Builtin, sort);
    }
}

#[cfg(test)]
mod tests {
    use crate::SymbolKind;
    use crate::testing::fixture;
    use expect_test::expect;

    #[test]
    fn knows_the_scope() {
        let cases = [
            "nu X(n: Nat, b: Bool) = X(n, b) && $0\nmu Y = Y",
            "sort D = struct d(p: Nat); glob g: D; pbes nu X(n: Nat) = (exists k: Nat. X(k)) && forall m: Nat. val(m > $0",
            "nu X(n: Nat) = val($0 > 0 whr w = n end)",
            "sort D; pbes nu X(n: Nat, d: $0",
            "sort D; pbes nu X = forall d: L$0",
            "map f: Nat -> Nat; var n: Nat; eqn f(n) = $0",
            "map mapping: Nat; pbes nu X = val(map$0); init X;",
            "pbes nu X(n: Nat) = true; init $0",
            "pbes nu X = true;\n$0",
            "pbes nu X = true; % X$0",
            "pbes nu X = true; nu Y$0 = X; init X;",
        ];
        let complete = |text: &str| {
            let (analysis, cursor) = fixture(text);
            let items =
                analysis.completions(cursor.start()).items.into_iter().filter(|item| item.kind != SymbolKind::Builtin);
            let labels = items.map(|item| {
                if item.placeholders.is_empty() {
                    item.label
                } else {
                    format!("{}({})", item.label, item.placeholders.join(","))
                }
            });
            format!("[{}]", labels.collect::<Vec<_>>().join(" "))
        };
        expect![[r#"
            [X(n,b) Y b val(data) true false forall exists]
            [m n g d(Nat) p(D) true false forall exists lambda]
            [w n true false forall exists lambda]
            [D Bool Pos Nat Int Real List(Sort) Set(Sort) Bag(Sort) FSet(Sort) FBag(Sort) struct]
            [D Bool Pos Nat Int Real List(Sort) Set(Sort) Bag(Sort) FSet(Sort) FBag(Sort) struct]
            [n f(Nat) true false forall exists lambda]
            [mapping true false forall exists lambda]
            [X(n)]
            [mu nu init]
            []
            []"#]]
        .assert_eq(&cases.map(complete).join("\n"));
    }
}
