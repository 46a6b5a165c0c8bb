//! The fixes that problems carry, and those that need the whole file.

use super::{Action, ActionKind, unit_range};
use crate::Analysis;
use crate::queries::data::{check, declarations};
use fes_data::{Role, Sort, Use};
use fes_syntax::{Code, Edit, ItemKind, Problem, Tok, is_name, tokenize};
use rustc_hash::FxHashSet;
use std::ops::Range;

pub(super) fn offer(analysis: &Analysis, range: Range<usize>) -> Vec<Action> {
    let mut actions = Vec::new();
    for mut problem in analysis.problems_at(range) {
        let mut fixes: Vec<(String, Vec<Edit>)> = problem.fixes.drain(..).map(|fix| (fix.title, fix.edits)).collect();
        fixes.extend(match problem.code {
            Code::MissingInit => add_init(analysis),
            Code::UndefinedVariable | Code::FreeVariable => create_equation(analysis, &problem),
            Code::GeneratedName => Some(rename_generated(analysis)),
            _ => None,
        });
        for (title, edits) in fixes {
            actions
                .push(Action { problem: Some(problem.clone()), ..Action::plain(ActionKind::QuickFix, title, edits) });
        }
    }
    actions
}

fn add_init(analysis: &Analysis) -> Option<(String, Vec<Edit>)> {
    let init = analysis.default_init()?;
    let last = analysis.item_at(analysis.size())?;
    let ending = analysis.line_ending();
    let separator = if last.text().ends_with(['\n', '\r']) { "" } else { ending };
    Some((format!("Add `{init}`"), vec![Edit::insert(analysis.size(), format!("{separator}{init}{ending}"))]))
}

impl Analysis {
    /// An `init` of the first equation, with the simplest value of each parameter's sort.
    fn default_init(&self) -> Option<String> {
        let root = self.first_of(ItemKind::Equation)?.root()?;
        let values = root.declared().map(|(name, sort)| {
            self.simplest_value(&declarations(self.db()).sort(sort), 0).unwrap_or_else(|| name.text().to_owned())
        });
        Some(format!("init {};", applied(root.first().text(), values.collect())))
    }

    fn simplest_value(&self, sort: &Sort, depth: usize) -> Option<String> {
        const MAX_DEPTH: usize = 3;
        let inner = |sort: &Sort| self.simplest_value(sort, depth + 1).filter(|_| depth < MAX_DEPTH);
        Some(match sort {
            _ if depth > MAX_DEPTH => return None,
            Sort::Bool => "true".to_owned(),
            Sort::Pos => "1".to_owned(),
            Sort::Container(fes_data::Container::List, _) => "[]".to_owned(),
            Sort::Container(fes_data::Container::Set | fes_data::Container::FSet, _) => "{}".to_owned(),
            Sort::Container(..) => "{:}".to_owned(),
            Sort::Function(domain, result) => format!("lambda {}. {}", self.parameter_list(domain), inner(result)?),
            Sort::Named(_) => {
                let functions = &declarations(self.db()).functions;
                let constant =
                    functions.iter().find(|function| function.sort == *sort).map(|function| function.name.to_string());
                let mut constructors = functions
                    .iter()
                    .filter(|function| matches!(function.role, Role::Constructor | Role::StructConstructor));
                constant.or_else(|| {
                    constructors.find_map(|function| {
                        let (domain, _) = function
                            .sort
                            .as_function()
                            .filter(|(domain, result)| *result == sort && !domain.contains(sort))?;
                        Some(applied(&function.name, domain.iter().map(inner).collect::<Option<_>>()?))
                    })
                })?
            }
            _ => "0".to_owned(),
        })
    }

    fn parameter_list(&self, sorts: &[Sort]) -> String {
        let declarations = declarations(self.db());
        let fresh = (1..)
            .map(|number| format!("x{number}"))
            .filter(|name| !declarations.is_function(name) && declarations.global(name).is_none());
        let declared = fresh.zip(sorts).map(|(name, sort)| format!("{name}: {}", sort.filled(&Sort::Nat)));
        declared.collect::<Vec<_>>().join(", ")
    }
}

fn applied(name: &str, arguments: Vec<String>) -> String {
    if arguments.is_empty() { name.to_owned() } else { format!("{name}({})", arguments.join(", ")) }
}

fn create_equation(analysis: &Analysis, problem: &Problem) -> Option<(String, Vec<Edit>)> {
    let user = analysis.item_at(problem.range.start)?;
    let uses = check(analysis.db(), user.root()?).uses;
    let (range, Use::Free(sorts)) =
        uses.into_iter().find(|(range, _)| user.absolute(range.clone()) == problem.range)?
    else {
        return None;
    };
    let name = &user.text()[range];
    // A literal such as 1 is a Pos, but a parameter that receives it is meant to take 0 too.
    let sorts: Vec<Sort> = sorts.into_iter().map(|sort| if sort == Sort::Pos { Sort::Nat } else { sort }).collect();
    let last = analysis.equation(analysis.system().signs.len().checked_sub(1)?);
    let head = applied(name, (!sorts.is_empty()).then(|| analysis.parameter_list(&sorts)).into_iter().collect());
    let sign = if last.text().starts_with(['m', 'n']) { Tok::Nu.spelling() } else { Tok::Nu.paper_spelling() };
    let is_closed = analysis.format() == crate::Format::Mcrl2 || last.text()[..last.item().code_end()].ends_with(';');
    let before =
        analysis.previous(last).map_or("", |previous| previous.text().rsplit(['\n', '\r']).next().unwrap_or_default());
    let indent: String = before.chars().take(8).map(|character| if character == '\t' { '\t' } else { ' ' }).collect();
    let equation = format!(
        "{}{indent}{sign} {head} = {}{}",
        analysis.line_ending(),
        last.spell(Tok::True),
        if is_closed { ";" } else { "" }
    );
    Some((format!("Create an equation for `{name}`"), vec![Edit::insert(unit_range(analysis, last).end, equation)]))
}

/// Renames every name with an `@` in the file: they come in dozens.
fn rename_generated(analysis: &Analysis) -> (String, Vec<Edit>) {
    let text = analysis.text();
    let names =
        || tokenize(&text).filter(|token| token.kind == Tok::Name).map(|token| (token.range(), &text[token.range()]));
    let mut taken: FxHashSet<String> =
        names().map(|(_, name)| name.to_owned()).chain(fes_data::builtin_names().map(str::to_owned)).collect();
    let mut renamed = rustc_hash::FxHashMap::default();
    let mut fresh = |name: &str| {
        let mut new: String =
            name.chars().map(|character| if fes_syntax::is_name_char(character) { character } else { '_' }).collect();
        while !is_name(&new) || !taken.insert(new.clone()) {
            new.push('_');
        }
        new
    };
    let generated = names().filter(|(_, name)| name.contains('@'));
    let edits = generated
        .map(|(range, name)| Edit::replace(range, renamed.entry(name).or_insert_with(|| fresh(name)).clone()))
        .collect();
    ("Rename all names that contain `@`".to_owned(), edits)
}

#[cfg(test)]
mod tests {
    use crate::testing::{apply, check};
    use expect_test::expect;

    #[test]
    fn each_fix_mends_its_problem() {
        let cases = [
            ("Replace", "pbes nu Safe = $0Saef; init Safe;", "pbes nu Safe = Safe; init Safe;"),
            (
                "Wrap",
                "pbes nu X(n: Nat) = X(n) && $0(n + 1) > 0; init X(0);",
                "pbes nu X(n: Nat) = X(n) && val((n + 1) > 0); init X(0);",
            ),
            (
                "Convert",
                "pbes nu X(n: Nat) = X($0n - 1); init X(1);",
                "pbes nu X(n: Nat) = X(Int2Nat(n - 1)); init X(1);",
            ),
            ("Add the", "nu X = X && $0forall b: Bool. b || X", "nu X = X && (forall b: Bool. b) || X"),
            ("Extend", "nu X = X && $0forall b: Bool. b || X", "nu X = X && (forall b: Bool. b || X)"),
            ("Rename", "pbes nu $0X@0 = X_0; mu X_0 = X@0; init X@0;", "pbes nu X_0_ = X_0; mu X_0 = X_0_; init X_0_;"),
            ("Replace", "$0Pbes nu X = X; init X;", "pbes nu X = X; init X;"),
            ("Replace", "pbes nu X' = X$0’; init X';", "pbes nu X' = X'; init X';"),
            ("Replace", "pbes$0\u{A0}nu X = X; init X;", "pbes nu X = X; init X;"),
            ("Replace", "pbes $0νX = X; init X;", "pbes nu X = X; init X;"),
            ("Remove", "pbes nu X = X$0; || X; init X;", "pbes nu X = X || X; init X;"),
        ];
        for (title, before, after) in cases {
            assert_eq!(apply(title, before), after);
        }
    }

    #[test]
    fn adds_an_init_that_type_checks() {
        check(
            "Add `init",
            "sort D = struct c(Pos, List(D));\npbes nu X(d: D, f: Nat -> Bool) = X(d, f)$0;",
            expect![[r#"
                Add `init X(c(1, []), lambda x1: Nat. true);`
                sort D = struct c(Pos, List(D));
                pbes nu X(d: D, f: Nat -> Bool) = X(d, f);
                init X(c(1, []), lambda x1: Nat. true);
            "#]],
        );
    }

    #[test]
    fn creates_an_equation_with_the_sorts_of_the_arguments() {
        check("Create", "pbes nu X = $0Missing(1, [], true); % note\ninit X;", expect![[r#"
            Create an equation for `Missing`
            pbes nu X = Missing(1, [], true); % note
                 nu Missing(x1: Nat, x2: List(Nat), x3: Bool) = true;
            init X;"#]]);
    }
}
