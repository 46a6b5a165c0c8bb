//! The formatter. It rewrites only the white space between tokens, so the parse cannot change.

use crate::{Item, ItemKind, Kind, Node, Tok, Tree, comments, line_breaks, split_at};
use text_size::{TextRange, TextSize};

const WIDTH: usize = 100;
const STEP: usize = 2;
/// Deeper nesting is indented no further, or the output would grow with the square of the depth.
const MAX_INDENT: usize = 60;
/// Up to this column, the lines of a formula are aligned with its start.
const MAX_ALIGNED: usize = 36;
/// The column after `pbes `, `sort ` and the other section words.
const SECTION_INDENT: usize = 5;

/// Where an item stands in its file.
#[derive(Clone, Copy, Debug)]
pub struct Placement {
    /// Whether the equations stand under `pbes` or `pres`.
    pub under_keyword: bool,
    pub next: Option<ItemKind>,
    pub line_ending: &'static str,
}

impl Placement {
    fn column_of(self, kind: ItemKind) -> usize {
        if kind == ItemKind::Equation && self.under_keyword { SECTION_INDENT } else { 0 }
    }
}

/// The new text of an item without syntax errors, up to the column where the next one starts.
pub fn format_item(item: &Item, placement: Placement) -> String {
    let column = placement.column_of(item.kind());
    let mut printer = Printer::new(item.whole(), placement.line_ending, column);
    match item.whole().root() {
        Some(root) => printer.node(root, column),
        None => (0..item.whole().tokens().len()).for_each(|index| printer.token(index, column)),
    }
    printer.finish(item.kind(), placement)
}

#[derive(Clone, Copy, PartialEq)]
enum Break {
    Never,
    /// If what follows does not fit on the line.
    IfNeeded,
    Always,
}

struct Printer<'a> {
    tree: &'a Tree,
    line_ending: &'static str,
    /// Whether a blank precedes each token when it does not start a line.
    spaced: Vec<bool>,
    /// The width of the tokens before each index on one line. A comment counts as a full line.
    widths: Vec<usize>,
    output: String,
    column: usize,
    /// The indentation of a line break that is due before the next token.
    pending: Option<usize>,
    /// The indentation of the current line.
    line_indent: usize,
}

impl<'a> Printer<'a> {
    fn new(tree: &'a Tree, line_ending: &'static str, column: usize) -> Self {
        let spaced = spacing(tree);
        let (widths, output) = (vec![0], String::new());
        let mut printer =
            Printer { tree, line_ending, spaced, widths, output, column, pending: None, line_indent: column };
        for (index, token) in tree.tokens().iter().enumerate() {
            let comment = if printer.gap_before(index).contains('%') { WIDTH } else { 0 };
            let width = tree.text()[token.range()].chars().count() + usize::from(printer.spaced[index]);
            printer.widths.push(printer.widths[index] + width + comment);
        }
        printer
    }

    fn gap_before(&self, index: usize) -> &'a str {
        let tokens = self.tree.tokens();
        let start = index.checked_sub(1).map_or_else(TextSize::default, |previous| tokens[previous].end());
        let end = tokens.get(index).map_or(TextSize::of(self.tree.text()), |token| token.start());
        &self.tree.text()[TextRange::new(start, end)]
    }

    /// The width of a run of tokens, with the punctuation that sticks to its end.
    fn width(&self, start: usize, end: usize) -> usize {
        let tokens = self.tree.tokens();
        let sticks = |index: &usize| {
            let kind = tokens[*index].kind;
            (kind.is_closing() || matches!(kind, Tok::Comma | Tok::Semicolon)) && !self.gap_before(*index).contains('%')
        };
        let tail = (end..tokens.len()).take(WIDTH).take_while(sticks).count();
        let leading_comment = if self.gap_before(start).contains('%') { WIDTH } else { 0 };
        self.widths[end] - self.widths[start] - leading_comment + tail
    }

    fn fits(&self, start: usize, end: usize) -> bool {
        self.pending.unwrap_or(self.column) + self.width(start, end) <= WIDTH
    }

    /// Prints a node. `indent` is for the lines that a comment forces.
    fn node(&mut self, node: Node<'a>, indent: usize) {
        let span = node.token_indices();
        if self.gap_before(span.start).contains('%') {
            self.pending.get_or_insert(indent);
        }
        if node.kind() != Kind::Section && self.fits(span.start, span.end) {
            return span.for_each(|index| self.token(index, indent));
        }
        let start_column = self.pending.unwrap_or(self.column + usize::from(self.spaced[span.start]));
        let line_indent = self.pending.unwrap_or(self.line_indent);
        let inner = match node.kind() {
            Kind::Section => SECTION_INDENT,
            Kind::Binary if is_connective(node) && start_column <= MAX_ALIGNED => start_column,
            Kind::Binder if start_column <= MAX_ALIGNED => start_column + STEP,
            Kind::Variables | Kind::Declaration | Kind::Arguments => line_indent + STEP * 2,
            _ => line_indent + STEP,
        }
        .min(MAX_INDENT);
        let mut children = node.children().peekable();
        let mut index = span.start;
        while index < span.end {
            let child = children.next_if(|child| child.token_indices().start == index);
            let end = child.map_or(index + 1, |child| child.token_indices().end);
            // An operator goes to the next line together with its operand.
            let unit_end = children.peek().filter(|_| child.is_none()).map_or(end, |next| next.token_indices().end);
            let wanted = if index == span.start { Break::Never } else { self.break_before(node, child, index) };
            if wanted == Break::Always || wanted == Break::IfNeeded && !self.fits(index, unit_end) {
                self.pending = Some(inner);
            }
            if node.kind() == Kind::Section && index == 1 {
                self.write(&" ".repeat(if self.gap_before(1).contains('%') {
                    0
                } else {
                    SECTION_INDENT - 1 - self.column
                }));
                self.line_indent = SECTION_INDENT;
            }
            match child {
                Some(child) => self.node(child, inner),
                None => self.token(index, inner),
            }
            index = end;
        }
    }

    /// The rule for the gap before a token or a child of a node that does not fit on its line.
    fn break_before(&self, node: Node<'_>, child: Option<Node<'_>>, index: usize) -> Break {
        let (previous, next) = (self.tree.tokens()[index - 1].kind, self.tree.tokens()[index].kind);
        match (node.kind(), child.is_some()) {
            (Kind::Section, true) if previous == Tok::Semicolon => Break::Always,
            (Kind::Equation, true) if previous == Tok::Assign => Break::Always,
            (Kind::Binder, true) if previous == Tok::Dot => Break::Always,
            (Kind::Binary, false) if is_connective(node) => Break::Always,
            (Kind::Binary | Kind::StructSort | Kind::FunctionSort | Kind::ProductSort, false) => Break::IfNeeded,
            (Kind::Where, false) if next == Tok::Whr => Break::Always,
            (Kind::Rule | Kind::Comprehension | Kind::Update, true)
                if previous != Tok::OpenSet && previous != Tok::OpenList =>
            {
                Break::IfNeeded
            }
            (_, true) if previous == Tok::Comma => Break::IfNeeded,
            _ => Break::Never,
        }
    }

    fn token(&mut self, index: usize, indent: usize) {
        let gap = self.gap_before(index);
        let after_statement = index > 0 && self.tree.tokens()[index - 1].kind == Tok::Semicolon;
        match self.pending.take().or(gap.contains('%').then_some(indent)) {
            Some(indent) => {
                let blank = self.comments(gap, indent);
                self.new_line(indent, blank && (after_statement || gap.contains('%')));
            }
            None if self.spaced[index] => self.write(" "),
            None => {}
        }
        self.write(&self.tree.text()[self.tree.tokens()[index].range()]);
    }

    /// Prints the comments of a gap, and tells whether a blank line follows them.
    fn comments(&mut self, gap: &str, indent: usize) -> bool {
        let mut end = TextSize::default();
        for comment in comments(gap) {
            match line_breaks(&gap[TextRange::new(end, comment.start())]) {
                _ if self.output.is_empty() => {}
                0 => self.write(" "),
                breaks => self.new_line(indent, breaks > 1),
            }
            self.write(gap[comment].trim_end_matches([' ', '\t']));
            end = comment.end();
        }
        line_breaks(split_at(gap, end).1) > 1
    }

    fn finish(mut self, kind: ItemKind, placement: Placement) -> String {
        let gap = self.gap_before(self.tree.tokens().len());
        let indent = placement.next.map_or(0, |next| placement.column_of(next));
        let blank = self.comments(gap, indent);
        let is_heading = matches!(kind, ItemKind::Pbes | ItemKind::Pres);
        if is_heading && indent > 0 && !gap.contains('%') {
            self.write(" ");
        } else if !self.output.is_empty() {
            self.new_line(indent, blank && placement.next.is_some());
        }
        let mark = if self.tree.text().starts_with('\u{FEFF}') { "\u{FEFF}" } else { "" };
        mark.to_owned() + &self.output
    }

    fn new_line(&mut self, indent: usize, blank: bool) {
        self.output.push_str(&self.line_ending.repeat(1 + usize::from(blank)));
        (self.column, self.line_indent) = (0, indent);
        self.write(&" ".repeat(indent));
    }

    fn write(&mut self, text: &str) {
        self.output.push_str(text);
        self.column += text.chars().count();
    }
}

fn is_connective(node: Node<'_>) -> bool {
    node.is_formula() && node.operator() != Tok::Star || matches!(node.operator(), Tok::And | Tok::Or | Tok::Implies)
}

/// Whether each token has a blank before it.
fn spacing(tree: &Tree) -> Vec<bool> {
    let tokens = tree.tokens();
    let mut spaced: Vec<bool> = (0..tokens.len())
        .map(|index| {
            let kind = tokens[index].kind;
            index > 0
                && !tokens[index - 1].kind.is_opening()
                && !kind.is_closing()
                && !matches!(kind, Tok::Comma | Tok::Semicolon | Tok::Colon | Tok::Question)
                && tokens[index - 1].kind != Tok::Question
        })
        .collect();
    for node in tree.nodes() {
        let start = node.token_indices().start;
        let is_symbol = !tree.text()[tokens[start].range()].is_ascii();
        match node.kind() {
            Kind::Arguments => spaced[start] = false,
            Kind::Unary | Kind::Val | Kind::ContainerSort | Kind::RealFunction => spaced[start + 1] = false,
            Kind::Constructor if node.tokens().len() > 1 => spaced[start + 1] = false,
            Kind::Equation if tokens[2].kind == Tok::Open => spaced[2] = false,
            Kind::Update => spaced[node.first_child().token_indices().end] = false,
            Kind::Modality => {
                let end = node.first_child().token_indices().end;
                (start + 1..end + 2)
                    .for_each(|index| spaced[index] = matches!(tokens[index - 1].kind, Tok::Comma | Tok::Colon));
            }
            Kind::Binder => (spaced[start + 1], spaced[node.first_child().token_indices().end]) = (!is_symbol, false),
            _ => {}
        }
    }
    spaced
}
