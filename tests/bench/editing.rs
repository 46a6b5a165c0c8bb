//! The server over stdio, from `didChange` to diagnostics.

use crate::client::{Client, modern, span};
use crate::shapes::SHAPES;
use crate::{median, megabytes, milliseconds};
use serde_json::json;

const URI: &str = "file:///system.txt";
const EQUATIONS: usize = 100_000;

struct Typist {
    client: Client,
    lines: Vec<String>,
    version: usize,
}

impl Typist {
    /// Also gives the time of the cold open.
    fn open(text: &str) -> (Typist, f64) {
        let mut client = Client::start(modern());
        let cold = milliseconds(|| drop(client.open(URI, text)));
        (Typist { client, lines: text.lines().map(str::to_owned).collect(), version: 1 }, cold)
    }

    /// The column of the first variable in a right-hand side.
    fn first_operand(&self, line: usize) -> usize {
        self.lines[line].find("= X").unwrap() + 2
    }

    fn key(&mut self, line: usize, columns: std::ops::Range<usize>, text: &str) -> f64 {
        self.version += 1;
        self.lines[line].replace_range(columns.clone(), text);
        milliseconds(|| {
            self.client.change(URI, self.version, span(line, columns.start, columns.end), text);
            self.client.diagnostics(URI, self.version);
        })
    }

    /// Types a blank at the end of the line, or takes it away again.
    fn keep_graph(&mut self, line: usize) -> f64 {
        let (end, length) = (self.lines[line].trim_end().len(), self.lines[line].len());
        self.key(line, end..length, if end == length { " " } else { "" })
    }

    /// Changes the last digit of the first variable.
    fn change_edge(&mut self, line: usize) -> f64 {
        let start = self.first_operand(line);
        let last = start + self.lines[line][start + 1..].bytes().take_while(u8::is_ascii_digit).count();
        let digit = (self.lines[line].as_bytes()[last] - b'0' + 3) % 10;
        self.key(line, last..last + 1, &digit.to_string())
    }

    /// Writes a text at a column of a line and takes it away again. Gives the time of the first.
    fn try_out(&mut self, line: usize, column: usize, text: &str) -> f64 {
        (self.key(line, column..column, text), self.key(line, column..column + text.len(), "")).0
    }

    fn add_equation(&mut self, line: usize) -> f64 {
        self.try_out(line, 0, "nu New = New; ")
    }

    fn rename(&mut self, line: usize) -> f64 {
        self.try_out(line, "nu ".len(), "Y")
    }

    /// Adds a parameter.
    fn edit_head(&mut self, line: usize) -> f64 {
        let end = self.lines[line].find(" =").unwrap();
        if self.lines[line][..end].ends_with(')') {
            self.try_out(line, end - 1, ", z: Bool")
        } else {
            self.try_out(line, end, "(z: Bool)")
        }
    }

    fn list_actions(&mut self, line: usize) -> f64 {
        let column = self.first_operand(line);
        milliseconds(|| assert!(!self.client.actions(URI, span(line, column, column)).is_empty()))
    }

    fn resident(&self) -> f64 {
        megabytes(self.client.server.id(), "VmRSS:").unwrap_or(f64::NAN)
    }
}

/// Each sample is taken in another equation, all over the file.
fn line(sample: usize) -> usize {
    1 + (sample * 7919 + 50) % EQUATIONS
}

pub fn latency() {
    println!(
        "\n| Shape | Cold open, ms | Keystroke, same graph | Keystroke, new edge | Listing actions | New equation | Rename | New parameter |\n|---|--:|--:|--:|--:|--:|--:|--:|"
    );
    for shape in SHAPES {
        let text = shape.text(EQUATIONS);
        let cold = median((0..5).map(|_| Typist::open(&text).1).collect());
        let (mut typist, _) = Typist::open(&text);
        let mut cost = |samples: usize, job: fn(&mut Typist, usize) -> f64| {
            let time = median((0..samples).map(|sample| job(&mut typist, line(sample))).collect());
            format!("{time:.1} ms, 1/{:.0}", cold / time)
        };
        let actions_after_key = |typist: &mut Typist, line| (typist.keep_graph(line), typist.list_actions(line)).1;
        println!(
            "| {} | {cold:.0} | {} | {} | {} | {} | {} | {} |",
            shape.name,
            cost(41, Typist::keep_graph),
            cost(41, Typist::change_edge),
            cost(41, actions_after_key),
            cost(5, Typist::add_equation),
            cost(5, Typist::rename),
            cost(5, Typist::edit_head)
        );
    }
}

pub fn memory() {
    println!("\n| Moment (random, {EQUATIONS} equations) | Resident, MB |\n|---|--:|");
    let (mut typist, _) = Typist::open(&SHAPES[0].text(EQUATIONS));
    println!("| opened | {:.0} |", typist.resident());
    for edit in 1..=10_000 {
        match edit % 10 {
            0 => typist.change_edge(line(edit)),
            _ => typist.keep_graph(line(edit)),
        };
        if [1_000, 5_000, 10_000].contains(&edit) {
            println!("| after {edit} edits | {:.0} |", typist.resident());
        }
    }
    typist.client.notify("textDocument/didClose", json!({ "textDocument": { "uri": URI } }));
    std::thread::sleep(std::time::Duration::from_secs(2));
    println!("| closed | {:.0} |", typist.resident());
}
