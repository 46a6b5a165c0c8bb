//! The meaning of each operator, on values that can be worked out by hand.

use crate::check_all;

#[test]
fn fixpoints_are_the_extreme_ones() {
    check_all(
        "mu X = X + val(1); ==> false
        nu X = X + val(-1); ==> true
        mu X = val(0) || (X + val(1)); ==> true
        nu X = val(0) && (X + val(-1)); ==> false
        mu X = val(1/2) * X + val(1); ==> false
        mu X = val(-9) || (val(1/2) * X + val(1)); ==> 2
        nu X = val(9) && (val(1/2) * X + val(1)); ==> 2
        mu X = val(0) || val(2) * X; ==> 0
        mu X = val(1/1000) || val(2) * X; ==> true
        mu X = val(-5) || ((val(1/2) * X + val(1)) && val(3) * X); ==> -5
        mu X = val(0) || ((X + val(1/1000000000000)) && val(1000000000000)); ==> 1000000000000
        nu X = Y && val(7); mu Y = X || val(3); ==> 7
        mu Y = X || val(3); nu X = Y && val(7); ==> 3
        mu X = Y || val(0); nu Y = (val(1/2) * Y + val(1/4) * X + val(1)) && val(9); ==> 4
        mu X = Y || val(0); nu Y = (val(1/2) * Y + val(1/2) * X) && val(9); ==> 0
        mu X = Y || val(0); nu Y = Y && (X + val(1)) && val(9); ==> 9",
    );
}

/// While `Z` rises, the inner pass could make `Y` choose itself, which would lift it to 0.
#[test]
fn a_choice_changes_only_for_a_gain() {
    check_all(
        "mu X = condeq(Z || X, val(-3), Y && Z || val(-1)); mu Y = (X || Y) && val(0); mu Z = (Z + W) || val(2); nu W = (X || W) && val(2); ==> -1",
    );
}

#[test]
fn the_upper_infinity_wins_a_sum() {
    check_all(
        "mu X = true + false; ==> true
        mu X = false + true; ==> true
        mu X = false + val(3); ==> false
        mu X = Y + Z; mu Y = Y; nu Z = Z; ==> true
        mu X = -(Y + Z); mu Y = Y; nu Z = Z; ==> false
        mu X = -Y + -Z; mu Y = Y; nu Z = Z; ==> true
        nu X = -(-X + true); ==> false
        mu X = val(0) * Y; nu Y = Y; ==> 0
        mu X = val(1 < 2) + val(3); ==> true",
    );
}

#[test]
fn tests_and_conditionals() {
    check_all(
        "mu X = eqinf(val(3)) || eqinf(false); ==> false
        mu X = eqinf(true) && eqninf(true) && eqninf(val(-3)); ==> true
        mu X = eqninf(false); ==> false
        mu X = condsm(val(-1), val(1), val(2)); ==> 1
        mu X = condsm(val(0), val(1), val(2)); ==> 2
        mu X = condsm(val(0), val(3), val(2)); ==> 3
        mu X = condeq(val(0), val(1), val(2)); ==> 1
        mu X = condeq(val(0), val(3), val(2)); ==> 2
        mu X = condeq(val(1), val(1), val(2)); ==> 2
        mu X = condsm(X, val(-1) || val(1/2) * X, val(5)); ==> 5
        mu X = condeq(X, val(-1) || val(1/2) * X, val(5)); ==> 0
        mu X = val(0) || ((X + val(1)) && Y); mu Y = val(5) || eqinf(X); ==> 5
        mu X = val(-1) || eqninf(X); ==> true",
    );
}

#[test]
fn a_negation_must_be_off_the_loops() {
    check_all(
        "mu X = val(3) => val(-5); ==> -3
        mu X = Y + -Z; mu Y = val(5) || Y; nu Z = Z && val(2); ==> 3
        nu Z = Z && val(2); mu X = Z * val(-2) || (val(1/2) * X + val(1)); init X; ==> 2
        mu X = -(val(1) && -X); ==> -1
        mu X(n: Int) = val(n) * X(n); init X(0); ==> 0
        mu X(n: Int) = val(n) * X(n); init X(-1); ==> the system is not monotone: `X` is negated in the equation of `X`
        mu X = -Y; mu Y = -X; ==> the system is not monotone: `Y` is negated in the equation of `X`",
    );
}

#[test]
fn a_sum_counts_each_value_once() {
    check_all(
        "mu X = sum b, c: Bool. val(3); ==> 12
        mu X = sum n: Nat. val(if(n < 100, n, 0)); ==> 4950
        mu X = sum n: Nat. val(if(n < 100, 1, 0)); ==> 100
        mu X = sum n: Nat. val(if(n == 3 || n < 40, 1, 0)) * Y(n); mu Y(n: Nat) = val(n); ==> 780
        mu X(k: Nat) = val(k == 3) && val(1) || val(k < 3) && (sum n: Nat. val(if(n == 1 || n < 3, n - 2, 0)) * -(val(k + n) + X(k + 1))); init X(0); ==> 103
        mu X = sup k: Nat. val(k < 3) && (sum n: Nat. val(if(n < 3, k, 0)) * (val(n))); ==> 6
        mu X = sup k: Nat. (sum n: Nat. val(if(n < 3, 1, 0)) * (val(k < 3) && val(n * k))); ==> 6
        mu X = sum n: Nat, b: Bool. val(if(n < 2, 1/4, 0)); ==> 1
        mu X = sum l: List(Bool). val(if(#l == 5, 1, 0)); ==> 32
        mu X = sum s: Set(Bool). val(1); ==> 4
        mu X = sum r: Real. val(if(r == 1/2 || r == 3, r, 0)); ==> 7/2
        mu X = sum n: Nat. val(n == 7) || val(0); ==> true
        mu X = sum n: Nat. val(n < 7) && val(1); ==> false
        mu X = sum n: Nat. val(1 / exp(2, n mod 2)); ==> no guard bounds the variable `n: Nat`
        sort D; cons a, b: D; pres mu X = sum d: D. val(1); ==> the sum over `d: D` may count a value twice, since different terms of that sort may be equal",
    );
}

#[test]
fn infima_and_suprema() {
    check_all(
        "mu X = sup n: Nat. val(n < 50) && val(n * (20 - n)); ==> 100
        mu X = inf i: Int. val(abs(i) < 4) => val(i * i + i / 2); ==> 0
        mu X = -(sup n: Nat. val(n == 3) && val(n)); ==> -3
        mu X = sup n: Nat. false; ==> false
        mu X = val(5) && (sup n: Nat. val(n)); ==> 5",
    );
}

#[test]
fn parameters_that_make_no_states() {
    check_all(
        "mu X(n: Nat) = val(0) || (val(1/2) * X(n + 1) + val(1)); init X(0); ==> 2
        mu X(w: Int) = val(w) || (val(1/2) * val(w) + val(1/2) * X(w + 1)); init X(10); ==> 11
        mu X(w: Int) = val(w) || X(w + 1); init X(10); ==> true
        nu X(w: Real) = val(w) && X(w / 1 + 2); mu Y = -X(1/2); init Y; ==> -1/2",
    );
}
