//! MuVal's and CADP's files on the command line.

use crate::fes;

#[test]
fn the_examples_keep_their_answer_in_every_format() {
    for example in ["examples/countdown.hes", "examples/blocks.bes"] {
        assert_eq!(fes(&["solve", example], ""), (0, "true\n".to_owned(), String::new()));
        assert!(fes(&["check", example], "").1.contains("[irrelevant-sign]"));
        for format in ["pbes", "fes", "pg", "hes", "cadp"] {
            let (code, text, complaint) = fes(&["convert", example, "--to", format], "");
            assert_eq!(code, 0, "{example} to {format}: {complaint}");
            assert_eq!(fes(&["solve", "-"], &text).1, "true\n", "{text}");
            assert_eq!(fes(&["solve", "-", "--from", format], &text).1, "true\n", "{text}");
        }
    }
}

#[test]
fn what_cannot_be_read_or_written_gets_one_message() {
    let (code, output, _) = fes(&["check", "-", "--from", "hes"], "%HES\nS =v X 0.\nX n =u X (n + 1).\n");
    assert_eq!((code, output.matches("error[").count(), output.contains("higher-order")), (1, 1, true), "{output}");
    let (code, output, complaint) = fes(&["convert", "-", "--to", "cadp"], "nu X = Y; mu Y = X || Y");
    assert_eq!((code, output.is_empty()), (2, true));
    assert!(
        include_str!("../../docs/cadp.md").contains(complaint.trim().trim_start_matches("error: -: ")),
        "{complaint}"
    );
}
