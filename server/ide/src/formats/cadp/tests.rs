use crate::testing::{check, check_no, fixture, marked, text_of};
use crate::{Budget, Code, Control, Document, Edit, Format, Refusal, apply_edits, span};
use expect_test::expect;

fn problems(text: &str) -> String {
    let lines = Document::new(text, Format::Cadp).analysis().errors().into_iter().map(|problem| {
        let fixed = problem.fixes.iter().map(|fix| format!("    fixed: {}\n", apply_edits(text, &fix.edits)));
        let related = problem.related.iter().map(|(range, note)| format!("    «{}» {note}\n", &text[*range]));
        let more: String = fixed.chain(related).collect();
        format!("  «{}» {}: {}\n{more}", &text[problem.range], problem.code.name(), problem.message)
    });
    format!("{text}\n{}", lines.collect::<String>())
}

fn convert(text: &str, to: Format) -> String {
    match fixture(text).0.convert(to, None, &Budget::UNLIMITED, &Control::NONE) {
        Ok(converted) => converted.notes.iter().fold(converted.result, |text, note| format!("{text}note: {note}\n")),
        Err(Refusal::Unsupported(reason)) => reason + "\n",
        Err(other) => panic!("{other:?}"),
    }
}

#[test]
fn errors_say_what_to_write() {
    let texts = [
        "",
        "block mu B0 is X0 = X0 and X0 or X0 end block",
        "block mu B0 is X0 = X0 && X0; X1 = x0 end block",
        "block mu B0 is X0 = X0 X0 X1 = X1 or X2 = (X0) end block",
        "block mu B0 is X0 = X1 or X0_2 or X0_1 end block block nu B1 is X1 = true end block",
        "block mu B0 is X0 = true X00 = true X1_0 = true end block block nu B0 is end block",
        "block B0 is X0 = true end block block mu is X0 = true end block",
        "block mu B0 mode is X0 = true end block block mu B1 mode 1 unique is X0 = true end block",
        "block mu B0 X0 = true block nu B1 is X0 = true end block nu B2 is X0 = true",
        "block mu B0 is X0 = true end block X1 = true end block",
        "block mu B0 is Y = true X0 = X4294967296 (* end block",
        "block mu B0 is X0 = X0_5 end block block mu B5 is X0 = X0_2 end block block nu B2 is X0 = true X1 = X0_0 end block",
    ];
    expect_test::expect_file!["errors.txt"].assert_eq(&texts.map(problems).concat());
}

#[test]
fn is_told_from_mcrl2_by_its_text() {
    for text in ["\u{FEFF}\n\u{B}block mu", "(* pbes *)", "Block"] {
        assert_eq!((Format::of_file("bes", text), Format::of_text(text)), (Format::Cadp, Format::Cadp));
        assert_eq!(Format::Mcrl2.after_edit(text), Format::Cadp);
    }
    for text in ["", "% block\npbes nu X = X;", "blocked"] {
        assert_eq!(Format::of_file("bes", text), Format::Mcrl2);
    }
    assert_eq!(
        ["bloc mu", "pbes", "% a"].map(|text| Format::Cadp.after_edit(text)),
        [Format::Cadp, Format::Mcrl2, Format::Mcrl2]
    );
    assert_eq!(Format::Paper.after_edit("block"), Format::Paper);
}

#[test]
fn a_sign_belongs_to_its_block() {
    check(
        "Flip",
        "block mu B3 unique mode 2 is X0 = X1 X1 = $0X1 and false end block",
        expect![[r#"
        Flip the sign of block B3 to nu (Theorem 6.7, signloop)
        block nu B3 unique mode 2 is X0 = X1 X1 = X1 and false end block"#]],
    );
    check_no("Flip", "block mu B0 is X0$0 = X1 X1 = X1 end block");
    let (analysis, cursor) = fixture("block m$0u B0 is X0 = X1 (* start *)\nX1 = X2 X2 = X1 end block");
    let hover = analysis.hover(cursor.start()).unwrap();
    expect![[r#"
        X0 in block mu B0
        start
        Solution: false.
        The sign of the block matters: `X1_0` leads the loop `X1_0 → X2_0 → X1_0`."#]]
    .assert_eq(&format!("{}\n{}\n{}", hover.code, hover.comment, hover.notes.join("\n")));
    assert!(analysis.graph().variables.iter().all(|variable| !variable.irrelevant));
}

#[test]
fn an_error_withholds_only_what_it_may_hide() {
    let hinted = |first: &str| {
        let text = format!("{first}\nblock nu B1 is X0 = true X1 = X0 end block");
        let hints = fixture(&text).0.diagnostics().into_iter().filter(|hint| hint.code == Code::IrrelevantSign);
        hints.map(|hint| &text[hint.range]).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(hinted("block mu B0 is X0 = X0_1 end block"), "mu nu");
    for broken in [
        "X0 = X1 end block",
        "X0 = X0_1 or end block",
        "X0 = X0_1",
        "X0 = true end block or X0",
        "X0 = true X0 = true end block",
    ] {
        assert_eq!(hinted(&format!("block mu B0 is {broken}")), "nu", "{broken}");
    }
    assert_eq!(hinted("block mu B0 is X0 = X0_2 X1 = true end block block mu B2 is X0 = X1_0 end block"), "nu");
}

#[test]
fn navigates_colours_and_shows_solutions() {
    let (analysis, cursor) = fixture(
        "block nu B1 is X7 = X7 or X7_1 end block (* c *)\nblock mu B0 is X7 = false\nX0 = X7 or $0X7_1 end block",
    );
    let (text, references) = (text_of(&analysis), analysis.references(cursor.start()));
    expect![[r#"
        block nu B1 is «X7» = «X7» or «X7_1» end block (* c *)
        block mu B0 is X7 = false
        X0 = X7 or «X7_1» end block"#]]
    .assert_eq(&marked(&analysis, references.iter().map(|reference| reference.range)));
    assert_eq!(analysis.definition(cursor.start()), Some(references[0].range));
    assert_eq!(analysis.hover(cursor.start()).unwrap().notes, ["Solution: true."]);
    let all = span(0..text.len());
    let hints =
        analysis.inlay_hints(all).into_iter().map(|hint| Edit::insert(hint.offset, format!("«{}»", hint.label)));
    expect![[r#"
        block nu B1 is X7 = X7 or X7_1«⇒ true» end block (* c *)
        block mu B0 is X7 = false
        X0 = X7 or X7_1«⇒ true» end block"#]]
    .assert_eq(&apply_edits(&text, &hints.collect::<Vec<_>>()));
    let colours = analysis
        .highlights(span(30..45))
        .into_iter()
        .map(|colour| format!("{} {:?}", &text[colour.range], colour.kind));
    expect!["X7 Predicate, X7 Predicate, or Keyword, X7_1 Predicate, end Keyword, block Keyword, (* c *) Comment"]
        .assert_eq(&colours.collect::<Vec<_>>().join(", "));
    let names: Vec<String> = analysis.outline("", 10).into_iter().map(|entry| entry.name).collect();
    assert_eq!(names, ["B1", "B0", "X7_1", "X7_0", "X0_0"]);
    assert_eq!(["X7_1", "B0", "X0", "X1"].map(|name| analysis.variable_named(name)), [Some(0), Some(1), Some(2), None]);
    assert_eq!(analysis.folds().len(), 1);
}

#[test]
fn says_so_if_there_is_no_main_variable() {
    let solver = fixture("block nu B2 is X5 = X5 end block").0.solver(None).unwrap();
    let answer = solver.solve(&Budget::UNLIMITED, &Control::NONE).unwrap();
    assert_eq!((answer.result.as_bool(), answer.notes[0].contains("`X5_2`")), (Some(true), true));
    assert!(fixture("block nu B0 is end block").0.solver(None).is_err());
}

#[test]
fn converts_in_both_directions() {
    let cases = [
        (
            "(* heading *)\nblock mu B1 is X0 = X0 (* beside *)\nend block\n(* two\nlines *)\nblock nu B0 is X0 = X0_1 or true end block",
            Format::Mcrl2,
        ),
        ("% heading *)\npbes mu Y = Y || Z; % beside\nnu X = (X || Y) && Y;\n% above\nnu Z = Y; init X;", Format::Cadp),
        (
            "pbes nu X(n: Nat) = X((n + 1) mod 2) && Y(n); mu Y(n: Nat) = val(n == 1) || Y(n + 1); init X(0);",
            Format::Cadp,
        ),
        ("nu X = X && (X || Y); mu Y = X || Y", Format::Cadp),
        ("nu X = X && Y; mu Y = (X && Z) || Z; mu Z = Y", Format::Cadp),
        ("nu A = A; nu X = Y; mu Y = X || Y", Format::Cadp),
        ("3 2 0 3,5; 5 1 1 3,5;", Format::Cadp),
        ("X 1 s.t. X (n: int): bool =nu X (-n); // mirror", Format::Cadp),
    ];
    expect![[r#"
        % heading
        pbes mu X0_1 = X0_1; % beside
             % two
             %lines
             nu X0_0 = X0_1 || true;
        init X0_0;
        --
        (* heading * ) *)
        block mu B0 is
            X0 = X1 (* X *)
            X1 = X1 or X2 (* Y *) (* beside *)
            (* above *)
            X2 = X1 (* Z *)
        end block
        --
        block nu B0 is
            X0 = X1 and X2 (* X(0) *)
            X1 = X0 and X3 (* X(1) *)
            X2 = X3 (* Y(0) *)
            X3 = true (* Y(1) *)
        end block
        --
        block mu B0 is
            X0 = true (* X *)
            X1 = X0 or X1 (* Y *)
        end block
        --
        block nu B0 is
            X0 = X0 and X0_1 (* X *)
        end block

        block mu B1 is
            X0 = X1 (* Y *)
            X1 = X0 (* Z *)
        end block
        --
        block mu B0 is
            X0 = true (* A *)
        end block
        note: What the start does not reach is left out, since it is not alternation-free.
        --
        CADP's format needs an alternation-free system, but `nu 3` leads the loop `3 → 5 → 3`, and within it `mu 5` leads the loop `5 → 5`
        --
        block nu B0 is
            X0 = X1 (* X(1) *) (* mirror *)
            X1 = X0 (* X(-1) *)
        end block
    "#]].assert_eq(&cases.map(|(text, to)| convert(text, to)).join("--\n"));
}
