//! Which queries an edit runs again, from salsa's own events.

use crate::diagnostics::diagnostics;
use crate::formats::equations::db::Database;
use crate::formats::equations::store::PagedText;
use crate::front_end::Store;
use fes_syntax::{Dialect, span};
use std::sync::{Arc, Mutex};

const HEAD: &str = "% sorts\nsort D = struct d1 | d2; % two\npbes nu X(n: Nat) = val(n < 3) && Y(d1); % note\n     mu Y(d: D) = X(0) || Z0;\n";

/// The names of the queries that run after an edit of a file of many pages.
fn queries_after(old: &str, new: &str) -> Vec<String> {
    let chain: String =
        (0..1000).map(|index| format!("     nu Z{index} = Z{} && X(1);\n", (index + 1) % 1000)).collect();
    let text = format!("{HEAD}{chain}init X(0);\n");
    let log = Arc::new(Mutex::new(Vec::new()));
    let events = log.clone();
    let storage = salsa::Storage::new(Some(Box::new(move |event| {
        if let salsa::EventKind::WillExecute { database_key } = event.kind {
            events.lock().unwrap().push(format!("{database_key:?}").split('(').next().unwrap().to_owned());
        }
    })));
    let mut document = PagedText::in_database(Database { storage, ..Database::default() }, &text, Dialect::Mcrl2);
    assert_eq!(document.snapshot().report().errors(), []);
    diagnostics(&*document.snapshot());
    assert!(count(&std::mem::take(&mut *log.lock().unwrap()), "lower") > 1000);
    let start = text.find(old).unwrap();
    document.edit(span(start..start + old.len()), new);
    diagnostics(&*document.snapshot());
    log.lock().unwrap().clone()
}

fn count(queries: &[String], name: &str) -> usize {
    queries.iter().filter(|query| *query == name).count()
}

#[test]
fn a_comment_or_a_data_expression_does_not_rebuild_the_graph() {
    for (old, new) in [
        ("note", "a longer\n% note"),
        ("n < 3", "n + 1 < 30"),
        ("Y(d1)", "Y(d2)"),
        ("two", "2"),
        ("sorts", "data"),
        ("d1 | d2", "d1 | d2 | d3"),
    ] {
        let queries = queries_after(old, new);
        assert_eq!(
            ["lower", "names", "dependencies", "irrelevant_signs"].map(|name| count(&queries, name)),
            [1, 0, 0, 0],
            "{new}"
        );
    }
}

#[test]
fn an_edit_in_one_equation_lowers_and_checks_no_other() {
    let queries = queries_after("Z500 = Z501", "Z500 = Z7");
    assert_eq!(
        ["lower", "item_check", "page_items", "names", "dependencies"].map(|name| count(&queries, name)),
        [1, 1, 1, 0, 1]
    );
}

#[test]
fn a_flip_keeps_the_graph() {
    let queries = queries_after("nu Z500", "mu Z500");
    assert_eq!(["lower", "dependencies", "irrelevant_signs"].map(|name| count(&queries, name)), [1, 0, 1]);
}

#[test]
fn moving_equations_lowers_none_of_them() {
    let (first, second) = ("nu Z1 = Z2 && X(1);\n     ", "nu Z2 = Z3 && X(1);\n     ");
    let queries = queries_after(&format!("{first}{second}"), &format!("{second}{first}"));
    assert_eq!(["lower", "dependencies"].map(|name| count(&queries, name)), [0, 1]);
}
