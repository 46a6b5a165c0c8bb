//! Graphviz's DOT.

use crate::View;
use crate::view::Node;
use fes_theory::Sign;
use std::collections::HashMap;

impl View<'_> {
    pub fn dot(&self) -> String {
        let mut contents: HashMap<Option<usize>, Vec<String>> = HashMap::new();
        for node in &self.nodes {
            contents.entry(node.within).or_default().push(node_statement(node));
        }
        for inner in self.loops.iter().rev() {
            let (line, _) = colours(inner.leader.sign);
            let mut lines = vec![
                format!("subgraph cluster_{} {{", inner.position),
                format!("  label={}; style=rounded; color=\"{line}\"; fontcolor=\"{line}\";", quoted(&[inner.title()])),
            ];
            lines.extend(contents.remove(&Some(inner.position)).into_iter().flatten().map(|line| format!("  {line}")));
            lines.push("}".to_owned());
            contents.entry(inner.within).or_default().extend(lines);
        }
        let defaults = ["graph [fontname=monospace, fontsize=11];", "node [fontname=monospace, fontsize=12];"];
        let caption = self.caption().map(|caption| format!("label={};", quoted(&[caption.to_owned()])));
        let edges = self.edges.iter().map(|(from, to)| format!("n{from} -> n{to};"));
        let body = defaults.map(str::to_owned).into_iter().chain(caption);
        let body = body.chain(contents.remove(&None).into_iter().flatten()).chain(edges);
        format!("digraph dependencies {{\n{}}}\n", body.map(|line| format!("  {line}\n")).collect::<String>())
    }
}

/// The colours of the outline and of the inside, as in `style.css`.
fn colours(sign: Sign) -> (&'static str, &'static str) {
    if sign == Sign::Mu { ("#b45309", "#fdf0dc") } else { ("#1d62c4", "#e1edfd") }
}

fn node_statement(node: &Node<'_>) -> String {
    let lines: Vec<String> = [format!("{} {}", node.symbol(), node.name())].into_iter().chain(node.detail()).collect();
    let shape = if node.variable.sign == Sign::Mu { "box" } else { "ellipse" };
    let (line, fill) = colours(node.variable.sign);
    let look = if node.variable.irrelevant {
        format!("style=dashed, color=\"{line}99\", fontcolor=gray40")
    } else {
        format!("style=filled, color=\"{line}\", fillcolor=\"{fill}\"")
    };
    let outlines = if node.size > 1 { ", peripheries=2" } else { "" };
    format!("n{} [label={}, shape={shape}, {look}{outlines}];", node.position, quoted(&lines))
}

/// Graphviz reads backslash escapes and HTML entities in a label.
fn quoted(lines: &[String]) -> String {
    let escape = |line: &String| line.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("\"{}\"", lines.iter().map(escape).collect::<Vec<_>>().join("\\n"))
}
