//! The text of each kind of term.

use super::terms::*;
use crate::to_text;
use expect_test::{Expect, expect};

/// Each expression as the argument of a predicate variable, a line each.
fn check(maps: &[T], exprs: &[T], expected: Expect) {
    let line = |&expr: &T| {
        let text = File { maps: maps.into(), ..File::of(instance("Y", &[expr])) }.text();
        text[text.find("= Y(").unwrap() + 4..text.rfind(");\n").unwrap()].to_owned() + "\n"
    };
    expected.assert_eq(&exprs.iter().map(line).collect::<String>());
}

type Field<'a> = (&'a str, T);

fn structure(constructors: &[(&str, &[Field], &str)]) -> T {
    let constructors = constructors.iter().map(|(constructor, fields, recogniser)| {
        let fields: Vec<T> = fields.iter().map(|field| term("StructProj", &[name(field.0), field.1])).collect();
        term("StructCons", &[name(constructor), list(&fields), name(recogniser)])
    });
    term("SortStruct", &[list(&constructors.collect::<Vec<_>>())])
}

fn as_set(finite: T) -> T {
    op("@set", &[symbol("@false_", "Nat->Bool"), finite], "Set(Nat)")
}

#[test]
fn sections() {
    let (n, tree) = (var("n", "Nat"), sort("Tree"));
    let colour = structure(&[("red", &[], ""), ("black", &[], "")]);
    let trees = structure(&[("leaf", &[], "is_leaf"), ("node", &[("left", tree), ("", colour)], "")]);
    let size = |argument: T| op("size", &[argument], "Nat");
    let file = File {
        sorts: vec![sort("D")],
        aliases: vec![term("SortRef", &[tree, trees]), term("SortRef", &[sort("Size"), sort("Nat")])],
        constructors: vec![symbol("d", "D"), symbol("e", "D")],
        maps: vec![symbol("size", "Tree->Size"), symbol("size", "Tree->Nat"), symbol("f", "Nat->D->Bool")],
        rules: vec![
            rule(&[], size(symbol("leaf", "Tree")), nat(0)),
            term(
                "DataEqn",
                &[list(&[n]), op(">", &[n, nat(1)], "Bool"), op("f", &[n], "D->Bool"), var("g", "D->Bool")],
            ),
        ],
        globals: vec![var("g", "D->Bool")],
        ..File::of(instance("Y", &[nat(1), nat(2), symbol("d", "D")]))
    };
    let body = term("PBESImp", &[op("is_leaf", &[symbol("leaf", "Tree")], "Bool"), instance("X", &[])]);
    expect![[r#"
        sort D;
             Tree = struct leaf?is_leaf | node(left: Tree, Struct);
             Size = Nat;
             Struct = struct red | black;

        cons d, e: D;

        map  size: Tree -> Size;
             f: Nat -> D -> Bool;

        eqn  size(leaf) = 0;

        var  n: Nat;
        eqn  n > 1 -> f(n) = g;

        glob g: D -> Bool;

        pbes nu X = Y(1, 2, d);
             nu Y(m, n: Nat, x: D) = val(is_leaf(leaf)) => X;

        init X;
    "#]]
    .assert_eq(&file.with("Y", &[var("m", "Nat"), n, var("x", "D")], body).text());
}

#[test]
fn a_bes_of_the_earlier_versions() {
    let [x, y] = ["X@0", "Y"].map(|variable| term("BooleanVariable", &[name(variable)]));
    for version in [0x8306, 0x8307] {
        let mut writer = Writer::new(version);
        writer.put(name("boolean_equation_system"));
        writer.put(x);
        writer.count(2);
        let formula = term("BooleanAnd", &[term("BooleanOr", &[x, y]), name("BooleanTrue")]);
        [name("Mu"), x, formula, name("Nu"), y, name("BooleanFalse")].into_iter().for_each(|term| writer.put(term));
        let text = to_text(&writer.finish(), 1000).unwrap();
        assert_eq!(text, "pbes mu X_0 = (X_0 || Y) && true;\n     nu Y = false;\n\ninit X_0;\n");
    }
}

#[test]
fn version_8306_has_the_same_text() {
    for file in (0..50).map(|seed| super::random::file(seed, 3)) {
        assert_eq!(to_text(&file.bytes_as(0x8306, "boolean"), 1 << 28).unwrap(), file.text());
    }
}

#[test]
fn a_real_system_with_the_marker_of_a_boolean_one() {
    let x = instance("X", &[]);
    for (formula, keyword) in [
        (term("PRESPlus", &[x, x]), "pres"),
        (term("PRESOr", &[x, truth(true)]), "pres"),
        (op("@cReal", &[int(2), pos(3)], "Real"), "pres"),
        (nat(1), "pres"),
        (term("PBESOr", &[x, truth(true)]), "pbes"),
        (truth(true), "pbes"),
        (x, "pbes"),
    ] {
        let text = File::of(x).with("Y", &[], formula).text();
        assert!(text.starts_with(keyword), "{text}");
    }
}

#[test]
fn numbers_of_both_kinds() {
    let double = |bit: bool, high: T| op("@cDub", &[truth(bit), high], "Pos");
    let six = double(false, double(true, symbol("@c1", "Pos")));
    let exprs = [
        six,
        op("@cInt", &[op("@cNat", &[six], "Nat")], "Int"),
        symbol("@c0", "Nat"),
        (0..70).fold(symbol("@c1", "Pos"), |high, _| double(false, high)),
        pos(u64::MAX),
        op("@concat_digit", &[nat(1), word(5)], "Nat"),
        op("@cNeg", &[pos(3)], "Int"),
        op("@cReal", &[op("@cNeg", &[pos(3)], "Int"), pos(4)], "Real"),
        op("@cReal", &[int(2), pos(1)], "Real"),
        symbol("12", "Int"),
    ];
    check(
        &[],
        &exprs,
        expect![[r#"
        6
        6
        0
        1180591620717411303424
        18446744073709551615
        18446744073709551621
        -3
        -3 / 4
        2
        12
    "#]],
    );
}

#[test]
fn what_the_rewriter_leaves_of_arithmetic() {
    let (n, p, b) = (var("n", "Nat"), var("p", "Pos"), var("b", "Bool"));
    let division = op("@gdivmod", &[op("@divmod", &[pos(1), p], "@NatPair"), truth(true), p], "@NatPair");
    let exprs = [
        op("@succ_nat", &[n], "Nat"),
        op("@monus", &[n, nat(2)], "Nat"),
        op("@pospred", &[p], "Pos"),
        op("@equals_zero", &[n], "Bool"),
        op("@cDub", &[b, p], "Pos"),
        op("@addc", &[b, p, p], "Pos"),
        op("@last", &[division], "Nat"),
        op("@redfracwhr", &[n, int(1), nat(2)], "Real"),
    ];
    check(
        &[],
        &exprs,
        expect![[r#"
        succ(n)
        max(0, n - 2)
        max(1, pred(p))
        n == 0
        2 * p + if(b, 1, 0)
        p + p + if(b, 1, 0)
        3 mod p
        1 + 2 / n
    "#]],
    );
}

#[test]
fn containers_and_functions() {
    let (n, s, b, f) = (var("n", "Nat"), var("s", "FSet(Nat)"), var("b", "FBag(Nat)"), var("f", "Nat->Nat"));
    let small = binder("Lambda", n, op("<", &[n, nat(3)], "Bool"));
    let (no_set, no_bag) = (symbol("{}", "FSet(Nat)"), symbol("{:}", "FBag(Nat)"));
    let exprs = [
        enumeration(&[nat(1), n], "List(Nat)"),
        op("|>", &[nat(1), var("l", "List(Nat)")], "List(Nat)"),
        op("@ListEnum", &[nat(1), nat(2)], "List(Nat)"),
        as_set(op("@fset_cons", &[nat(1), op("@fset_cons", &[nat(2), no_set], "FSet(Nat)")], "FSet(Nat)")),
        op("@fset_insert", &[n, s], "FSet(Nat)"),
        op("@set", &[small, no_set], "Set(Nat)"),
        op("@set", &[op("@not_", &[small], "Nat->Bool"), no_set], "Set(Nat)"),
        op("@set", &[small, s], "Set(Nat)"),
        op("@set", &[symbol("@true_", "Nat->Bool"), s], "Set(Nat)"),
        op("@bag", &[symbol("@zero_", "Nat->Nat"), op("@fbag_cons", &[n, pos(2), no_bag], "FBag(Nat)")], "Bag(Nat)"),
        op("@bag", &[f, b], "Bag(Nat)"),
        op("@func_update_stable", &[op("@func_update", &[f, nat(1), n], "Nat->Nat"), n, nat(2)], "Nat->Nat"),
        symbol("succ", "Nat->Pos"),
    ];
    check(
        &[],
        &exprs,
        expect![[r#"
            [1, n]
            1 |> l
            [1, 2]
            {1, 2}
            {n} + s
            {n: Nat | n < 3}
            {n: Nat | !(n < 3)}
            {n: Nat | n < 3} - s + ((lambda it: Set(Nat). it)(s) - {n: Nat | n < 3})
            !(lambda it: Set(Nat). it)(s)
            {n: 2}
            {x: Nat | if(count(x, b) == 0, f(x), if(f(x) == count(x, b), 0, count(x, b)))}
            f[1 -> n][n -> 2]
            lambda x: Nat. succ(x)
        "#]],
    );
}

#[test]
fn conversions_stay_where_they_decide() {
    let maps = [
        symbol("one", "Int->Bool"),
        symbol("f", "Nat->Pos"),
        symbol("f", "Int->Nat"),
        symbol("g", "List(Nat)->Bool"),
        symbol("g", "List(Bool)->Bool"),
        symbol("h", "FSet(Nat)->Bool"),
        symbol("h", "Set(Nat)->Bool"),
    ];
    let (n, i) = (var("n", "Nat"), var("i", "Int"));
    let widened = op("@cInt", &[n], "Int");
    let exprs = [
        op("one", &[widened], "Bool"),
        op("+", &[widened, int(1)], "Int"),
        op("f", &[widened], "Nat"),
        op("f", &[i], "Nat"),
        op("f", &[nat(1)], "Pos"),
        op("Pos2Nat", &[op("f", &[n], "Pos")], "Nat"),
        op("@cInt", &[op("head", &[var("l", "List(Nat)")], "Nat")], "Int"),
        op("g", &[enumeration(&[nat(1)], "List(Nat)")], "Bool"),
        op("g", &[symbol("[]", "List(Bool)")], "Bool"),
        op("h", &[as_set(enumeration(&[nat(0)], "FSet(Nat)"))], "Bool"),
        op("==", &[symbol("[]", "List(Nat)"), var("l", "List(Nat)")], "Bool"),
        term("Whr", &[op("f", &[i], "Nat"), list(&[term("DataVarIdInit", &[i, int(1)])])]),
    ];
    check(
        &maps,
        &exprs,
        expect![[r#"
        one(n)
        n + 1
        f(Nat2Int(n))
        f(i)
        f(Pos2Nat(1))
        Pos2Nat(f(n))
        Nat2Int(head(l))
        g([1])
        g((lambda it: List(Bool). it)([]))
        h((lambda it: Set(Nat). it)({0}))
        [] == l
        f(i) whr i = Pos2Int(1) end
    "#]],
    );
}

#[test]
fn overloads_that_no_text_tells_apart_are_renamed() {
    let file = File {
        maps: ["Nat->Bool", "Int->Bool", "Nat->Nat"].map(|of| symbol("f", of)).into(),
        rules: vec![rule(&[], op("f", &[int(1)], "Bool"), op("f", &[op("f", &[nat(0)], "Nat")], "Bool"))],
        ..File::of(truth(true))
    };
    expect![[r#"
        map  f: Nat -> Bool;
             f_1: Int -> Bool;
             f_2: Nat -> Nat;

        eqn  f_1(1) = f(f_2(0));

        pbes nu X = true;

        init X;
    "#]]
    .assert_eq(&file.text());
}

#[test]
fn names_that_a_text_cannot_have() {
    let (number, flag) = (var("d", "Nat"), var("d", "Bool"));
    let forall = |variable: T, body: T| term("PBESForall", &[list(&[variable]), body]);
    let both = forall(number, forall(flag, instance("X@1", &[number, flag])));
    let apart = term("PBESAnd", &[forall(var("e", "Nat"), truth(true)), forall(var("e", "Bool"), var("e", "Bool"))]);
    let parameters = ["@x", "x", "sup", "size", "pick", "d_1"].map(|variable| var(variable, "Pos"));
    let maps = vec![symbol("size", "Nat"), symbol("count", "Nat->Nat")];
    let file = File { maps, ..File::of(both) }.with("X@1", &[var("n", "Nat"), var("n", "Bool")], apart);
    expect![[r#"
        map  size: Nat;
             count_1: Nat -> Nat;

        pbes nu X = forall d: Nat. forall d_2: Bool. X_1(d, d_2);
             nu X_1(n: Nat, n_1: Bool) = (forall e: Nat. true) && (forall e: Bool. val(e));
             nu init_1(x_1, x, sup_1, size_1, pick_1, d_1: Pos) = init_1(x_1, x, sup_1, size_1, pick_1, d_1);

        init X;
    "#]]
    .assert_eq(&file.with("init", &parameters, instance("init", &parameters)).text());
}

#[test]
fn brackets() {
    let (n, p, b) = (var("n", "Nat"), var("p", "Pos"), var("b", "Bool"));
    let minus = |left: T, right: T| op("-", &[left, right], "Int");
    let exprs = [
        minus(minus(n, n), minus(n, n)),
        op("div", &[n, op("*", &[p, p], "Pos")], "Nat"),
        op("*", &[op("div", &[n, p], "Nat"), op("#", &[var("l", "List(Nat)")], "Nat")], "Nat"),
        op("=>", &[op("=>", &[b, b], "Bool"), op("&&", &[op("&&", &[b, b], "Bool"), b], "Bool")], "Bool"),
        op("||", &[binder("Exists", b, b), op("!", &[op("==", &[n, n], "Bool")], "Bool")], "Bool"),
        apply(binder("Lambda", n, b), &[nat(1)]),
    ];
    check(
        &[],
        &exprs,
        expect![[r#"
        n - n - (n - n)
        n div (p * p)
        (n div p) * (#l)
        (b => b) => b && b && b
        (exists b: Bool. b) || !(n == n)
        (lambda n: Nat. b)(1)
    "#]],
    );
}

#[test]
fn real_formulas() {
    let (x, r) = (instance("X", &[]), var("r", "Real"));
    let sum = term("PRESSum", &[list(&[var("b", "Bool")]), term("PRESPlus", &[x, var("b", "Bool")])]);
    let formulas = [
        term("PRESConstantMultiply", &[r, r]),
        term("PRESConstantMultiplyAlt", &[r, r]),
        term("PRESConstantMultiply", &[r, term("PRESConstantMultiplyAlt", &[term("PRESMinus", &[x]), r])]),
        term("PRESOr", &[term("PRESPlus", &[sum, x]), truth(false)]),
        term("PRESCondSm", &[term("PRESEqInf", &[x]), x, term("PRESImp", &[r, x])]),
    ];
    let file = File { is_real: true, globals: vec![r], ..File::of(x) };
    let file = (0..).zip(formulas).fold(file, |file, (index, formula)| file.with(&format!("Y{index}"), &[], formula));
    expect![[r#"
        % Beware: txt2pres of mCRL2 202607 reads `sum` as `sup`.

        glob r: Real;

        pres nu X = X;
             nu Y0 = val(r) * (val(r));
             nu Y1 = (val(r)) * val(r);
             nu Y2 = val(r) * ((-X) * val(r));
             nu Y3 = ((sum b: Bool. X + val(b)) + X) || false;
             nu Y4 = condsm(eqinf(X), X, val(r) => X);

        init X;
    "#]]
    .assert_eq(&file.text());
}
