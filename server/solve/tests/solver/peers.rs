//! Random data terms and rules, against `pbessolve` where mCRL2 is on the PATH.

use crate::{AMPLE, answer, solve_init, symbolic, with_condition};
use fastrand::Rng;
use fes_syntax::Dialect;
use std::io::Write;
use std::process::{Command, Stdio};

pub const SPEC: &str = "sort D = struct d | c(key: Int)?is_c | e(Bool, List(Int));
    map f: Int -> Int; total: List(Int) -> Int; k: Int; ks: List(Int); none: FSet(Int);
    var j: Int; l: List(Int);
    eqn f(j) = j * j - 2; total([]) = 0; total(j |> l) = j + total(l); k = -1; ks = []; none = {};";

/// A grammar with one capital for each sort, whose first production ends the recursion. `0` is any
/// digit and `x` the innermost variable. `y` is a new one, in whose scope `C` and `J` stand for `B`
/// and `I`.
const GRAMMAR: [(char, &str); 8] = [
    (
        'B',
        "I < I ~ I <= I ~ I == I ~ R < R ~ R == R ~ L == L ~ L < L ~ L >= L ~ T == T ~ T < T \
        ~ T >= T ~ S == S ~ S <= S ~ S < S ~ G == G ~ G <= G ~ I in L ~ I in S ~ I in G ~ B && B \
        ~ B || B ~ B => B ~ !B ~ B == B ~ B < B ~ is_c(T) ~ I in !S ~ I in { y: Int | C } - S \
        ~ forall y: Int. -0 < y && y < 0 => C ~ exists y: Int. C && y < 0 && -0 <= y \
        ~ exists y: Nat. y <= 0 && C ~ exists y: Int. y == I && C ~ forall y: Int. y in L => C \
        ~ f[I -> I] == f[I -> I]",
    ),
    (
        'I',
        "A ~ A ~ I + I ~ I - I ~ I * I ~ -I ~ I div (0 + 1) ~ I mod (0 + 1) - 0 ~ min(I, I) \
        ~ max(I, I) ~ abs(I) - 0 ~ pred(I) ~ exp(I, 0) ~ #L - 0 ~ #S - 0 ~ #G - 0 ~ f(I) \
        ~ count(I, G) - 0 ~ total(L) ~ floor(R) ~ ceil(R) ~ round(R) ~ head(L <| I) \
        ~ rhead(I |> L) ~ pick(S + {I}) ~ if(B, I, I) ~ f[I -> I](I) ~ (lambda y: Int. J)(I) \
        ~ J whr y = I end ~ sqrt(abs(I)) - 0 ~ key(c(I))",
    ),
    ('A', "x - 0 + 0"),
    ('R', "A / (0 + 1) ~ R + R ~ R - R ~ R * R ~ min(R, R) ~ abs(R) ~ exp(R, 0)"),
    ('L', "[A] ~ ks ~ [I, I] ~ I |> L ~ L <| I ~ L ++ L ~ tail(L <| I) ~ rtail(I |> L)"),
    ('T', "c(A) ~ d ~ c(I) ~ e(B, L) ~ if(B, T, T)"),
    ('S', "{A} ~ none ~ {I, I, I} ~ S + S ~ S - S ~ S * S"),
    ('G', "{A: 0} ~ {I: 0, I: 0} ~ G + G ~ G - G ~ G * G"),
];

pub fn generate(random: &mut Rng, sort: char, depth: u32, variable: &str) -> String {
    let (_, productions) = GRAMMAR.iter().find(|(name, _)| *name == sort).unwrap();
    let productions: Vec<&str> = productions.split(" ~ ").collect();
    let chosen = productions[if depth == 0 { 0 } else { random.usize(..productions.len()) }];
    let (fresh, depth) = (format!("y{depth}"), depth.saturating_sub(1));
    let mut text = String::new();
    for token in chosen.split_inclusive(|letter: char| !letter.is_alphanumeric()) {
        let (word, rest) = token.split_at(token.trim_end_matches(|c: char| !c.is_alphanumeric()).len());
        text += &match word.as_bytes() {
            b"0" => random.u8(..5).to_string(),
            b"x" => variable.into(),
            b"y" => fresh.clone(),
            b"C" => generate(random, 'B', depth, &fresh),
            b"J" => generate(random, 'I', depth, &fresh),
            &[sort @ b'A'..=b'Z'] => generate(random, sort.into(), depth, variable),
            _ => word.into(),
        };
        text += rest;
    }
    format!("({text})")
}

fn pipe(program: &str, input: &[u8]) -> Option<Vec<u8>> {
    let mut command = Command::new(program);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
    let mut child = command.spawn().ok()?;
    child.stdin.take()?.write_all(input).ok()?;
    let output = child.wait_with_output().ok()?;
    output.status.success().then_some(output.stdout)
}

fn pbessolve(spec: &str, condition: &str) -> Option<bool> {
    let compiled = pipe("txt2pbes", with_condition(spec, condition).as_bytes())?;
    String::from_utf8(pipe("pbessolve", &compiled)?).ok()?.trim().parse().ok()
}

/// How many of `claims` mCRL2 confirms. It may fail to decide some, but must refute none.
fn confirmed(spec: &str, claims: &[String]) -> usize {
    match (pbessolve(spec, &claims.join(" && ")), claims) {
        (Some(true), _) => claims.len(),
        (Some(false), [claim]) => panic!("mCRL2 refutes {claim}\nwith {spec}"),
        (None, [_]) => 0,
        _ => claims.chunks(claims.len().div_ceil(2)).map(|half| confirmed(spec, half)).sum(),
    }
}

fn has_mcrl2() -> bool {
    ["txt2pbes", "pbessolve"].into_iter().all(|name| fes_testing::tool(name).is_some())
}

#[test]
fn random_conditions_mean_the_same_as_in_mcrl2() {
    if !has_mcrl2() {
        return;
    }
    let claim = |seed| {
        let condition = generate(&mut Rng::with_seed(seed), 'B', 4, "k");
        let system = fes_data::check_text(&with_condition(SPEC, &condition), Dialect::Mcrl2);
        let value = solve_init(&system.expect(&condition), &AMPLE).expect(&condition);
        if value { condition } else { format!("!{condition}") }
    };
    let claims: Vec<String> = (0..200).map(claim).collect();
    assert!(claims.chunks(20).map(|some| confirmed(SPEC, some)).sum::<usize>() > claims.len() * 9 / 10);
}

/// Overlapping rules for `f: Nat # Nat # Nat -> Nat`, each of which gives its own number. One matches anything.
fn random_rules(random: &mut Rng) -> String {
    let count = random.usize(3..7);
    let total = random.usize(..count);
    let mut rules = String::new();
    for number in 0..count {
        let mut patterns = ["x", "y", "z"];
        for pattern in &mut patterns {
            if number != total && random.usize(..3) == 0 {
                *pattern = random.choice(["0", "1", "0", "1", "x", "y", "p", "w + 1"]).unwrap();
            }
        }
        let variables: Vec<&str> = patterns.into_iter().filter(|pattern| ["x", "y", "z"].contains(pattern)).collect();
        let mut result = number.to_string();
        for variable in &variables {
            let uses = ["", " + 0 * V", " + 0 * V * V", " + 0 * V * V", " + (0 whr V = 0 end) * V"];
            result += &random.choice(uses).unwrap().replace('V', variable);
        }
        if number != total
            && random.usize(..3) == 0
            && let Some(variable) = random.choice(variables)
        {
            rules += &format!("{variable} < 1 -> ");
        }
        rules += &format!("f({}) = {};\n", patterns.join(", "), result);
    }
    format!("map f: Nat # Nat # Nat -> Nat; var x, y, z, w: Nat; p: Pos;\neqn {rules}")
}

#[test]
fn random_rules_are_tried_in_the_order_of_mcrl2() {
    if !has_mcrl2() {
        return;
    }
    for seed in 0..120 {
        let spec = random_rules(&mut Rng::with_seed(seed));
        let claim = |bits: usize| {
            let call = format!("f({}, {}, {})", bits & 1, bits >> 1 & 1, bits >> 2);
            let mut claims = (0..7).map(|number| format!("{call} == {number}"));
            claims.find(|claim| answer(&with_condition(&spec, claim)) == "true").expect(&spec)
        };
        let claims: Vec<String> = (0..8).map(claim).collect();
        assert_eq!(confirmed(&spec, &claims), claims.len(), "{spec}");
        symbolic::proves(&spec, &claims.join(" && "));
    }
}
