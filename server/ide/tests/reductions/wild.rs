//! Random systems from the whole data language: loose conversions, overloads, partial terms, lambdas, comprehensions
//! and shadowing. Many do not type check, and are passed over.

use fastrand::Rng;

const DATA: &str = "sort D = struct a | b | c;
     T = struct leaf?is_leaf | node(left: Nat, right: D)?is_node | node(Int, Bool);
map o: Pos -> Bool; o: Nat -> Bool; o: Int -> Bool; w: Nat -> Nat; w: Int -> Int;
    inc: Nat -> Nat; half: Nat -> Nat; size: Nat; all: List(Nat) -> Nat;
var p: Pos; q: Nat; r: Int; s: List(Nat);
eqn o(p) = true; o(q) = q > 1; o(r) = r < 1; w(q) = q + 1; w(r) = r - 1;
    inc(q) = q + 1; q mod 2 == 0 -> half(q) = q div 2; size = 3;
    all([]) = 0; all(q |> s) = q + all(s);
glob g: Bool;
";

struct Sort {
    letter: char,
    name: &'static str,
    /// The letters of the sorts that widen to it.
    narrower: &'static str,
    leaves: &'static [&'static str],
    /// `$N` is a term of the sort with that letter, and `@N` a new variable, whose scope is the rest.
    forms: &'static [&'static str],
}

#[rustfmt::skip]
const SORTS: [Sort; 14] = [
    Sort { letter: 'B', name: "Bool", narrower: "", leaves: &["true", "false"], forms: &[
        "!$B", "$B && $B", "$B || $B", "$B => $B", "$B == $B", "$N == $N", "$I < $I", "$R <= $R", "$P != $I", "$D < $D", "$D == $D",
        "o($I)", "o($N)", "$N in $L", "$N in $S", "$L == $L", "$T == $T", "is_node($T)", "$Q($N)", "if($B, $B, $B)", "$F <= $F",
        "exists @D. $B", "forall @B. $B", "exists @N. # < 3 && $B", "exists @I. # == $I && $B", "$L != [] && head($L) > $N",
    ] },
    Sort { letter: 'P', name: "Pos", narrower: "", leaves: &["1", "2", "3"], forms: &[
        "$N + $P", "$P * $P", "succ($N)", "max($P, $I)", "Nat2Pos($N + 2 * (1 + 2))", "Int2Pos($I)", "if($B, $P, $P)", "exp($P, 2)",
    ] },
    Sort { letter: 'N', name: "Nat", narrower: "P", leaves: &["0", "1", "2", "size"], forms: &[
        "$N + $N", "$N * $N", "$I mod $P", "$N div $P", "abs($I)", "Int2Nat($I)", "Pos2Nat($P)", "min($N, $N)", "if($B, $N, $N)", "#$L",
        "head($L)", "$L . $N", "left($T)", "half($N)", "inc($N)", "w($N)", "$G($N)", "$H($B)($N)", "all($L)", "count($B, $M)", "pred($P)",
        "z + $N whr z = $N end", "#$F",
    ] },
    Sort { letter: 'I', name: "Int", narrower: "PN", leaves: &["-1", "0", "2"], forms: &[
        "$I - $I", "-$N", "$I * $I", "$I div $P", "w($I)", "floor($R)", "Nat2Int($N)", "if($B, $I, $I)", "pred($N)", "round($R)",
    ] },
    Sort { letter: 'R', name: "Real", narrower: "PNI", leaves: &["1 / 2", "0", "1"], forms: &[
        "$R + $R", "$I / $P", "$R * $R", "$R / $N", "Int2Real($I)", "min($R, $R)", "if($B, $R, $R)", "abs($R)",
    ] },
    Sort { letter: 'D', name: "D", narrower: "", leaves: &["a", "b", "c"], forms: &["if($B, $D, $D)", "right($T)", "[a, $D] . ($N mod 2)"] },
    Sort { letter: 'T', name: "T", narrower: "", leaves: &["leaf"], forms: &["node($N, $D)", "node($I, $B)", "if($B, $T, $T)"] },
    Sort { letter: 'L', name: "List(Nat)", narrower: "", leaves: &["[]", "[1]", "[0, 2]"], forms: &[
        "[$N]", "[$N, $N]", "$N |> $L", "$L <| $N", "$L ++ $L", "tail($L)", "rtail($L)", "if($B, $L, $L)",
    ] },
    Sort { letter: 'F', name: "FSet(Nat)", narrower: "", leaves: &["{}", "{1}", "{0, 2}"], forms: &["{$N}", "$F + $F", "$F - $F", "$F * $F"] },
    Sort { letter: 'S', name: "Set(Nat)", narrower: "F", leaves: &["{}", "{0}"], forms: &[
        "{ @N | $B }", "{ @N | # > $N }", "$S + $S", "$S * $S", "!$S", "if($B, $S, $S)",
    ] },
    Sort { letter: 'M', name: "Bag(Bool)", narrower: "", leaves: &["{:}", "{true: 1}"], forms: &["{$B: $N}", "{ @B | $N }", "$M + $M"] },
    Sort { letter: 'G', name: "Nat -> Nat", narrower: "", leaves: &["inc", "half", "w", "lambda y: Nat. 1"], forms: &[
        "lambda @N. $N", "$G[$N -> $N]", "if($B, $G, $G)", "$H($B)",
    ] },
    Sort { letter: 'Q', name: "Nat -> Bool", narrower: "", leaves: &["o", "lambda y: Nat. y > 0"], forms: &["lambda @N. $B", "$Q[$N -> $B]"] },
    Sort { letter: 'H', name: "Bool -> Nat -> Nat", narrower: "", leaves: &["lambda y: Bool. inc"], forms: &["lambda @B. $G"] },
];
/// The letters of the sorts of parameters, by how often they are chosen.
const PARAMETERS: &str = "BBBPNNNNIIRDDTLLFSMGGQH";
const NAMES: [&str; 5] = ["u", "v", "x", "x1", "f1"];

type Scope = Vec<(&'static str, char)>;

fn sort(letter: char) -> &'static Sort {
    SORTS.iter().find(|sort| sort.letter == letter).unwrap()
}

struct Generator {
    random: Rng,
    parameters: Vec<Scope>,
}

impl Generator {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        self.random.choice(choices).unwrap()
    }

    fn variable(&mut self, letter: char, scope: &Scope) -> Option<&'static str> {
        let is_visible = |at: &usize| scope[at + 1..].iter().all(|later| later.0 != scope[*at].0);
        let fitting: Vec<usize> = (0..scope.len()).filter(|&at| scope[at].1 == letter).filter(is_visible).collect();
        Some(scope[self.random.choice(fitting)?].0)
    }

    fn data(&mut self, mut letter: char, scope: &Scope, depth: usize) -> String {
        if self.random.u8(..4) == 0 {
            letter = self.random.choice(sort(letter).narrower.chars().collect::<Vec<_>>()).unwrap_or(letter);
        }
        match self.variable(letter, scope) {
            Some(name) if self.random.usize(..depth * depth + 1) == 0 && self.random.u8(..6) > 0 => name.to_owned(),
            _ if depth == 0 || self.random.u8(..6) == 0 => self.pick(sort(letter).leaves).to_owned(),
            _ => {
                let form = self.pick(sort(letter).forms);
                self.filled(form, scope, depth - 1, true)
            }
        }
    }

    /// Beside the marks of a [`Sort`], `# ` is the last new variable, `$X` a formula and `$V` an instance.
    fn filled(&mut self, form: &str, scope: &Scope, depth: usize, is_data: bool) -> String {
        let (mut text, mut scope, mut rest) = (String::new(), scope.clone(), form.chars().peekable());
        while let Some(mark) = rest.next() {
            match (mark, rest.peek().copied()) {
                ('#', Some(' ')) => text += scope.last().unwrap().0,
                ('@', Some(letter)) => {
                    // Data may hide a variable only with one of the same sort.
                    let free = ["y", "y1", "y2"][depth % 3];
                    let name = if is_data { self.variable(letter, &scope).unwrap_or(free) } else { self.pick(&NAMES) };
                    text += &format!("{name}: {}", sort(letter).name);
                    scope.push((name, letter));
                    rest.next();
                }
                ('$', Some(letter)) => {
                    let part = match letter {
                        'X' => self.formula(&scope, depth),
                        'V' => self.instance(&scope),
                        _ => self.data(letter, &scope, if is_data { depth } else { 2 }),
                    };
                    let is_enclosed =
                        text.ends_with(['(', ',']) && rest.clone().nth(1).is_some_and(|next| ",)".contains(next));
                    text +=
                        &if part.contains([' ', '-', '#', '!']) && !is_enclosed { format!("({part})") } else { part };
                    rest.next();
                }
                _ => text.push(mark),
            }
        }
        text
    }

    /// Each call counts its first argument up, so that there are finitely many instances.
    fn instance(&mut self, scope: &Scope) -> String {
        let index = self.random.usize(..self.parameters.len());
        let mut arguments = vec![if scope.len() > 1 { "k + 1" } else { "0" }.to_owned()];
        for (name, letter) in self.parameters[index].clone() {
            let is_passed_on = scope.iter().rfind(|own| own.0 == name) == Some(&(name, letter)) && self.random.bool();
            let depth = self.random.usize(..3);
            arguments.push(if is_passed_on { name.to_owned() } else { self.data(letter, scope, depth) });
        }
        format!("X{index}({})", arguments.join(", "))
    }

    fn formula(&mut self, scope: &Scope, depth: usize) -> String {
        let leaves = ["val($B)", "val($B)", "val($B)", "$V", "$V", "$V", "true", "false"];
        #[rustfmt::skip]
        let forms = [
            "$X && $X", "$X || $X", "$X && $X || $X", "val($B) => $X", "val($B) && $X", "!($X => val($B))", "forall @B. $X", "exists @D. $X",
            "forall @N. val(# < 3) => $X", "exists @N. val(# <= $N mod 3) && $X", "exists @N. $X && val(# < 2) && val($B)",
            "forall @P. val(# > 2) || $X || val($B)", "exists @I. val(# == $I) && $X", "exists @L. val(# == $L) && $X",
            "exists @N. val($B) && val(# < 2 && $B) && $X", "forall @R. val($R != # ) || $X",
        ];
        match self.variable('B', scope) {
            Some(name) if depth == 0 && self.random.u8(..6) == 0 => name.to_owned(),
            _ => {
                let form = self.pick(if depth == 0 { &leaves } else { &forms });
                self.filled(form, scope, depth.saturating_sub(1), false)
            }
        }
    }
}

pub fn system(seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    let parameters = |_| {
        let mut names = NAMES;
        random.shuffle(&mut names);
        let letters: Vec<char> = PARAMETERS.chars().collect();
        names.into_iter().take(random.usize(1..4)).map(|name| (name, *random.choice(&letters).unwrap())).collect()
    };
    let parameters: Vec<Scope> = (0..1 + seed % 3).map(parameters).collect();
    let mut generator = Generator { random, parameters: parameters.clone() };
    let mut text = format!("{DATA}pbes");
    for (index, parameters) in parameters.iter().enumerate() {
        let list: String =
            parameters.iter().map(|&(name, letter)| format!(", {name}: {}", sort(letter).name)).collect();
        let scope = [vec![("g", 'B'), ("k", 'K')], parameters.clone()].concat();
        let (sign, depth) = (generator.pick(&["mu", "nu"]), generator.random.usize(1..3));
        // Past the sizes at which an equation is read in pieces, is not tried, and has its values found later.
        let lines = if generator.random.u8(..12) == 0 { [120, 900, 1800][generator.random.usize(..3)] } else { 0 };
        let padding = format!("\n% {}", "x".repeat(77)).repeat(lines);
        let body = generator.formula(&scope, depth);
        text += &format!(" {sign} X{index}(k: Nat{list}) = val(k < 3) && {padding}\n  ({body});\n");
    }
    text + &format!("init {};\n", generator.instance(&vec![("g", 'B')]))
}
