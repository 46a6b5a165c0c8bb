//! SVG. The classes and `data-` attributes are an interface: see docs/graph.md.

use crate::View;
use crate::layout::{DETAIL_SIZE, Layout, MARGIN, NAME_SIZE, Point, SELF_LOOP_REACH, Shape, text_width};
use crate::printable::printable;
use crate::view::{Loop, Node};

/// The layout takes seconds beyond these.
const MAX_NODES: usize = 100;
const MAX_EDGES: usize = 200;
const ARROW_LENGTH: f64 = 8.0;
const LINE_HEIGHT: f64 = 16.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Styling {
    /// A file of its own, with a key, and colours for light and dark.
    Standalone,
    /// For a page that has its own style sheet.
    Embedded,
}

#[derive(Debug, thiserror::Error)]
#[error("{nodes} nodes and {edges} edges are too many for SVG, whose limits are {MAX_NODES} and {MAX_EDGES}")]
pub struct TooLarge {
    nodes: usize,
    edges: usize,
}

impl View<'_> {
    pub fn svg(&self, styling: Styling) -> Result<String, TooLarge> {
        let edges = self.edges.iter().filter(|(from, to)| from != to).count();
        if self.nodes.len() > MAX_NODES || edges > MAX_EDGES {
            return Err(TooLarge { nodes: self.nodes.len(), edges });
        }
        let layout = Layout::of(self);
        let shape = |position| self.index(position).map_or_else(Shape::default, |index| layout.nodes[index]);
        let boxes = || self.loops.iter().zip(&layout.loops);
        let mut body: String = boxes().map(|(inner, shape)| loop_element(inner, shape)).collect();
        for (&(from, to), bends) in self.edges.iter().zip(&layout.bends) {
            let lines = if from == to { self_loop(&shape(from)) } else { edge(&shape(from), bends, &shape(to)) };
            body += &format!("<g class=\"edge\" data-from=\"{from}\" data-to=\"{to}\">{lines}</g>\n");
        }
        body.extend(boxes().map(|(inner, shape)| loop_title(inner, shape)));
        body.extend(self.nodes.iter().zip(&layout.nodes).map(|(node, shape)| node_element(node, shape)));
        let (mut width, mut height) = layout.size();
        if styling == Styling::Standalone {
            let style = include_str!("style.css");
            body = format!("<style>\n{style}</style>\n<rect class=\"paper\" width=\"100%\" height=\"100%\"/>\n{body}");
            for line in self.key() {
                height += LINE_HEIGHT;
                body += &text("key", (MARGIN, height - MARGIN), DETAIL_SIZE, &escaped(line));
                width = width.max(text_width(line, DETAIL_SIZE) + 2.0 * MARGIN);
            }
        }
        Ok(format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width:.0}\" height=\"{height:.0}\" \
             viewBox=\"0 0 {width:.0} {height:.0}\" font-family=\"monospace\">\n{body}</svg>\n"
        ))
    }

    /// Explains the marks that this picture has.
    fn key(&self) -> impl Iterator<Item = &str> {
        let lines = [
            self.caption(),
            self.nodes.is_empty().then_some("no equations"),
            self.nodes.iter().any(|node| node.variable.irrelevant).then_some("dashed: the sign cannot matter"),
            self.nodes.iter().any(|node| node.hidden_edges > 0).then_some("+n: edges that are not shown"),
        ];
        lines.into_iter().flatten()
    }
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

fn text(class: &str, (x, y): Point, size: f64, markup: &str) -> String {
    format!("<text class=\"{class}\" x=\"{x:.1}\" y=\"{y:.1}\" font-size=\"{size}\">{markup}</text>")
}

fn rectangle(shape: &Shape) -> String {
    let ((x, y), Shape { width, height, radius, .. }) = (shape.top_left(), shape);
    format!("<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" rx=\"{radius}\"/>")
}

fn loop_element(inner: &Loop<'_>, shape: &Shape) -> String {
    format!("<g class=\"loop {}\" data-leader=\"{}\">{}</g>\n", inner.leader.sign, inner.position, rectangle(shape))
}

fn loop_title(inner: &Loop<'_>, shape: &Shape) -> String {
    let (x, y) = shape.top_left();
    let room = ((shape.width - 12.0) / text_width("m", DETAIL_SIZE)) as usize;
    let title = escaped(&printable(&inner.title(), room));
    text(&format!("loop-title {}", inner.leader.sign), (x + 7.0, y + 13.0), DETAIL_SIZE, &title) + "\n"
}

fn node_element(node: &Node<'_>, shape: &Shape) -> String {
    let ((x, y), detail) = (shape.centre, node.detail());
    let marks = [
        (node.variable.irrelevant, " irrelevant"),
        (node.variable.incomplete, " incomplete"),
        (node.size > 1, " component"),
        (node.hidden_edges > 0, " partial"),
    ];
    let marks: String = marks.iter().filter(|mark| mark.0).map(|mark| mark.1).collect();
    let behind = if node.size > 1 { rectangle(&Shape { centre: (x + 4.0, y + 4.0), ..*shape }) } else { String::new() };
    let name = format!("<tspan class=\"sign\">{}</tspan> {}", node.symbol(), escaped(&node.name()));
    format!(
        "<g class=\"node {}{marks}\" data-node=\"{}\" text-anchor=\"middle\"><title>{}</title>{behind}{}{}{}</g>\n",
        node.variable.sign,
        node.position,
        escaped(&node.tooltip()),
        rectangle(shape),
        text("name", (x, if detail.is_some() { y - 2.0 } else { y + 5.0 }), NAME_SIZE, &name),
        detail.map(|detail| text("detail", (x, y + 13.0), DETAIL_SIZE, &detail)).unwrap_or_default(),
    )
}

fn edge(from: &Shape, bends: &[Point], to: &Shape) -> String {
    let first = bends.first().copied().unwrap_or(to.centre);
    let last = bends.last().copied().unwrap_or(from.centre);
    arrow(from.exit(first), bends, to.exit(last))
}

fn self_loop(shape: &Shape) -> String {
    let (x, y) = (shape.bottom_right().0 + SELF_LOOP_REACH, shape.centre.1);
    edge(shape, &[(x - 4.0, y - 20.0), (x, y), (x - 4.0, y + 20.0)], shape)
}

/// A curve that rounds off each bend, with a head at its end.
fn arrow(start: Point, bends: &[Point], tip: Point) -> String {
    let pair = |(x, y): Point| format!("{x:.1},{y:.1}");
    let before = bends.last().copied().unwrap_or(start);
    let angle = (before.1 - tip.1).atan2(before.0 - tip.0);
    let back = |turn: f64| (tip.0 + ARROW_LENGTH * (angle + turn).cos(), tip.1 + ARROW_LENGTH * (angle + turn).sin());
    let end = (f64::midpoint(tip.0, back(0.0).0), f64::midpoint(tip.1, back(0.0).1));
    let mut path = format!("M{}", pair(start));
    for (index, &bend) in bends.iter().enumerate() {
        let halfway = |next: &Point| (f64::midpoint(bend.0, next.0), f64::midpoint(bend.1, next.1));
        path += &format!(" Q{} {}", pair(bend), pair(bends.get(index + 1).map_or(back(0.0), halfway)));
    }
    let head = [tip, back(0.4), back(-0.4)].map(pair).join(" ");
    format!("<path d=\"{path} L{}\"/><polygon points=\"{head}\"/>", pair(end))
}
