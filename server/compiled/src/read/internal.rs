//! The symbols that a file does not declare: the built-in functions, and those with an `@` that
//! mCRL2's type checker and rewriter put in. The latter are written in terms of the former.

use super::stream::Terms;
use crate::error::{Error, Result};
use crate::model::{Expr, Exprs, Kind, Sort, builtin};
use dashu_int::UBig;

pub const WRONG_ARGUMENTS: Error = Error::Damaged("a function has the wrong arguments");
/// No internal symbol takes more arguments.
const MAX_ARITY: usize = 4;
/// Reading more digits than this would be slow.
const MAX_DIGITS: usize = 100_000;

/// The meaning of an internal symbol, in prefix notation. `a` to `d` are its arguments, and `x` is
/// the variable that `lambda` and `collect`, a comprehension, bind. A machine word counts as a `Nat`.
fn definition(name: &str) -> Option<&'static str> {
    Some(match name {
        "@c0" | "@zero_word" | "@zero_" => "0",
        "@c1" | "@one_word" | "@one_" => "1",
        "@two_word" => "2",
        "@three_word" => "3",
        "@four_word" => "4",
        "@max_word" => "18446744073709551615",
        "@cNat" | "@cInt" | "@most_significant_digit" | "@most_significant_digitNat" => "a",
        "@cNeg" => "-(a)",
        "@cDub" | "@dub" => "+(*(2,b),if(a,1,0))",
        "@concat_digit" => "+(*(a,18446744073709551616),b)",
        "@dubsucc" => "+(*(2,a),1)",
        "@succ_pos" | "@succ_nat" => "succ(a)",
        "@pospred" => "max(1,pred(a))",
        "@natpred" => "max(0,pred(a))",
        "@plus_pos" | "@plus_nat" => "+(a,b)",
        "@add_with_carry" => "succ(+(a,b))",
        "@addc" => "+(+(b,c),if(a,1,0))",
        "@monus" => "max(0,-(a,b))",
        "@gtesubtb" => "max(0,-(-(b,c),if(a,1,0)))",
        "@times_ordered" => "*(a,b)",
        "@times_overflow" => "+(*(a,b),c)",
        "@div2" => "div(a,2)",
        "@equals_zero" | "@equals_zero_word" => "==(a,0)",
        "@not_equals_zero" | "@not_equals_zero_word" => "!=(a,0)",
        "@equals_one" | "@equals_one_word" => "==(a,1)",
        "@even" => "==(mod(a,2),0)",
        "@is_odd" | "@rightmost_bit" => "==(mod(a,2),1)",
        "@exp_aux3p" | "@exp_aux3n" => "exp(b,c)",
        "@exp_aux4p" | "@exp_aux4n" => "exp(b,@concat_digit(c,d))",
        "@cReal" | "@redfrac" => "/(a,b)",
        "@redfracwhr" => "+(b,/(c,a))",
        "@redfrachlp" => "+(b,/(1,a))",
        // A quotient with its remainder is kept as the dividend and the divisor.
        "@divmod" | "@divmod_aux" => "@pair(a,b)",
        "@gdivmod" => "@pair(@dub(b,left(a)),c)",
        "@ggdivmod" => "@pair(+(*(*(2,b),c),a),c)",
        "@cPair" | "@nnPair" => "@pair(+(*(a,succ(b)),b),succ(b))",
        "@first" => "div(left(a),right(a))",
        "@last" => "mod(left(a),right(a))",

        "@equal_arguments" => "==(a,b)",
        "@less_arguments" => "<(a,b)",
        "@less_equal_arguments" => "<=(a,b)",
        "@if_always_else" => "if(a,b,c)",

        // A set is a predicate and a finite set of exceptions to it.
        "@setfset" | "@bagfbag" => "a",
        "@setcomp" | "@bagcomp" => "collect(a(x))",
        "@false_" => "false",
        "@true_" => "true",
        "@not_" => "lambda(!(a(x)))",
        "@and_" => "lambda(&&(a(x),b(x)))",
        "@or_" => "lambda(||(a(x),b(x)))",
        "@fset_cinsert" => "if(b,@fset_insert(a,c),c)",
        "@fset_union" => "*(+(c,d),collect(!=(||(a(x),b(x)),||(!=(a(x),in(x,c)),!=(b(x),in(x,d))))))",
        "@fset_inter" => "*(+(c,d),collect(!=(&&(a(x),b(x)),&&(!=(a(x),in(x,c)),!=(b(x),in(x,d))))))",

        // So is a bag, where an exception of 0 stands for none and the function's own count for 0.
        // No text computes these exceptions as an `FBag`, but all that takes them takes a `Bag` too.
        "@bag" => "collect(@swap_zero(a(x),count(x,b)))",
        "@swap_zero" => "if(==(b,0),a,if(==(a,b),0,b))",
        "@swap_zero_add" => "@swap_zero(+(a,b),+(@swap_zero(a,c),@swap_zero(b,d)))",
        "@swap_zero_min" => "@swap_zero(min(a,b),min(@swap_zero(a,c),@swap_zero(b,d)))",
        "@swap_zero_monus" => "@swap_zero(@monus(a,b),@monus(@swap_zero(a,c),@swap_zero(b,d)))",
        "@add_" => "lambda(+(a(x),b(x)))",
        "@min_" => "lambda(min(a(x),b(x)))",
        "@monus_" => "lambda(@monus(a(x),b(x)))",
        "@Nat2Bool_" => "lambda(>(a(x),0))",
        "@Bool2Nat_" => "lambda(if(a(x),1,0))",
        "@fbag_join" => "collect(@swap_zero_add(a(x),b(x),count(x,c),count(x,d)))",
        "@fbag_inter" => "collect(@swap_zero_min(a(x),b(x),count(x,c),count(x,d)))",
        "@fbag_diff" => "collect(@swap_zero_monus(a(x),b(x),count(x,c),count(x,d)))",
        "@fbag2fset" => "collect(!=(>(a(x),0),>(@swap_zero(a(x),count(x,b)),0)))",
        "@fset2fbag" => "collect(if(in(x,a),1,0))",
        _ => return None,
    })
}

/// A symbol that is not applied. A function becomes a lambda, whose text has no other overload.
pub fn value(exprs: &mut Exprs, terms: &Terms, name: &str, sort: Sort) -> Result<Expr> {
    let Some((domain, _)) = exprs.sorts.function(sort) else {
        let constant = match name {
            "[]" | "{}" | "{:}" if exprs.sorts.container(sort).is_some() => exprs.add(Kind::Empty, sort, &[]),
            _ if name.starts_with('@') => Meaning { exprs, terms, sort }.of(name, &[])?,
            _ => {
                terms.meter.spend(name.len())?;
                literal(exprs, name).ok_or_else(|| Error::no_notation(name))?
            }
        };
        return Ok(exprs.convert(constant, sort));
    };
    if domain.len() > MAX_ARITY {
        return Err(Error::no_notation(name));
    }
    let domain = domain.to_vec();
    let arguments: Vec<Expr> = (0..).zip(domain).map(|(index, sort)| exprs.made_up_variable(index, sort)).collect();
    let body = apply(exprs, terms, name, sort, &arguments)?;
    let variables = exprs.add_list(arguments.iter().filter_map(|&argument| exprs.as_variable(argument)).collect());
    Ok(exprs.lambda(variables, body))
}

/// Applies a symbol of the given function sort.
pub fn apply(exprs: &mut Exprs, terms: &Terms, name: &str, sort: Sort, arguments: &[Expr]) -> Result<Expr> {
    let (_, sort) = exprs.sorts.function(sort).filter(|sort| sort.0.len() == arguments.len()).ok_or(WRONG_ARGUMENTS)?;
    let expr = Meaning { exprs, terms, sort }.of(name, arguments)?;
    Ok(exprs.convert(expr, sort))
}

fn literal(exprs: &mut Exprs, text: &str) -> Option<Expr> {
    if let Ok(truth) = text.parse() {
        return Some(exprs.truth(truth));
    }
    let is_number = text.len() <= MAX_DIGITS && text.bytes().all(|byte| byte.is_ascii_digit());
    is_number.then(|| text.parse().ok()).flatten().map(|number| exprs.number(number))
}

/// Builds the meaning of one application, whose result has `sort`.
struct Meaning<'a> {
    exprs: &'a mut Exprs,
    terms: &'a Terms,
    sort: Sort,
}

impl Meaning<'_> {
    fn of(&mut self, name: &str, arguments: &[Expr]) -> Result<Expr> {
        if let Some(expr) = self.plainly(name, arguments)? {
            Ok(expr)
        } else if let Some(mut text) = definition(name) {
            self.expand(&mut text, arguments)
        } else if let Some(name) = builtin(name, arguments.len()) {
            // In a definition, `sort` is that of the whole; only its `*` of sets depends on it.
            Ok(self.exprs.operate(name, arguments, self.sort))
        } else {
            Err(Error::no_notation(name))
        }
    }

    /// What has a notation of its own: numbers, enumerations, updates, and sets without exceptions.
    fn plainly(&mut self, name: &str, arguments: &[Expr]) -> Result<Option<Expr>> {
        let exprs = &mut *self.exprs;
        let body = |function: Expr| exprs.as_lambda(function).map(|(_, body)| exprs.kind(body));
        let is_nothing = |function: Expr| {
            exprs.as_lambda(function).is_some_and(|(_, body)| {
                exprs.kind(body) == Kind::Truth(false) || exprs.as_number(body).is_some_and(UBig::is_zero)
            })
        };
        Ok(Some(match (name, arguments) {
            ("@cDub" | "@dub", &[bit, high]) if let Kind::Truth(bit) = exprs.kind(bit) => {
                return self.append_digit(high, 1, bit.into());
            }
            ("@concat_digit", &[high, low]) if let Some(low) = exprs.as_number(low).cloned() => {
                return self.append_digit(high, 64, low);
            }
            ("@cReal", &[whole, one]) if exprs.as_number(one).is_some_and(UBig::is_one) => whole,
            ("@func_update" | "@func_update_stable", [function, _, _]) => {
                exprs.add(Kind::Update, exprs.sort(*function), arguments)
            }
            ("@fset_insert" | "@fset_cons", &[element, rest]) => exprs.insert(&[element], rest),
            ("@fbag_insert" | "@fbag_cons" | "@fbag_cinsert", &[element, count, rest]) => {
                exprs.insert(&[element, count], rest)
            }
            ("@ListEnum" | "@SetEnum" | "@BagEnum", _) if exprs.sorts.container(self.sort).is_some() => {
                let empty = exprs.add(Kind::Empty, self.sort, &[]);
                let elements = arguments.rchunks(if name == "@BagEnum" { 2 } else { 1 });
                elements.fold(empty, |rest, element| exprs.insert(element, rest))
            }
            ("@set" | "@bag", &[function, finite]) if is_nothing(function) => finite,
            ("@set", &[function, finite]) if body(function) == Some(Kind::Truth(true)) => {
                let exceptions = exprs.convert(finite, self.sort);
                exprs.operate("!", &[exceptions], self.sort)
            }
            ("@set" | "@bag", &[function, finite]) if exprs.kind(finite) == Kind::Empty => {
                return self.of("@setcomp", &[function]).map(Some);
            }
            // One comprehension would mean the same. But mCRL2 compares states by their terms, and only
            // this rewrites to the term that it came from.
            ("@set", &[function, finite]) => {
                let [rule, exceptions] = [self.of("@setcomp", &[function])?, self.exprs.convert(finite, self.sort)];
                let only =
                    [[rule, exceptions], [exceptions, rule]].map(|sets| self.exprs.operate("-", &sets, self.sort));
                self.exprs.operate("+", &only, self.sort)
            }
            ("@fset_union" | "@fbag_join", &[f, g, left, right]) if is_nothing(f) && is_nothing(g) => {
                exprs.operate("+", &[left, right], self.sort)
            }
            ("@fset_inter" | "@fbag_inter" | "@fbag_diff", &[f, g, left, right])
                if is_nothing(f) && is_nothing(g) && [left, right].iter().all(|&it| exprs.sort(it) == self.sort) =>
            {
                exprs.operate(if name == "@fbag_diff" { "-" } else { "*" }, &[left, right], self.sort)
            }
            _ => return Ok(None),
        }))
    }

    fn append_digit(&mut self, high: Expr, bits: usize, low: UBig) -> Result<Option<Expr>> {
        let Some(high) = self.exprs.as_number(high) else { return Ok(None) };
        let number = (high << bits) + low;
        self.terms.meter.spend(number.as_words().len())?;
        Ok(Some(self.exprs.number(number)))
    }

    /// Reads one expression from the start of a definition.
    fn expand(&mut self, text: &mut &'static str, arguments: &[Expr]) -> Result<Expr> {
        let (word, rest) = text.split_at(text.find(['(', ',', ')']).unwrap_or(text.len()));
        *text = rest;
        let mut operands = Vec::new();
        if text.starts_with('(') {
            while let Some(rest) = text.strip_prefix(['(', ',']) {
                *text = rest;
                operands.push(self.expand(text, arguments)?);
            }
            *text = &text[1..];
        }
        let expr = match (word, &operands[..]) {
            ("a" | "b" | "c" | "d", _) => {
                let argument = *arguments.get(usize::from(word.as_bytes()[0] - b'a')).ok_or(WRONG_ARGUMENTS)?;
                if operands.is_empty() { Some(argument) } else { self.exprs.apply(argument, &operands) }
            }
            ("x", _) => self.bound_variable(arguments),
            ("lambda" | "collect", &[body]) => self.bind(word, body, arguments),
            ("@pair", _) => Some(self.exprs.add(Kind::Operator("@pair"), self.sort, &operands)),
            ("left" | "right", &[pair]) => {
                if self.exprs.kind(pair) != Kind::Operator("@pair") {
                    return Err(Error::no_notation("@first"));
                }
                Some(self.exprs.parts(pair)[usize::from(word == "right")])
            }
            (_, []) => literal(self.exprs, word),
            _ => Some(self.of(word, &operands)?),
        };
        expr.ok_or(WRONG_ARGUMENTS)
    }

    /// The variable of the only argument if that is a lambda, for then nothing else can be captured.
    fn bound_variable(&mut self, arguments: &[Expr]) -> Option<Expr> {
        if let &[only] = arguments
            && let Some((variable, _)) = self.exprs.as_lambda(only)
            && let (Some(name), sort) = self.exprs.variables[variable.0 as usize]
        {
            return Some(self.exprs.variable(name, sort));
        }
        let sorts = &self.exprs.sorts;
        let element =
            sorts.container(self.sort).map(|sort| sort.1).or(sorts.function(self.sort).map(|sort| sort.0[0]))?;
        Some(self.exprs.made_up_variable(0, element))
    }

    fn bind(&mut self, binder: &str, body: Expr, arguments: &[Expr]) -> Option<Expr> {
        let variable = self.bound_variable(arguments).and_then(|expr| self.exprs.as_variable(expr))?;
        if binder == "collect" {
            return Some(self.exprs.comprehension(variable, body));
        }
        let body = self.exprs.convert(body, self.exprs.sorts.function(self.sort)?.1);
        let variables = self.exprs.add_list(vec![variable]);
        Some(self.exprs.lambda(variables, body))
    }
}
