//! Reads labelled transition systems in the Aldebaran (`.aut`) format.

use super::scan::{ScanError, Scanner};
use fes_solve::{Lts, LtsBuilder};
use fes_syntax::Problem;

/// Nothing is sized by the header, which may claim anything.
pub fn read_aut(text: &str) -> Result<Lts, Vec<Problem>> {
    read(text).map_err(|error| vec![error.into()])
}

fn read(text: &str) -> Result<Lts, ScanError> {
    let mut scanner = Scanner::new(text)?;
    scanner.skip_lines();
    if !scanner.eat("des") {
        return Err(scanner.expected("the header `des (initial, transitions, states)`"));
    }
    scanner.expect("(")?;
    let initial = scanner.number("the initial state")?;
    refuse_distribution(&mut scanner)?;
    scanner.expect(",")?;
    let (promised, promise) = scanner.number("the number of transitions")?;
    scanner.expect(",")?;
    let (states, _) = scanner.number("the number of states")?;
    scanner.expect(")")?;
    let initial = existing(initial, states)?;
    let (mut builder, mut found) = (LtsBuilder::default(), 0);
    while scanner.skip_lines() {
        let (source, label, target) = transition(&mut scanner, states)?;
        builder.add(source, label, target);
        found += 1;
    }
    if found != promised {
        let message = format!("the header says {promised} transitions, but there are {found}");
        return Err(ScanError { range: promise, message });
    }
    Ok(builder.finish(initial))
}

fn transition<'a>(scanner: &mut Scanner<'a>, states: u32) -> Result<(u32, &'a str, u32), ScanError> {
    scanner.expect("(")?;
    let source = existing(scanner.number("a state")?, states)?;
    scanner.expect(",")?;
    scanner.skip_blanks();
    // A label may hold commas and quotes, but what follows it holds only one comma.
    let line = scanner.rest_of_line();
    let written = line[..line.rfind(',').unwrap_or(line.len())].trim_end();
    let name = match written.strip_prefix('"') {
        None if written.is_empty() => return Err(scanner.expected("a label")),
        None => written,
        Some(quoted) => quoted.strip_suffix('"').ok_or_else(|| ScanError {
            range: scanner.at..scanner.at + line.len(),
            message: "expected a closing quote, a comma and a state".into(),
        })?,
    };
    scanner.at += written.len();
    scanner.expect(",")?;
    let target = existing(scanner.number("a state")?, states)?;
    refuse_distribution(scanner)?;
    scanner.expect(")")?;
    Ok((source, name, target))
}

fn existing((state, range): (u32, std::ops::Range<usize>), states: u32) -> Result<u32, ScanError> {
    if state < states {
        return Ok(state);
    }
    let message = format!("there is no state {state}: the header says {states} states, from 0");
    Err(ScanError { range, message })
}

fn refuse_distribution(scanner: &mut Scanner) -> Result<(), ScanError> {
    scanner.skip_blanks();
    if scanner.peek().is_some_and(|byte| byte.is_ascii_digit()) {
        let range = scanner.at..scanner.at + scanner.rest_of_line().len();
        let message = "expected one state; probability distributions are not supported".into();
        return Err(ScanError { range, message });
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::{read, read_aut};
    use crate::formats::scan::mutations;
    use crate::testing::fixture;
    use crate::{Budget, Control};

    const MIXED: &str = "des (1, 3, 4000000000)\r\n(1,\"send(d1, [1, 2])\",2)\n( 2 , i , 0 )\n(0, GET !f(1, 2), 1)\n";

    #[test]
    fn labels_with_and_without_quotes() {
        let holds = |equations: &str| {
            let solver = fixture(equations).0.solver(Some(read_aut(MIXED).unwrap())).unwrap();
            solver.solve(&Budget::UNLIMITED, &Control::NONE).unwrap().result.to_string()
        };
        assert_eq!(holds("nu X = <\"send(d1,[1,2])\"><i><\"GET !f(1, 2)\">X"), "true");
        assert_eq!(holds("nu X = <i>true || <absent>true || <false>true"), "false");
    }

    #[test]
    fn errors_are_located() {
        for (text, part, message) in [
            ("", "", "expected the header `des (initial, transitions, states)`, found the end of the file"),
            ("des (0, 4000000000, 1)", "4000000000", "the header says 4000000000 transitions, but there are 0"),
            ("des (0,1,2)\n(0,a,2)", "2", "there is no state 2: the header says 2 states, from 0"),
            ("des (0,1,2)\n(0,\"a,1)", "\"a,1)", "expected a closing quote, a comma and a state"),
            ("des (0,1,2)\n(0,a,0 1/2 1)", "1/2 1)", "expected one state; probability distributions are not supported"),
        ] {
            let error = read(text).unwrap_err();
            assert_eq!((&text[error.range], &*error.message), (part, message));
        }
        for text in mutations(MIXED) {
            assert!(read(&text).err().is_none_or(|error| text.get(error.range).is_some()));
        }
    }
}
