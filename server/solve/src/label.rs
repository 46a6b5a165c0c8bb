//! When two labels of transitions are the same.

/// One spelling for all labels that mean the same. A multi-action `b|a` is a multiset, in which
/// `tau` is nothing, and a blank counts only where two words would run together without it.
pub(crate) fn normal_form(label: &str) -> String {
    let mut actions = actions(label);
    // The bar in `a || b` joins no actions.
    if actions.iter().all(|action| !action.is_empty()) {
        actions.sort_unstable_by(|a, b| (a == "tau", a).cmp(&(b == "tau", b)));
        actions.truncate(actions.iter().filter(|action| *action != "tau").count().max(1));
    }
    actions.join("|")
}

/// Cuts a label at the bars outside brackets and strings, and drops the blanks that do not count.
fn actions(label: &str) -> Vec<String> {
    let (mut actions, mut action) = (Vec::new(), String::new());
    let (mut depth, mut in_string, mut after_blank) = (0usize, false, false);
    for letter in label.chars() {
        if in_string {
            in_string = letter != '"';
            action.push(letter);
            continue;
        }
        // Outside brackets it is blanks that part arguments, so `put 1 -2` has two.
        let in_word =
            |letter: char| letter.is_alphanumeric() || "_'".contains(letter) || depth == 0 && "-.".contains(letter);
        if after_blank && in_word(letter) && action.ends_with(in_word) {
            action.push(' ');
        }
        after_blank = letter.is_whitespace();
        match letter {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            '"' => in_string = true,
            _ => {}
        }
        if letter == '|' && depth == 0 {
            actions.push(std::mem::take(&mut action));
        } else if !after_blank {
            action.push(letter);
        }
    }
    actions.push(action);
    actions
}

#[cfg(test)]
mod tests {
    use super::normal_form;

    #[test]
    fn the_same() {
        for (a, b) in [
            ("lock|log", "log | lock"),
            ("b(1, 2)|a|b(0,3)", "a|b(0, 3)|b( 1,2 )"),
            ("send(1, -2)", " send (1,- 2) "),
            ("put 1  23", "put 1\t23"),
            ("GET !f(1, 2)", "GET!f(1,2)"),
            ("a|tau", "a"),
            ("tau|tau", "tau"),
            ("b|a({n: Nat | n > 1})", "a({ n:Nat|n>1 })|b"),
        ] {
            assert_eq!(normal_form(a), normal_form(b));
        }
    }

    #[test]
    fn different() {
        for (a, b) in [
            ("put 1 23", "put 12 3"),
            ("put 1 -2", "put 1-2"),
            ("put 1 .5", "put 1.5"),
            ("f(x div y)", "f(xdivy)"),
            ("a|a|b", "a|b|b"),
            ("a|a", "a"),
            ("a(1)|b(2)", "a(2)|b(1)"),
            ("f(x|y)", "f(y|x)"),
            ("a || b", "b || a"),
            ("say \"a, b\"", "say \"a,b\""),
            ("tau", ""),
        ] {
            assert_ne!(normal_form(a), normal_form(b));
        }
    }
}
