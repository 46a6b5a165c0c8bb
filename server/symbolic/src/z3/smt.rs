//! The questions that Z3 is asked: about formulas without quantifiers, and about Horn clauses.

use super::locate::Z3;
use super::process::{Process, nonsense};
use super::sexp::Sexp;
use super::{read, write};
use crate::failure::{Failure, Outcome};
use crate::logic::{Expr, Kind, Model, Op};
use fes_meter::Meter;
use rustc_hash::{FxHashMap, FxHashSet};
use std::time::Duration;

const LARGEST_FORMULA: usize = 500_000;
/// The applications within a law get theirs too: to this depth, and further if their arguments are constant.
const LAW_DEPTH: usize = 2;
const MOST_LAWS: usize = 60;

/// Options, and two questions whose answers are known.
const GREETING: &str = "(set-option :global-declarations true)(set-option :produce-unsat-cores true)\
    (declare-const t Int)(push 1)(assert (< 0 t))(check-sat)(assert (< t 1))(check-sat)(pop 1)";

/// Without these Z3 removes relations, and then defines them with quantifiers.
const HORN_OPTIONS: &str = "(set-logic HORN)(set-option :fp.engine spacer)(set-option :fp.xform.slice false)\
    (set-option :fp.xform.inline_linear false)(set-option :fp.xform.inline_eager false)";

/// `body` implies the call `head`, or else is false, for all values of its variables.
pub(crate) struct Clause {
    pub body: Expr,
    pub head: Option<Expr>,
}

/// What holds of each application of a symbol, with its arguments for the parameters.
#[derive(Clone)]
pub(crate) struct Law {
    pub parameters: Vec<Expr>,
    pub holds: Expr,
}

pub(crate) struct Smt<'a> {
    z3: &'a Z3,
    pub meter: &'a Meter<'a>,
    /// It is started when needed, and again after a question that took too long.
    process: Option<Process>,
    /// Commands without a reply, which go with the next question.
    unsent: String,
    declared: FxHashSet<String>,
    /// The pairs of formulas that were asserted to be equal in the open scope.
    asserted: Vec<(Expr, Expr)>,
    leaves: FxHashSet<Expr>,
    /// By the number of the symbol.
    pub laws: FxHashMap<usize, Law>,
    /// The applications whose laws are asserted in the open scope.
    lawful: FxHashSet<Expr>,
    /// The questions that the current attempt may still ask.
    pub allowance: usize,
    /// For one question.
    pub patience: Duration,
    /// Whether an attempt has run out of questions or of patience, so that more of them might help.
    pub was_cut_short: bool,
}

impl<'a> Smt<'a> {
    pub fn new(z3: &'a Z3, meter: &'a Meter<'a>) -> Self {
        Smt {
            z3,
            meter,
            process: None,
            unsent: String::new(),
            declared: FxHashSet::default(),
            asserted: Vec::new(),
            leaves: FxHashSet::default(),
            laws: FxHashMap::default(),
            lawful: FxHashSet::default(),
            allowance: usize::MAX,
            patience: Duration::from_secs(1),
            was_cut_short: false,
        }
    }

    /// What `work` asserts is forgotten afterwards. Scopes do not nest, and a failed question ends one.
    pub fn scope<T>(&mut self, work: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        self.meter.poll()?;
        if self.process.is_none() {
            let mut process = Process::start(self.z3, self.meter)?;
            if !process.ask(GREETING.to_owned(), self.meter, Duration::MAX)?.split_whitespace().eq(["sat", "unsat"]) {
                return Err(nonsense());
            }
            (self.process, self.unsent, self.declared) = (Some(process), String::new(), FxHashSet::default());
        }
        self.unsent += "(push 1)";
        let result = work(self);
        self.unsent += "(pop 1)";
        self.asserted.clear();
        self.leaves.clear();
        self.lawful.clear();
        result
    }

    pub fn assert(&mut self, formula: &Expr) -> Outcome<()> {
        self.assert_bare(formula)?;
        self.assert_laws(formula, LAW_DEPTH)
    }

    fn assert_laws(&mut self, formula: &Expr, depth: usize) -> Outcome<()> {
        if self.laws.is_empty() {
            return Ok(());
        }
        let mut instances = Vec::new();
        for leaf in formula.leaves() {
            if let Op::Apply(symbol) = leaf.op()
                && let Some(law) = self.laws.get(&symbol.id)
                && (depth > 0 || !leaf.has_variable())
                && self.lawful.len() < MOST_LAWS
                && self.lawful.insert(leaf.clone())
            {
                instances.push(law.holds.substituted(&law.parameters, leaf.operands()));
            }
        }
        instances.retain(|instance| !instance.has_quantifier());
        if instances.is_empty() {
            return Ok(());
        }
        let instances = Expr::all(instances);
        self.assert_bare(&instances)?;
        self.assert_laws(&instances, depth.saturating_sub(1))
    }

    fn assert_bare(&mut self, formula: &Expr) -> Outcome<()> {
        self.declare(formula)?;
        self.unsent += &format!("(assert {})\n", write::text(formula, &[]));
        self.asserted.push((Expr::truth(true), formula.clone()));
        Ok(())
    }

    /// Asserts that a Boolean variable is equal to a formula.
    pub fn define(&mut self, variable: &Expr, formula: &Expr) -> Outcome<()> {
        self.declare(variable).and(self.declare(formula))?;
        self.unsent += &format!("(assert (= {} {}))\n", write::text(variable, &[]), write::text(formula, &[]));
        self.asserted.push((variable.clone(), formula.clone()));
        self.assert_laws(formula, LAW_DEPTH)
    }

    fn declare(&mut self, formula: &Expr) -> Outcome<()> {
        if formula.size() > LARGEST_FORMULA || formula.has_quantifier() || formula.has_call() {
            return Err(Failure::GaveUp);
        }
        let mut ranges = Vec::new();
        for leaf in formula.leaves() {
            if self.leaves.contains(&leaf) {
                continue;
            }
            let (name, domain) = match leaf.op() {
                Op::Apply(symbol) => {
                    ranges.push(leaf.within(symbol.range));
                    (format!("f{}", symbol.id), write::sorts(symbol.domain.iter().copied()))
                }
                _ => (write::text(&leaf, &[]), String::new()),
            };
            if self.declared.insert(name.clone()) {
                self.unsent += &format!("(declare-fun {name} ({domain}) {})", write::sort(leaf.kind()));
            }
            self.leaves.insert(leaf);
        }
        ranges.iter().try_for_each(|range| self.assert_bare(range))
    }

    fn ask(&mut self, question: &str) -> Outcome<String> {
        let commands = std::mem::take(&mut self.unsent) + question;
        let reply = self.process.as_mut().ok_or(Failure::GaveUp)?.ask(commands, self.meter, self.patience);
        reply.inspect_err(|_| (self.process, self.was_cut_short) = (None, true))
    }

    /// Whether what was asserted can hold together with these Boolean variables or their negations.
    pub fn check(&mut self, assumptions: &[Expr]) -> Outcome<bool> {
        self.was_cut_short |= self.allowance == 0;
        self.allowance = self.allowance.checked_sub(1).ok_or(Failure::GaveUp)?;
        let assumptions: Vec<String> = assumptions.iter().map(|literal| write::text(literal, &[])).collect();
        verdict(&self.ask(&format!("(check-sat-assuming ({}))", assumptions.join(" ")))?)
    }

    /// The values that the last check has found.
    pub fn model(&mut self) -> Outcome<Model> {
        let mut model = Model::default();
        let mut leaves: Vec<Expr> = self.leaves.iter().cloned().collect();
        leaves.sort_by_key(Expr::size);
        if !leaves.is_empty() {
            let names: Vec<String> = leaves.iter().map(|leaf| write::text(leaf, &[])).collect();
            let reply = self.ask(&format!("(get-value ({}))", names.join(" ")))?;
            let pairs = Sexp::parse(&reply).filter(|pairs| pairs.len() == leaves.len()).ok_or_else(nonsense)?;
            for (leaf, pair) in leaves.iter().zip(&pairs) {
                let Some([_, value]) = pair.list() else { return Err(nonsense()) };
                // It may be a root of a polynomial.
                model.set(leaf, read::value(value, leaf.kind()).ok_or(Failure::GaveUp)?);
            }
        }
        if self.asserted.iter().all(|(a, b)| model.holds(a) == model.holds(b)) {
            Ok(model)
        } else {
            Err(Failure::GaveUp)
        }
    }

    /// Those of the Boolean variables that made the last check fail.
    pub fn core(&mut self, variables: &[Expr]) -> Outcome<Vec<Expr>> {
        let reply = self.ask("(get-unsat-core)")?;
        let names = Sexp::parse(&reply).ok_or_else(nonsense)?;
        let is_named = |variable: &&Expr| names.contains(&Sexp::Word(&write::text(variable, &[])));
        Ok(variables.iter().filter(is_named).cloned().collect())
    }

    pub fn is_satisfiable(&mut self, formula: &Expr) -> Outcome<bool> {
        if let Op::Bool(value) = formula.op() {
            return Ok(*value);
        }
        self.scope(|smt| smt.assert(formula).and_then(|()| smt.check(&[])))
    }

    /// Fails unless Z3 still finds a model where there plainly is one. All proofs rest on its finding none.
    pub fn probe(&mut self) -> Outcome<()> {
        self.allowance = self.allowance.max(1);
        let is_found = self.is_satisfiable(&Expr::number(self.declared.len()).below(&Expr::fresh(Kind::Int)))?;
        if is_found { Ok(()) } else { Err(nonsense()) }
    }

    /// For each relation a formula over its parameters, with which Z3 claims that all clauses hold.
    /// Nothing if there are none. It takes a process of its own, so the check of the claim shares no state with it.
    pub fn solve_horn(
        &mut self,
        relations: &[Vec<Expr>],
        clauses: &[Clause],
        time: Duration,
    ) -> Outcome<Option<Vec<Expr>>> {
        let kinds: Vec<Vec<Kind>> = relations.iter().map(|own| own.iter().map(Expr::kind).collect()).collect();
        let mut script = HORN_OPTIONS.to_owned();
        for (position, kinds) in kinds.iter().enumerate() {
            script += &format!("(declare-fun r{position} ({}) Bool)\n", write::sorts(kinds.iter().copied()));
        }
        for Clause { body, head } in clauses {
            if body.size() > LARGEST_FORMULA {
                return Err(Failure::GaveUp);
            }
            let head = head.clone().unwrap_or_else(|| Expr::truth(false));
            let declare =
                |variable: &Expr| format!("({} {})", write::text(variable, &[]), write::sort(variable.kind()));
            let variables = Expr::call(0, vec![body.clone(), head.clone(), Expr::fresh(Kind::Bool)]).variables();
            let variables: String = variables.iter().map(declare).collect();
            let (body, head) = (write::text(body, &kinds), write::text(&head, &kinds));
            script += &format!("(assert (forall ({variables}) (=> {body} {head})))\n");
        }
        let mut process = Process::start(self.z3, self.meter)?;
        let reply = process.ask(script + "(check-sat)", self.meter, time).inspect_err(|_| self.was_cut_short = true)?;
        if !verdict(&reply)? {
            return Ok(None);
        }
        let reply = process.ask("(get-model)".to_owned(), self.meter, time)?;
        let model = Sexp::parse(&reply).ok_or_else(nonsense)?;
        let defined = |(position, own): (usize, &Vec<Expr>)| read::definition(&model, &format!("r{position}"), own);
        relations.iter().enumerate().map(defined).collect::<Option<_>>().map(Some).ok_or(Failure::GaveUp)
    }
}

fn verdict(reply: &str) -> Outcome<bool> {
    match reply {
        "sat" => Ok(true),
        "unsat" => Ok(false),
        "unknown" => Err(Failure::GaveUp),
        _ => Err(nonsense()),
    }
}
