//! mCRL2 as the judge: compiling the text must give the same system again.

use super::random;
use crate::model::{Expr, Kind, Shape, Sort, System, Variable};
use crate::read::read;
use crate::to_text;
use fes_testing::{corpus, tool};
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

fn run(tool: &Path, input: &[u8]) -> Vec<u8> {
    let mut command = Command::new(tool);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // The tools read all their input before they write.
    child.stdin.take().unwrap().write_all(input).unwrap();
    let output = child.wait_with_output().unwrap();
    let complaint: String = String::from_utf8_lossy(&output.stderr).chars().take(2000).collect();
    assert!(output.status.success(), "{tool:?}: {complaint}");
    output.stdout
}

/// Writes out a system with the sort of every part, and with numbers for the names that may change.
struct Outline<'a> {
    system: &'a System,
    scope: Vec<Variable>,
    text: String,
}

impl Outline<'_> {
    fn sort(&self, sort: Sort) -> String {
        match &self.system.exprs.sorts.shapes[sort.0 as usize] {
            Shape::Container(container, element) => format!("{container:?}({})", self.sort(*element)),
            Shape::Function(domain, result) => {
                format!("({:?}{})", domain.iter().map(|&sort| self.sort(sort)).collect::<Vec<_>>(), self.sort(*result))
            }
            Shape::Named(name) if !self.system.names[name.0 as usize].starts_with("Struct") => {
                self.system.names[name.0 as usize].clone()
            }
            Shape::Named(_) | Shape::Anonymous(_) => "Struct".into(),
            Shape::Number(rank) => format!("{rank:?}"),
            shape => format!("{shape:?}"),
        }
    }

    fn expr(&mut self, expr: Expr, parent: Option<Kind>) {
        let exprs = &self.system.exprs;
        let (kind, depth) = (exprs.kind(expr), self.scope.len());
        let mut bound: &[Variable] = &[];
        let head = match kind {
            Kind::Variable(variable) => match self.scope.iter().rposition(|&bound| bound == variable) {
                Some(position) => format!("#{position}"),
                None => self.system.names[exprs.variables[variable.0 as usize].0.unwrap().0 as usize].clone(),
            },
            Kind::Number(index) => exprs.numbers[index as usize].to_string(),
            Kind::Instance(name) => self.system.names[name.0 as usize].replace('@', "_"),
            Kind::Binder(_, list) | Kind::Comprehension(list) | Kind::Where(list) => {
                bound = exprs.list(list);
                let sorts: Vec<_> = bound.iter().map(|it| self.sort(exprs.variables[it.0 as usize].1.normal)).collect();
                format!("{} {sorts:?}", if let Kind::Binder(word, _) = kind { word } else { "bind" })
            }
            _ => format!("{kind:?}"),
        };
        let is_chained = parent == Some(kind) && matches!(kind, Kind::Operator("&&" | "||"));
        let is_formula = exprs.sort(expr) == Sort::FORMULA;
        if !is_chained {
            self.text += &format!(" ({head}: {}", self.sort(exprs.sort(expr)));
        }
        for (index, &part) in exprs.parts(expr).iter().enumerate() {
            if index == 0 {
                self.scope.extend(bound.iter());
            }
            self.expr(part, (is_formula == (exprs.sort(part) == Sort::FORMULA)).then_some(kind));
            self.scope.truncate(depth);
        }
        self.text += if is_chained { "" } else { ")" };
    }
}

/// A line for each rule, each equation and `init`.
fn outline(bytes: &[u8]) -> Vec<String> {
    let system = &read(bytes).unwrap();
    let line = |title: &str, scope: &[Variable], parts: &[Expr]| {
        let mut outline = Outline { system, scope: scope.into(), text: title.replace('@', "_") };
        parts.iter().for_each(|&part| outline.expr(part, None));
        outline.text
    };
    let rules = system.rules.iter();
    let rules = rules.map(|it| line("eqn", system.exprs.list(it.variables), &[it.condition, it.left, it.right]));
    let equations = system.equations.iter().map(|it| {
        let title = format!("{} {}", it.sign, system.names[it.name.0 as usize]);
        line(&title, system.exprs.list(it.parameters), &[it.formula])
    });
    rules.chain(equations).chain([line("init", &[], &[system.init])]).collect()
}

fn assert_round_trip(compiler: &Path, bytes: &[u8], label: &str) {
    let text = to_text(bytes, 1 << 28).unwrap();
    let again = run(compiler, text.as_bytes());
    let outlines = || (outline(bytes), outline(&again));
    let thread = std::thread::Builder::new().stack_size(1 << 28);
    let (before, after) = std::thread::scope(|scope| thread.spawn_scoped(scope, outlines).unwrap().join().unwrap());
    assert_eq!(before.len(), after.len(), "{label}");
    for (before, after) in before.iter().zip(&after) {
        let same = before.bytes().zip(after.bytes()).take_while(|(left, right)| left == right).count();
        let around = |line: &str| line[same.saturating_sub(200)..line.len().min(same + 200)].to_owned();
        assert!(before == after, "{label}: {before:.12}\n{}\n{}", around(before), around(after));
    }
}

#[test]
fn random_systems_compile_to_themselves() {
    let Some(txt2pbes) = tool("txt2pbes") else { return };
    for seed in 0..8 {
        assert_round_trip(&txt2pbes, &random::file(seed, 100).bytes(), &format!("seed {seed}"));
    }
}

#[test]
fn the_corpus_compiles_to_itself() {
    let (Some(folder), Some(txt2pbes), Some(txt2pres)) = (corpus("binary"), tool("txt2pbes"), tool("txt2pres")) else {
        return;
    };
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let compiler = match path.extension().and_then(|extension| extension.to_str()) {
            Some("pbes") => &txt2pbes,
            Some("pres") => &txt2pres,
            _ => continue,
        };
        assert_round_trip(compiler, &std::fs::read(&path).unwrap(), &path.to_string_lossy());
    }
}

/// The rewriter leaves internal symbols in a term with variables. For a few values of those, the text
/// of what it leaves must equal the term.
#[test]
fn rewritten_terms_keep_their_value() {
    let [Some(txt2pbes), Some(pbesrewr), Some(pbessolve)] = ["txt2pbes", "pbesrewr", "pbessolve"].map(tool) else {
        return;
    };
    let terms = [
        ("Int", "pred(n) + succ(p) - abs(i) + exp(n, 3) + (n - 2) + (2 - p) + max(p, n) - n"),
        ("Real", "i / p + n / 3 + exp(n / p, 2) + floor(i / p) + 1 / p"),
        ("Bool", "(succ(n) + 1 == p) != (n + 1 < 3) != (2 <= succ(p)) != (#{1, n} > 1)"),
        ("Bool", "n in !{k: Nat | k < p} * ({k: Nat | k mod 2 == 0} + s)"),
        ("Bool", "p in ({k: Nat | k > 2} + {1, n}) - s"),
        ("Nat", "count(n, ({k: Nat | k} + b) - {n: p})"),
        ("Nat", "count(n, {k: Nat | k + 1} * b) + count(1, Set2Bag(s) + {1: n})"),
        ("Bool", "n in Bag2Set({k: Nat | k mod 2} + b)"),
        ("Nat", "(lambda k: Nat. k)[1 -> n][n -> p][2 -> 5](n)"),
        ("Set(Nat)", "!{k: Nat | k < p} * ({k: Nat | k mod 2 == 0} + s) - {1, n}"),
        ("Bag(Nat)", "({k: Nat | k} + b) * Set2Bag({k: Nat | k > 1} + s) - {n: p}"),
    ];
    let values =
        ["0, 1, -3, {}, {:}", "1, 2, 0, {1, 3}, {1: 2}", "2, 5, 7, {0, 2}, {2: 2, 3: 1}", "3, 3, -1, {3}, {3: 1}"];
    let parameters = "n: Nat, p: Pos, i: Int, s: FSet(Nat), b: FBag(Nat)";
    for (sort, term) in terms {
        let same = match sort {
            "Set(Nat)" => "(m in r) == (m in q)",
            "Bag(Nat)" => "count(m, r) == count(m, q)",
            _ => "r == q",
        };
        // The rule for `f` is not rewritten, and so is the reference.
        let calls = values.map(|values| format!("Y({values})")).join(" && ");
        let text = format!(
            "map f: Nat # Pos # Int # FSet(Nat) # FBag(Nat) # Bool -> {sort}; var {parameters};
             eqn f(n, p, i, s, b, true) = {term};
             pbes nu X = {calls}; nu Y({parameters}) = Z(n, p, i, s, b, true, {term});
                  nu Z({parameters}, go: Bool, r: {sort}) = Same(r, f(n, p, i, s, b, go), 0);
                  nu Same(r, q: {sort}, m: Nat) = val({same}) && Same(r, q, min(m + 1, 6));
             init X;"
        );
        let rewritten = run(&pbesrewr, &run(&txt2pbes, text.as_bytes()));
        let text = to_text(&rewritten, 1 << 28).unwrap();
        assert_eq!(run(&pbessolve, &run(&txt2pbes, text.as_bytes())).trim_ascii(), b"true", "{text}");
    }
}

/// `pbessolve` ends only if taking an element out and putting it back gives the same term.
#[test]
fn rewritten_sets_keep_their_normal_form() {
    let [Some(txt2pbes), Some(pbesrewr)] = ["txt2pbes", "pbesrewr"].map(tool) else { return };
    let rewritten = |text: &str| run(&pbesrewr, &run(&txt2pbes, text.as_bytes()));
    let once = rewritten("pbes nu X(s, t: Set(Nat)) = X(!{1}, {n: Nat | n > 3} + {1} - {5}); init X({}, !{});");
    assert!(rewritten(&to_text(&once, 1000).unwrap()) == once);
}
