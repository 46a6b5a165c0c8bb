use crate::parse;
use fes_syntax::{Code, Kind, apply_edits};

/// In each case `^` stands before the token that the error is on.
#[test]
fn an_error_is_on_the_first_token_that_cannot_follow() {
    let cases = [
        ("nu X = A ^B && C", "expected `&&`, `||`, `=>` or `;`, found `B`"),
        ("nu X = ^= A", "expected a formula, found `=`"),
        ("nu X = A && ^&& B) ) (", "expected a formula, found `&&`"),
        ("nu X = (A && B^]", "expected `&&`, `||`, `=>` or `)`, found `]`"),
        ("nu X(a: D ^: Bool, b: D) = A", "expected `,` or `)`, found `:`"),
        ("nu X = val({ a ^0 } == b)", "expected an operator, `,`, `:` or `}`, found `0`"),
        ("init X(a, b [c^, d)", "expected an operator, found `,`"),
        ("init X(a, ^-> 1)", "expected a data expression, found `->`"),
        ("sort D = struct a | b ^c | d;", "expected `(` or `;`, found `c`"),
        ("nu X = A ^&&", "expected a formula after `&&`"),
    ];
    for (marked, message) in cases {
        let item = parse(&marked.replace('^', ""));
        let [error] = item.problems() else { panic!("{marked}: {:?}", item.problems()) };
        assert_eq!((usize::from(error.range.start()), error.message.as_str()), (marked.find('^').unwrap(), message));
    }
}

#[test]
fn a_damaged_item_keeps_what_can_be_read() {
    let names = |text: &str| {
        let item = parse(text);
        assert!(item.is_damaged());
        item.whole().nodes().filter(|node| node.kind() == Kind::Name).map(|name| name.text()).collect::<String>()
    };
    assert_eq!(names("nu X(n: Nat) = Y &&"), "Xn");
    assert_eq!(names("nu X(n: ) = Y"), "X");
    assert_eq!(names("map f: D; g D; h: D;"), "fh");
}

#[test]
fn a_fix_mends_a_common_slip() {
    for (text, code, mended) in [
        ("nu X = n > 0 && X", Code::MissingVal, "nu X = val(n > 0) && X"),
        ("nu X = A; && B", Code::Syntax, "nu X = A && B"),
        ("nu X = val(1 − 1 > 0)", Code::LookAlike, "nu X = val(1 - 1 > 0)"),
    ] {
        let problem = parse(text).problems()[0].clone();
        assert_eq!((problem.code, apply_edits(text, &problem.fixes[0].edits).as_str()), (code, mended));
    }
}
