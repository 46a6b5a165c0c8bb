mod conversions;

use crate::testing::{apply, check, check_no, fixture, marked, text_of};
use crate::{ActionOptions, Analysis, Budget, Code, Control, Document, Edit, Format, Refusal, apply_edits, span};
use expect_test::expect;

const LISTS: &str = "(declare-datatype L (nil (cons (hd Int) (tl L))))";

fn open(text: &str) -> Analysis {
    Document::new(text, Format::Hes).analysis()
}

/// Each error and warning with what it marks, and the text after its fix.
fn problems(text: &str) -> String {
    let serious = open(text).diagnostics().into_iter().filter(|problem| problem.severity <= crate::Severity::Warning);
    let lines = serious.map(|problem| {
        let fixed = problem.fixes.first().map(|fix| format!("    fixed: {}\n", apply_edits(text, &fix.edits)));
        format!(
            "  «{}» {}: {}\n{}",
            &text[problem.range],
            problem.code.name(),
            problem.message,
            fixed.unwrap_or_default()
        )
    });
    format!("{text}\n{}", lines.collect::<String>())
}

fn solved(text: &str) -> String {
    let solver = open(text).solver(None).unwrap_or_else(|refusal| panic!("{text}: {refusal:?}"));
    solver.solve(&Budget { states: 1_000, ..Budget::UNLIMITED }, &Control::NONE).expect(text).result.to_string()
}

fn convert(text: &str, from: Format, to: Format) -> String {
    match Document::new(text, from).analysis().convert(to, None, &Budget::UNLIMITED, &Control::NONE) {
        Ok(converted) => {
            converted.result + &converted.notes.iter().map(|note| format!("note: {note}\n")).collect::<String>()
        }
        Err(Refusal::Unsupported(reason)) => format!("{reason}\n"),
        Err(other) => format!("{other:?}\n"),
    }
}

#[test]
fn errors_say_what_to_write() {
    let bodies = [
        "X n - 1",
        "X -1",
        "not X n",
        "n > 0 /\\ forall (k: int). X k",
        "true <=> true <=> true",
        "n > 0 && X n",
        "n == 0",
        "!X n",
        "n >. 0",
        "n +. 1.0 > n",
        "X () n",
        "X n ()",
        "f n > 0",
        "X tt",
        "n =mutex",
        "X n X n",
        "X int",
        "X né",
        "X (n > 0)",
        "X",
        "Xx n",
        "m > 0",
        "n",
        "n + 1",
        "n > 0.5",
        "forall (r: real). r > 1 \\/ r mod 2.0 = r",
        "forall (b: bool). b = true",
        "forall n. X n",
        "forall (k: nat). X k",
        "(X n",
        "X n)",
        "X n /\\",
        "X n /* to do",
        "not (X n)",
        "forall (X: int). X n",
    ];
    let heads = [
        "",
        "X: bool =nu true;",
        "true s.t.",
        "X X: bool =nu X;",
        "X k s.t. X (n: int) (n: int): bool =nu true;",
        "X s.t. X: bool = nu X;",
        "X s.t. X: bool =nu Y Y: bool =mu X;",
        "X s.t. X: bool =nu true; /\\ X;",
        "X s.t. X: bool =nu true; X: bool =mu true;",
        "X 0 s.t. X n: bool =nu true;",
        "!X s.t. X: bool =nu true;",
        "X x!1 s.t. X (rem: int): bool =nu rem > y;",
        "X s.t. X: bool =nu Y; Y: bool =nu not (X);",
        "X s.t. X: bool =mu Y \\/ not (Y); Y: bool =mu X;",
        "%HES\nS =v X 0.\nX n =u n = 0 \\/ X (n - 1).",
        "F G s.t. F (f: int -> bool): bool =nu f 0;",
        "F (\\x. x > 0) s.t. F (f: int): bool =nu true;",
    ];
    let with_lists = [
        "hd l l > 0",
        "hd 1 = nil",
        "l < nil",
        "X (cons 1 nul)",
        "is_nil l = tt",
        "is_cnos l",
        "tl l",
        "forall (hd: int). true",
        "true; nil: bool =nu true",
    ];
    let preludes = [
        "(declare-datatypes ((L 1)) ((par (T) ((nil)))))",
        "(declare-datatype L ((box (get (Array Int Int)))))",
        "(declare-datatype L ((box (get Nat))))",
        "(declare-datatypes ((A 0) (B 0)) (((a (ab B))) ((b (ba A) (bi Int)))))",
        "(declare-datatypes () ((A a) (A (b (a Int)))))",
        "(declare-datatype L ((nil))",
    ];
    let bodies = bodies.map(|body| format!("X 0 s.t. X (n: int): bool =nu {body};"));
    let with_lists = with_lists.map(|body| format!("{LISTS} X nil s.t. X (l: L): bool =nu {body};"));
    let preludes = preludes.map(|prelude| format!("{prelude} X s.t. X: bool =nu true;"));
    let texts = bodies.into_iter().chain(heads.map(String::from)).chain(with_lists).chain(preludes);
    expect_test::expect_file!["errors.txt"].assert_eq(&texts.map(|text| problems(&text)).collect::<String>());
}

#[test]
fn queries_mean_what_they_do_to_muval() {
    let valid = [
        "-7 / 2 = -4 /\\ 7 / -2 = -3 /\\ -7 div -2 = 4 /\\ -7 % 2 = 1 /\\ -7 mod -2 = 1",
        "real(-3/2) +. abs. -.0.5 *. real(3) = real(0) /\\ real(01) /. 4.0 <. 0.3 /\\ 1.>=.1. /\\ 1.0<=.2.0",
        "Flag tt /\\ not (Flag ff) /\\ tt != ff",
        "forall (a: bool) (b@1: bool). a!=b@1 \\/ a=b@1",
        "forall (Even: int). Even!=2 \\/ Even Even",
        "Odd 3 /\\ not (Odd 4) /\\ Same 2 /\\ not (Same 1) /\\ Sure () /\\ (Sure)",
        "7 * 3 / 2 = 10 /\\ 7 / 2 * 3 = 9 /\\ 1 - 2 - 3 = -4 /\\ - - 1 = 1",
        "7.0 / 2. = 3.50 /\\ 0.05 * 20.0 = 1.0",
        "false => false => false",
        "true or true and false",
        "not (false => true <=> false)",
        "! !(true) /\\ (forall . true)",
        "forall (b: bool) (c: bool). b = c <=> (b <=> c)",
        "n < 0 \\/ n > 2 \\/ (Even n <=> n != 1)",
        "not (Even 3) /\\ not (not (Even 4))",
        "Flag b \\/ not (b)",
    ];
    let invalid = ["n < 0 \\/ n > 2 \\/ Even n", "Flag b", "not (Even 2)"];
    let system = "Even (x: int): bool =mu x = 0 \\/ x > 0 /\\ Even (x - 2) \\/ Even x; Flag (b: bool): bool =nu b;
        Odd (x: int): bool =nu not (Even x) /\\ Odd x; Same (x: int): bool =mu Odd x <=> x = 2 /\\ Odd 0;
        Sure: bool =mu true \\/ not (Sure);";
    for (queries, answer) in [(&valid[..], "true"), (&invalid[..], "false")] {
        queries.iter().for_each(|query| assert_eq!(solved(&format!("{query} where {system}")), answer, "{query}"));
    }
    assert_eq!(solved("X s.t. X: bool =nu Y; Y: bool =mu X;"), "true");
    assert_eq!(solved("X s.t. Y: bool =mu X; X: bool =nu Y;"), "false");
}

#[test]
fn each_division_rounds_in_its_own_way() {
    type Quotient = fn(i32, i32) -> i32;
    let kinds: [(&str, &str, Quotient); 7] = [
        ("/", "%", i32::div_euclid),
        ("div", "mod", i32::div_euclid),
        ("ediv", "erem", i32::div_euclid),
        ("tdiv", "rem", |a, b| a / b),
        ("tdiv", "trem", |a, b| a / b),
        ("fdiv", "frem", |a, b| (f64::from(a) / f64::from(b)).floor() as i32),
        ("cdiv", "crem", |a, b| (f64::from(a) / f64::from(b)).ceil() as i32),
    ];
    for (div, rem, quotient) in kinds {
        let pairs = (-7..=7).flat_map(|a| [-3, -1, 1, 3].map(|b| (a, b, quotient(a, b))));
        let claims: String =
            pairs.map(|(a, b, q)| format!("{a} {div} {b} = {q} /\\ {a} {rem} {b} = {} /\\ ", a - b * q)).collect();
        let text = format!("{claims} X s.t. X: bool =nu true;");
        assert_eq!(solved(&text), "true", "{div}");
        assert_eq!(solved(&convert(&convert(&text, Format::Hes, Format::Mcrl2), Format::Mcrl2, Format::Hes)), "true");
    }
}

#[test]
fn nothing_is_assumed_of_a_division_by_zero() {
    let z3 = fes_testing::tool("z3").map(fes_solve::Z3::new);
    let answer = |query: &str| {
        let solver = open(&format!("{query} s.t. X: bool =nu true;")).solver(None).unwrap();
        let budget = Budget { states: 1_000, ..Budget::UNLIMITED };
        solver.solve(&budget, &Control { z3: z3.as_ref(), ..Control::NONE }).ok().map(|found| found.result.to_string())
    };
    for operator in ["/", "%", "tdiv", "rem", "fdiv", "frem", "cdiv", "crem"] {
        for claim in ["0 $ 0 = 0", "5 $ 0 >= 0", "5 $ 0 <= 5", "forall (y: int). 0 $ y = 0", "1 $ 0 = 2 $ 0"] {
            assert_eq!(answer(&claim.replace('$', operator)), None, "{claim} with {operator}");
        }
        let guarded = format!("forall (y: int). y >= -2 /\\ y <= 2 /\\ y != 0 => 0 {operator} y = 0");
        assert_eq!(answer(&guarded).as_deref(), Some("true"));
    }
    assert_eq!(answer("forall (r: real). 0.0 / r = 0.0"), None);
    assert_eq!(answer("real(0/0) = 0.0"), None);
}

#[test]
fn datatypes_are_structs() {
    let prelude = "(declare-datatypes ((Tree 0) (List 0)) ; mutual\n\
        (((leaf) (|node| (on Bool) (kids List))) ((|the end|) none (more (head Tree) (tail List)))))\n\
        /* and */ (declare-datatypes () ((Box (box (r Real)))))";
    let system = "Lit (t: Tree): bool =mu is_node t /\\ (on t = tt \\/ Any (kids t));
        Any (l: List): bool =mu is_more l /\\ (Lit (head l) \\/ Any (tail l)); is_leaf (t: Tree): bool =nu false;";
    for (query, answer) in [
        ("Lit (node ff (more leaf (more (node tt none) none)))", "true"),
        ("Lit (node ff (more (leaf ()) none))", "false"),
        ("-r (box 1.5) + 0.5 = real(-1) /\\ r (box 1.0) / 2.0 = 0.5 /\\ node tt none != leaf", "true"),
        ("is_leaf leaf", "false"),
    ] {
        let text = format!("{prelude} {query} s.t. {system}");
        assert_eq!(solved(&text), answer, "{query}");
        let converted = Document::new(&convert(&text, Format::Hes, Format::Mcrl2), Format::Mcrl2).analysis();
        let found = converted.solver(None).unwrap().solve(&Budget::UNLIMITED, &Control::NONE);
        assert_eq!(found.unwrap().result.to_string(), answer);
    }
    let (analysis, cursor) =
        fixture(&format!("{LISTS} X nil s.t. X (l: L): bool =nu is_cons l => X (c$0ons (hd l) l);"));
    let renamed = |offset, new| apply_edits(&text_of(&analysis), &analysis.rename(offset, new).unwrap());
    expect![[r#"
        (declare-datatype L (nil (push (hd Int) (tl L)))) X nil s.t. X (l: L): bool =nu is_push l => X (push (hd l) l);
        (declare-datatype Stack (nil (cons (hd Int) (tl Stack)))) X nil s.t. X (l: Stack): bool =nu is_cons l => X (cons (hd l) l);"#]].assert_eq(&[renamed(cursor.start(), "push"), renamed(18.into(), "Stack")].join("\n"));
    assert_eq!(analysis.hover(cursor.start()).unwrap().code, "cons: int -> L -> L");
    assert_eq!(analysis.definition(cursor.start()), Some(span(26..30)));
    assert!(analysis.rename(cursor.start(), "l").is_err());
    assert_eq!(analysis.completions(cursor.start()).items[0].label, "cons");
}

#[test]
fn the_names_of_older_versions_are_still_read() {
    for (text, answer) in [
        ("X 1 2 s.t. X (x!: int) (!x: int): bool =nu x!=1 /\\ !x != x!;", "true"),
        ("rem 1 s.t. rem (tt: int): bool =nu tt = 1 /\\ !(tt = 2);", "true"),
        ("ff != 1 \\/ X ff s.t. X (n: int): bool =nu n != 1;", "false"),
        ("x!1 = 0 \\/ x!1 != 0 s.t. X: bool =nu true;", "true"),
        ("!X s.t. X: bool =mu X;", "true"),
    ] {
        assert_eq!(solved(text), answer, "{text}");
        assert!(open(text).diagnostics().iter().any(|problem| problem.code == Code::OlderSyntax), "{text}");
    }
}

#[test]
fn a_free_variable_gets_its_sort_from_any_use() {
    let (analysis, cursor) = fixture("$0x = y => X y s.t. X (r: real): bool =nu true;");
    assert_eq!((analysis.errors(), analysis.hover(cursor.start()).unwrap().code), (Vec::new(), "x: real".to_owned()));
}

#[test]
fn is_told_by_its_text() {
    let format = |text: &str| Format::of_text(text);
    assert_eq!(format("/* a; */ 0 <= n % 2 where X: bool =nu X;"), Format::Hes);
    assert_eq!(format("% where X: bool =nu\npbes nu X = X; init X;"), Format::Mcrl2);
    assert_eq!(Format::of_file("HES", ""), Format::Hes);
}

#[test]
fn an_error_withholds_only_what_it_may_hide() {
    let hinted = |middle: &str| {
        let text = format!("A s.t. A: bool =nu B;\n{middle}\nC: bool =mu true;");
        let (analysis, mut names) = (open(&text), String::new());
        for hint in analysis.diagnostics().iter().filter(|problem| problem.code == Code::IrrelevantSign) {
            names +=
                &analysis.snapshot().front.variables().unwrap().name(analysis.variable_at(hint.range.start()).unwrap());
        }
        names
    };
    assert_eq!(hinted("B: bool =mu C;"), "ABC");
    assert_eq!(hinted("B: bool =mu C /\\ 1 > 1.0;"), "ABC");
    for broken in ["B: bool =mu C /\\;", "B: bool =mu D;", "B: bool =mu C", "B: bool =mu C; /\\ A;", "B (: bool =mu C;"]
    {
        assert_eq!(hinted(broken), "C", "{broken}");
    }
    assert_eq!(hinted("B: bool = C;"), "C");
    assert_eq!(hinted("B: bool =mu C; /* \\/ A"), "");
    check_no("Swap", "A s.t. A$0: bool =nu true; B: bool =nu A /\\");
    check_no("Unfold", "A s.t. A: bool =nu $0B 1; B (n: int): bool =nu n > m;");
    check_no("Unfold", "A s.t. A: bool =nu $0B; B: bool =nu not (A);");
    check_no("Unfold", "A s.t. A: bool =nu $0B; B: bool =nu not (C); C: bool =mu C;");
    check_no("Minimise", "A s.t. A$0: bool =nu B; B: bool =mu C; C: bool =nu D;");
}

#[test]
fn an_occurrence_without_effect_closes_no_loop() {
    let others = (0..9).map(|n| format!(" /\\ n != {n}")).collect::<String>();
    for (body, is_irrelevant) in [
        ("false /\\ X n".to_owned(), true),
        ("n > 0 /\\ (n > 0 \\/ X n)".to_owned(), true),
        (format!("(z > 0 \\/ not (z > 0) \\/ _X n \\/ X n){others}").replace("_X n", "z = 1"), true),
        ("exists (k: int). k > n \\/ k > n /\\ X k".to_owned(), true),
        ("n > 0 /\\ (forall (n: int). n > 0 \\/ X n)".to_owned(), false),
        (format!("(n > 0 \\/ X n) /\\ (n > 0 \\/ n > 1){others}"), false),
    ] {
        let text = format!("true s.t. X (n: int): bool =nu forall (z: int). {body};");
        let hints = open(&text).diagnostics();
        assert_eq!(hints.iter().any(|hint| hint.code == Code::IrrelevantSign), is_irrelevant, "{body}");
    }
}

#[test]
fn unfolding_captures_nothing() {
    check(
        "Unfold",
        "X 0 s.t.\nX (k: int): bool =nu k > 0 /\\ $0Y (k /* why */ + 1) k \\/ (forall (Z: int). Y Z (-Z));\n\
         Y (a: int) (b: int): bool =mu exists (k: int). 2*a =b - k /\\ Z a;\nZ (n: int): bool =mu true;",
        expect![[r#"
            Unfold Y in the equation of X (Theorem 4.3, unfold)
            X 0 s.t.
            X (k: int): bool =nu k > 0 /\ /* why */ (exists (k_1: int). 2*(k + 1) =k - k_1 /\ Z (k + 1)) \/ (forall (Z_1: int). exists (k_1: int). 2*Z_1 =-Z_1 - k_1 /\ Z Z_1);
            Y (a: int) (b: int): bool =mu exists (k: int). 2*a =b - k /\ Z a;
            Z (n: int): bool =mu true;"#]],
    );
    assert!(apply("Eliminate", "A s.t. A$0: bool =mu A () \\/ A;").ends_with("=mu false \\/ false;"));
    let glued = apply(
        "Unfold",
        "true s.t. X (mu1: int): bool =nu $0Y mu1 (3)and true; Y (a: int) (b: int): bool =nu 0=a /\\ Y 2b;",
    );
    assert!(glued.contains("=nu 0= mu1 /\\ Y 2 3 and true;"), "{glued}");
}

#[test]
fn equations_move_with_their_comments() {
    check(
        "Swap",
        "A s.t. A$0: bool =nu true; /* a */ C: bool =mu C;\n// above\n/* too */ B: bool =mu B; // beside\n",
        expect![[r#"
            Swap A with the next equation, C (Theorem 6.9, swaploop)
            A s.t. C: bool =mu C; A: bool =nu true; /* a */
            // above
            /* too */ B: bool =mu B; // beside
        "#]],
    );
    check(
        "Minimise",
        "A s.t. A$0: bool =mu A; B: bool =nu B; D: bool =mu B;\n// c\nC: bool =mu C; // d",
        expect![[r#"
            Minimise alternations: 3 blocks to 2 (Theorems 6.7, signloop, and 6.9, swaploop)
            A s.t. A: bool =mu A; D: bool =mu B; 
            // c
            C: bool =mu C; // d
            B: bool =nu B;"#]],
    );
    check(
        "Substitute",
        "A s.t. A$0: bool =nu A // why\n /\\ A;",
        expect![[r#"
        Substitute the solution of A, true (Theorem 4.4, partial)
        A s.t. A: bool =nu // why
        true;"#]],
    );
}

#[test]
fn names_are_found_and_renamed_by_scope() {
    let text =
        "X n s.t. X (n: int): bool =nu 0=n /\\ (forall (n: int). X n) /\\ (exists (k: int). k > $0n); Y: bool =nu Y;";
    let (analysis, cursor) = fixture(text);
    let references = analysis.references(cursor.start());
    expect![[r#"X n s.t. X («n»: int): bool =nu 0=«n» /\ (forall (n: int). X n) /\ (exists (k: int). k > «n»); Y: bool =nu Y;"#]].assert_eq(&marked(&analysis, references.iter().map(|reference| reference.range)));
    assert_eq!(analysis.definition(cursor.start()), Some(references[0].range));
    let renamed = |offset, new: &str| match analysis.rename(offset, new) {
        Ok(edits) => apply_edits(&text_of(&analysis), &edits) + "\n",
        Err(reason) => reason + "\n",
    };
    let locals = ["mu1", "k", "X", "div", "a b"].map(|new| renamed(cursor.start(), new));
    let predicates = ["Z#", "Y", "n"].map(|new| renamed(0.into(), new));
    expect![[r#"
        X n s.t. X (mu1: int): bool =nu 0= mu1 /\ (forall (n: int). X n) /\ (exists (k: int). k > mu1); Y: bool =nu Y;
        `k` would capture another name, or be captured by one
        X n s.t. X (X: int): bool =nu 0=X /\ (forall (n: int). X n) /\ (exists (k: int). k > X); Y: bool =nu Y;
        `div` is not a name: it is a keyword, or has other characters than letters, digits, `_`, `'`, `#` and `@`
        `a b` is not a name: it is a keyword, or has other characters than letters, digits, `_`, `'`, `#` and `@`
        Z# n s.t. Z# (n: int): bool =nu 0=n /\ (forall (n: int). Z# n) /\ (exists (k: int). k > n); Y: bool =nu Y;
        `Y` would clash: `Y` has an equation already
        `n` would clash: expected a term, found the predicate `n`; is an operator missing?
    "#]]
    .assert_eq(&(locals.concat() + &predicates.concat()));
    let (damaged, _) = fixture("X s.t. X: bool =nu true; Y: bool =nu true; /\\ X;");
    assert!(damaged.rename(0.into(), "Z").unwrap_err().contains("syntax error"));
}

#[test]
fn shows_colours_hints_and_help() {
    let text = "X 0 1 2 3 s.t. /* a\nb */\nX (a: int) (b: int) (c: int) (d: int): bool =nu not (a > 1) \\/ (exists (k: int). X a c $0b k);\nY: bool =mu Y;";
    let (analysis, cursor) = fixture(text);
    let (text, all) = (text_of(&analysis), span(0..text.len() - 2));
    let colours =
        analysis.highlights(all).into_iter().map(|colour| format!("{} {:?}", &text[colour.range], colour.kind));
    let mut seen = std::collections::BTreeSet::new();
    expect![[r#"X Predicate, 0 Number, 1 Number, 2 Number, 3 Number, s.t. Keyword, /* a Comment, b */ Comment, a Parameter, int Sort, b Parameter, c Parameter, d Parameter, bool Sort, =nu Keyword, not Keyword, \/ Operator, exists Keyword, k Variable, Y Predicate, =mu Keyword"#]].assert_eq(&colours.filter(|colour| seen.insert(colour.clone())).collect::<Vec<_>>().join(", "));
    let hints =
        analysis.inlay_hints(all).into_iter().map(|hint| Edit::insert(hint.offset, format!("«{}»", hint.label)));
    expect![[r#"
        X «a:»0 «b:»1 «c:»2 «d:»3«⇒ true» s.t. /* a
        b */
        X (a: int) (b: int) (c: int) (d: int): bool =nu not (a > 1) \/ (exists (k: int). X a «b:»c «c:»b «d:»k);
        Y: bool =mu Y;«⇒ false»"#]]
    .assert_eq(&apply_edits(&text, &hints.collect::<Vec<_>>()));
    let help = analysis.signature_help(cursor.start()).unwrap();
    assert_eq!(&help.signatures[0].label[help.signatures[0].parameters[help.active_parameter]], "(c: int)");
    let labels: Vec<String> = analysis.completions(cursor.start()).items.into_iter().map(|item| item.label).collect();
    assert_eq!(labels[..7], ["k", "d", "c", "b", "a", "X", "Y"]);
    assert_eq!(analysis.folds().iter().map(|fold| &text[fold.range]).collect::<Vec<_>>(), ["/* a\nb */"]);
    assert_eq!(analysis.hover(0.into()).unwrap().notes, ["The value of the query is true."]);
    assert!(analysis.diagnostics().iter().any(|hint| hint.message == "the query never reaches `Y`"));
}

#[test]
fn an_explanation_points_at_the_operands() {
    let text =
        "not (Y) /\\ X 1 s.t. X (n: int): bool =nu X n /\\ (n > 0 => X (n - 1)) /\\ (n = 0 => Y); Y: bool =mu Y;";
    let analysis = open(text);
    let (_, why) = analysis.solver(None).unwrap().explain(&Budget::UNLIMITED, &Control::NONE).unwrap().result;
    expect![[r#"not (Y) /\ «X» 1 s.t. X (n: int): bool =nu X n /\ (n > 0 => «X» (n - 1)) /\ (n = 0 => «Y»); Y: bool =mu «Y»;"#]].assert_eq(&marked(&analysis, why.steps.iter().filter_map(|step| step.operand)));
}

#[test]
fn what_z3_finds_is_in_the_notation_of_the_file() {
    let Some(z3) = fes_testing::tool("z3").map(fes_solve::Z3::new) else { return };
    let text = "forall (n: int). n < 0 => not (Down# n) s.t.\n\
                Down# (tau: int): bool =mu tau = 0 \\/ tau != 0 /\\ Down# (tau - 1);\n\
                Gap (a: int) (b: bool): bool =nu b /\\ a != 3 /\\ Gap (a + 1) b;";
    let (analysis, cursor) = fixture(&text.replace("Gap (a: ", "Gap$0 (a: "));
    let (solver, budget) = (analysis.solver(None).unwrap(), Budget { states: 1_000, ..Budget::UNLIMITED });
    assert!(solver.annotate_further(&budget, &z3));
    let hints: Vec<String> = analysis.inlay_hints(span(0..text.len())).into_iter().map(|hint| hint.label).collect();
    expect![[r#"
        ⇒ true
        Down#(tau) ⇒ tau >= 0
        Gap(a, b) ⇒ b = tt /\ a >= 4"#]]
    .assert_eq(&hints.join("\n"));
    let actions = analysis.actions(cursor, &ActionOptions::new(false));
    let substitute = actions.iter().find(|action| action.title.starts_with("Substitute")).unwrap();
    expect![[r#"Gap (a: int) (b: bool): bool =nu b = tt /\ a >= 4;"#]]
        .assert_eq(apply_edits(text, &analysis.edits(substitute)).lines().last().unwrap());
    let (_, why) = solver.explain(&budget, &Control { z3: Some(&z3), ..Control::NONE }).unwrap().result;
    expect![[r#"
          1. line 0:31  not Down#(tau) is true where tau < 0: that is an invariant, which every step keeps
        So the query is true. Z3 has checked each step.
    "#]]
    .assert_eq(&why.text(|range| (0, range.start().into())));
}

#[test]
fn a_closed_form_is_substituted_with_its_datatypes() {
    let Some(z3) = fes_testing::tool("z3").map(fes_solve::Z3::new) else { return };
    let text = "(declare-datatype Box (none (box (min Int) (on Bool)))) P none 0 s.t.\n\
                P$0 (b: Box) (n: int): bool =mu is_box b /\\ on b = tt /\\ min b = n \\/ P b (n + 1) /\\ n rem 1 = 0;";
    let (analysis, cursor) = fixture(text);
    let (solver, budget) = (analysis.solver(None).unwrap(), Budget { states: 1_000, ..Budget::UNLIMITED });
    solver.annotate(&budget);
    assert!(solver.annotate_further(&budget, &z3));
    let actions = analysis.actions(cursor, &ActionOptions::new(false));
    let substitute = actions.iter().find(|action| action.title.starts_with("Substitute")).unwrap();
    expect![[r#"P (b: Box) (n: int): bool =mu is_box b /\ on b = tt /\ min b >= n;"#]]
        .assert_eq(apply_edits(&text_of(&analysis), &analysis.edits(substitute)).lines().last().unwrap());
}

#[test]
fn edits_pass_the_gate_whatever_becomes_of_a_division() {
    let divided = "Y (a: int) (b: int): bool =mu a / b = a rem b;";
    assert!(apply("Unfold", &format!("X s.t. X: bool =nu $0Y 1 2; {divided}")).contains("=nu 1 / 2 = 1 rem 2;"));
    assert!(apply("Substitute", "X s.t. X$0: bool =nu 3 cdiv 2 = 2;").ends_with("=nu true;"));
}

#[test]
fn long_and_deep_formulas_break_nothing() {
    let run = || {
        let system = |body: String| format!("X 1 s.t. X (n: int): bool =nu {body};");
        let nested = |depth: usize| system(format!("{}X n{}", "(".repeat(depth), ")".repeat(depth)));
        assert_eq!(open(&nested(100_000)).errors()[0].code, Code::LimitExceeded);
        assert_eq!(solved(&nested(4_000)), "true");
        assert!(
            open(&nested(4_000))
                .actions(span(4_030..4_030), &ActionOptions::new(false))
                .iter()
                .all(|action| !action.title.contains("Unfold"))
        );
        assert_eq!(solved(&system("X n /\\ ".repeat(20_000) + "n > 1")), "false");
        let digits = "7".repeat(1_000_000);
        assert!(
            convert(&format!("pbes nu X(n: Nat) = X(n); init X({digits});"), Format::Mcrl2, Format::Hes)
                .contains(&digits)
        );
        let halved = system(format!("n{} = 0", " / n".repeat(30)));
        assert!(convert(&halved, Format::Hes, Format::Mcrl2).len() < 100_000);
    };
    std::thread::Builder::new().stack_size(crate::STACK_SIZE).spawn(run).unwrap().join().unwrap();
}
