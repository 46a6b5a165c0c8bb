//! The problems that the flow of data shows: idle parameters, and rules that contradict each other.

use crate::formats::equations::db::Db;
use crate::formats::equations::layout::{data_sections, equation};
use crate::formats::equations::queries::influence::idle;
use crate::formats::equations::queries::rules::{RulePlace, rules};
use crate::report::Report;
use crate::wording::shortened;
use fes_syntax::{Code, Problem, Severity, TextSize};

pub(super) fn add_to(report: &mut Report, db: &Db) {
    let (mut problems, idle) = (contradictions(db), idle(db));
    for run in idle.listed.chunk_by(|a, b| a.equation == b.equation) {
        let item = equation(db, run[0].equation);
        let names: Vec<_> = item.root().into_iter().flat_map(|root| root.declared()).collect();
        problems.extend(run.iter().map(|parameter| names[parameter.index].0).map(|name| {
            let message =
                format!("the parameter `{}` cannot affect the solution: no condition depends on it", name.text());
            Problem::new(Code::IdleParameter, name.range() + item.start, message)
        }));
    }
    report.add(&problems, TextSize::default());
    if let Some(last) = problems.last().filter(|_| idle.unlisted > 0) {
        report.omitted.get_or_insert((0, last.range)).0 += idle.unlisted;
    }
}

fn contradictions(db: &Db) -> Vec<Problem> {
    let conflicts = rules(db).conflicts();
    let starts: Vec<TextSize> =
        data_sections(db).take_while(|_| !conflicts.is_empty()).map(|item| item.start).collect();
    let absolute = |(section, range): RulePlace| range + starts[section];
    let describe = |([earlier, later], conflict): &([RulePlace; 2], fes_flow::Conflict)| {
        let (witness, [first, second]) =
            (shortened(&conflict.witness), conflict.results.each_ref().map(|text| shortened(text)));
        let message = format!(
            "this rule makes `{witness}` equal to `{second}`, but an earlier one to `{first}`; answers then depend on the \
             order of rewriting: give the rules conditions that exclude each other"
        );
        let mut problem = Problem::new(Code::ContradictoryRules, absolute(*later), message);
        if conflict.is_corner_case {
            problem.severity = Severity::Information;
        }
        problem.with_related(absolute(*earlier), "the earlier rule")
    };
    conflicts.iter().map(describe).collect()
}
