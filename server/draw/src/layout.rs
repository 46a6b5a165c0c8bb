//! Places the nodes, boxes and edges of a view, with dagre.

use crate::View;
use crate::view::Node;
use dagre::graph::{Graph, GraphOptions};
use dagre::{EdgeLabel, LayoutOptions, NodeLabel};
use fes_theory::Sign;
use unicode_width::UnicodeWidthStr;

pub(crate) const NAME_SIZE: f64 = 14.0;
pub(crate) const DETAIL_SIZE: f64 = 11.0;
pub(crate) const MARGIN: f64 = 12.0;
/// How far an edge from a node to itself sticks out.
pub(crate) const SELF_LOOP_REACH: f64 = 22.0;

pub(crate) type Point = (f64, f64);

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Shape {
    pub(crate) centre: Point,
    pub(crate) width: f64,
    pub(crate) height: f64,
    /// Of the corners.
    pub(crate) radius: f64,
}

/// In the order of the view's lists.
pub(crate) struct Layout {
    pub(crate) nodes: Vec<Shape>,
    pub(crate) loops: Vec<Shape>,
    /// The bends of each edge, without its ends.
    pub(crate) bends: Vec<Vec<Point>>,
}

/// In a monospace font.
pub(crate) fn text_width(text: &str, size: f64) -> f64 {
    text.width() as f64 * size * 0.61
}

impl Shape {
    fn of(node: &Node<'_>) -> Shape {
        let detail = node.detail().map(|detail| text_width(&detail, DETAIL_SIZE));
        let text = text_width(&format!("{} {}", node.symbol(), node.name()), NAME_SIZE).max(detail.unwrap_or(0.0));
        let height = if detail.is_some() { 42.0 } else { 32.0 };
        let (radius, padding) = if node.variable.sign == Sign::Mu { (1.0, 22.0) } else { (height / 2.0, 30.0) };
        Shape { centre: (0.0, 0.0), width: (text + padding).max(60.0), height, radius }
    }

    pub(crate) fn top_left(&self) -> Point {
        (self.centre.0 - self.width / 2.0, self.centre.1 - self.height / 2.0)
    }

    pub(crate) fn bottom_right(&self) -> Point {
        (self.centre.0 + self.width / 2.0, self.centre.1 + self.height / 2.0)
    }

    /// Where the line from the centre to a point outside crosses the outline.
    pub(crate) fn exit(&self, towards: Point) -> Point {
        let along = |share: f64| (share * (towards.0 - self.centre.0), share * (towards.1 - self.centre.1));
        let (mut inside, mut outside) = (0.0, 1.0);
        for _ in 0..16 {
            let middle = f64::midpoint(inside, outside);
            let (x, y) = along(middle);
            let beyond = |offset: f64, size: f64| (offset.abs() - size / 2.0 + self.radius).max(0.0);
            let is_inside = beyond(x, self.width).hypot(beyond(y, self.height)) <= self.radius;
            *(if is_inside { &mut inside } else { &mut outside }) = middle;
        }
        let (x, y) = along(outside);
        (self.centre.0 + x, self.centre.1 + y)
    }
}

impl Layout {
    pub(crate) fn of(view: &View<'_>) -> Layout {
        let (node_key, loop_key) = (|position| format!("n{position}"), |position| format!("l{position}"));
        let mut graph = Graph::with_options(GraphOptions { directed: true, multigraph: true, compound: true });
        let shapes: Vec<Shape> = view.nodes.iter().map(Shape::of).collect();
        for (node, shape) in view.nodes.iter().zip(&shapes) {
            let has_self_loop = view.edges.contains(&(node.position, node.position));
            let width = shape.width + if has_self_loop { 2.0 * (SELF_LOOP_REACH - 6.0) } else { 0.0 };
            graph.set_node(
                node_key(node.position),
                Some(NodeLabel { width, height: shape.height, ..NodeLabel::default() }),
            );
        }
        for inner in &view.loops {
            graph.set_node(loop_key(inner.position), Some(NodeLabel::default()));
        }
        let members = view.nodes.iter().map(|node| (node_key(node.position), node.within));
        for (member, within) in members.chain(view.loops.iter().map(|inner| (loop_key(inner.position), inner.within))) {
            graph.set_parent(&member, within.map(loop_key).as_deref());
        }
        for &(from, to) in view.edges.iter().filter(|(from, to)| from != to) {
            graph.set_edge(node_key(from), node_key(to), Some(EdgeLabel::default()), None);
        }
        if !view.nodes.is_empty() {
            let spacing = LayoutOptions { nodesep: 24.0, edgesep: 18.0, ranksep: 42.0, ..LayoutOptions::default() };
            dagre::layout(&mut graph, Some(LayoutOptions { marginx: MARGIN, marginy: MARGIN, ..spacing }));
        }
        let placed = |key: String| {
            graph.node(&key).map_or_else(Shape::default, |label| Shape {
                centre: (label.x.unwrap_or_default(), label.y.unwrap_or_default()),
                width: label.width,
                height: label.height,
                radius: 8.0,
            })
        };
        let bends = |&(from, to): &(usize, usize)| match graph.edge(&node_key(from), &node_key(to), None) {
            Some(EdgeLabel { points, .. }) if let [_, bends @ .., _] = &points[..] => {
                bends.iter().map(|point| (point.x, point.y)).collect()
            }
            _ => Vec::new(),
        };
        let place =
            |(node, shape): (&Node<'_>, Shape)| Shape { centre: placed(node_key(node.position)).centre, ..shape };
        Layout {
            nodes: view.nodes.iter().zip(shapes).map(place).collect(),
            loops: view.loops.iter().map(|inner| placed(loop_key(inner.position))).collect(),
            bends: view.edges.iter().map(bends).collect(),
        }
    }

    /// The width and the height of the picture.
    pub(crate) fn size(&self) -> Point {
        let corners = self.nodes.iter().map(Shape::bottom_right).map(|(x, y)| (x + SELF_LOOP_REACH - MARGIN / 2.0, y));
        let points =
            corners.chain(self.loops.iter().map(Shape::bottom_right)).chain(self.bends.iter().flatten().copied());
        let (x, y) = points.fold((0.0_f64, 0.0_f64), |far, point| (far.0.max(point.0), far.1.max(point.1)));
        (x + MARGIN, y + MARGIN)
    }
}
