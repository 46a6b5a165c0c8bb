//! Pictures, read back as a viewer would read them.

use expect_test::expect;
use fes_draw::{DEFAULT_MAX_NODES, Graph, Scope, Solution, Styling, Variable, View};
use fes_theory::{DependenciesBuilder, Sign};
use roxmltree::{Document, Node};
use std::collections::BTreeSet;

/// The signs alternate, from `mu`.
fn graph(edges: &[Vec<usize>]) -> Graph {
    let mut builder = DependenciesBuilder::new(edges.len());
    edges.iter().for_each(|targets| builder.push(targets.iter().map(|&target| target as u32), true));
    let dependencies = builder.finish();
    let variable = |position: usize| Variable {
        name: format!("X{position}"),
        sign: [Sign::Mu, Sign::Nu][position % 2],
        irrelevant: !dependencies.leads(position, position),
        solution: None,
        leader: dependencies.leader(position),
        successors: BTreeSet::from_iter(dependencies.successors(position)).into_iter().collect(),
        incomplete: false,
        offset: 0,
    };
    Graph { variables: (0..edges.len()).map(variable).collect() }
}

fn graph_of(size: usize, successors: impl FnMut(usize) -> Vec<usize>) -> Graph {
    graph(&(0..size).map(successors).collect::<Vec<_>>())
}

fn groups<'a>(svg: &'a Document<'a>, attribute: &str) -> Vec<(usize, Node<'a, 'a>)> {
    svg.descendants().filter_map(|node| Some((node.attribute(attribute)?.parse().unwrap(), node))).collect()
}

/// Left, top, right and bottom.
fn bounds(group: Node<'_, '_>) -> [f64; 4] {
    let rectangle = group.children().rfind(|child| child.has_tag_name("rect")).unwrap();
    let [x, y, width, height] = ["x", "y", "width", "height"].map(|name| number(rectangle, name));
    [x, y, x + width, y + height]
}

fn number(node: Node<'_, '_>, attribute: &str) -> f64 {
    node.attribute(attribute).unwrap().parse().unwrap()
}

fn overlap(a: [f64; 4], b: [f64; 4]) -> bool {
    a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3]
}

fn contains(outer: [f64; 4], inner: [f64; 4]) -> bool {
    outer[0] <= inner[0] && outer[1] <= inner[1] && inner[2] <= outer[2] && inner[3] <= outer[3]
}

#[test]
fn dot_nests_loops_and_marks_signs() {
    let mut graph = graph(&[vec![1], vec![2], vec![0, 1]]);
    graph.variables[0].solution = Some(Solution::Truth(false));
    graph.variables[2].incomplete = true;
    expect![[r##"
        digraph dependencies {
          graph [fontname=monospace, fontsize=11];
          node [fontname=monospace, fontsize=12];
          subgraph cluster_0 {
            label="loop of X0"; style=rounded; color="#b45309"; fontcolor="#b45309";
            n0 [label="μ X0\nfalse", shape=box, style=filled, color="#b45309", fillcolor="#fdf0dc"];
            subgraph cluster_1 {
              label="loop of X1"; style=rounded; color="#1d62c4"; fontcolor="#1d62c4";
              n1 [label="ν X1", shape=ellipse, style=filled, color="#1d62c4", fillcolor="#e1edfd"];
              n2 [label="μ X2\nhas errors", shape=box, style=dashed, color="#b4530999", fontcolor=gray40];
            }
          }
          n0 -> n1;
          n1 -> n2;
          n2 -> n0;
          n2 -> n1;
        }
    "##]]
    .assert_eq(&View::new(&graph, Scope::Overview, DEFAULT_MAX_NODES).dot());
}

#[test]
fn a_box_holds_exactly_its_loop_and_nothing_overlaps() {
    let mut random = fastrand::Rng::with_seed(5);
    let mut boxes = 0;
    for _ in 0..150 {
        let size = random.usize(1..14);
        let graph = graph_of(size, |_| (0..random.usize(..3)).map(|_| random.usize(..size)).collect());
        let view = View::new(&graph, Scope::Overview, DEFAULT_MAX_NODES);
        let text = view.svg(Styling::Embedded).unwrap();
        assert_eq!(text, view.svg(Styling::Embedded).unwrap(), "the layout is repeatable");
        let svg = Document::parse(&text).unwrap();
        let paper = [0.0, 0.0, number(svg.root_element(), "width"), number(svg.root_element(), "height")];
        let nodes = groups(&svg, "data-node");
        assert_eq!(nodes.len(), size);
        let edges: usize = graph.variables.iter().map(|variable| variable.successors.len()).sum();
        assert_eq!(groups(&svg, "data-from").len(), edges);
        boxes += groups(&svg, "data-leader").len();
        for &(position, node) in &nodes {
            assert!(contains(paper, bounds(node)), "{text}");
            assert!(nodes[..position].iter().all(|&(_, other)| !overlap(bounds(node), bounds(other))), "{text}");
            for (leader, frame) in groups(&svg, "data-leader") {
                let mut ancestors = std::iter::successors(Some(position), |&member| graph.variables[member].leader);
                let is_member = ancestors.any(|ancestor| ancestor == leader);
                let (frame, node) = (bounds(frame), bounds(node));
                assert!(if is_member { contains(frame, node) } else { !overlap(frame, node) }, "{text}");
            }
        }
    }
    assert!(boxes > 50);
}

#[test]
fn signs_differ_in_shape() {
    let text = View::new(&graph(&[vec![], vec![]]), Scope::Overview, 2).svg(Styling::Embedded).unwrap();
    let svg = Document::parse(&text).unwrap();
    let radii: Vec<f64> =
        svg.descendants().filter(|node| node.has_tag_name("rect")).map(|node| number(node, "rx")).collect();
    assert_eq!(radii, [1.0, 16.0]);
}

#[test]
fn names_stay_text() {
    let mut graph = graph(&[vec![1], vec![0]]);
    graph.variables[0].name = "</g><b>&lt;\"\\N\u{1}".to_owned();
    let view = View::new(&graph, Scope::Overview, 2);
    let text = view.svg(Styling::Standalone).unwrap();
    assert!(Document::parse(&text).unwrap().descendants().any(|node| node.text() == Some(" </g><b>&lt;\"\\N\u{FFFD}")));
    assert!(view.dot().contains(r#"label="μ </g><b>&amp;lt;\"\\N�""#));
}

#[test]
fn a_large_system_collapses_to_its_components() {
    let mut graph = graph_of(300, |n| vec![n - n % 100 + (n + 1) % 100, (n + 100).min(299)]);
    graph.variables.iter_mut().enumerate().for_each(|(n, variable)| variable.solution = Some(Solution::Truth(n < 150)));
    let view = View::new(&graph, Scope::Overview, DEFAULT_MAX_NODES);
    assert_eq!(view.caption(), Some("300 variables in 3 components"));
    assert_eq!(view.node_for(142), Some(100));
    expect![[r##"
        digraph dependencies {
          graph [fontname=monospace, fontsize=11];
          node [fontname=monospace, fontsize=12];
          label="300 variables in 3 components";
          n0 [label="μ X0\n100 variables · true", shape=box, style=filled, color="#b45309", fillcolor="#fdf0dc", peripheries=2];
          n100 [label="μ X100\n100 variables", shape=box, style=filled, color="#b45309", fillcolor="#fdf0dc", peripheries=2];
          n200 [label="μ X200\n100 variables · false", shape=box, style=filled, color="#b45309", fillcolor="#fdf0dc", peripheries=2];
          n0 -> n100;
          n100 -> n200;
        }
    "##]].assert_eq(&view.dot());
}

#[test]
fn surroundings_are_the_nearest_in_both_directions() {
    let graph = graph_of(100_000, |n| vec![(n + 1) % 100_000]);
    let view = View::new(&graph, Scope::Around(&[500]), 5);
    assert_eq!(view.positions().collect::<Vec<_>>(), [498, 499, 500, 501, 502]);
    assert_eq!(view.caption(), Some("5 of 100000 variables, around X500"));
    assert_eq!(view.node_for(503), None);
    assert_eq!(view.dot().matches("\\n+1\"").count(), 2);
}

#[test]
fn no_shape_becomes_a_hairball() {
    let shapes = [
        graph_of(25, |_| (0..25).collect()),
        graph_of(50_000, |_| Vec::new()),
        graph_of(50_000, |n| if n == 0 { (0..50_000).collect() } else { vec![0] }),
        graph_of(50_000, |n| vec![n.saturating_sub(1), (n + 1).min(49_999)]),
    ];
    for graph in &shapes {
        let text = View::new(graph, Scope::Overview, DEFAULT_MAX_NODES).svg(Styling::Standalone).unwrap();
        let svg = Document::parse(&text).unwrap();
        assert!((5..=DEFAULT_MAX_NODES).contains(&groups(&svg, "data-node").len()));
        assert!(groups(&svg, "data-from").len() <= 3 * DEFAULT_MAX_NODES);
        assert!(text.contains(&format!(" of {} variables", graph.variables.len())));
    }
}

#[test]
fn only_dot_draws_everything() {
    let graph = graph_of(1000, |n| vec![n.saturating_sub(1), (n + 1).min(999)]);
    let view = View::new(&graph, Scope::Overview, usize::MAX);
    assert_eq!(view.dot().matches(" -> ").count(), 2000);
    assert!(view.svg(Styling::Standalone).is_err());
}

#[test]
fn an_empty_graph_says_so() {
    let text = View::new(&Graph::default(), Scope::Overview, 1).svg(Styling::Standalone).unwrap();
    assert!(Document::parse(&text).unwrap().descendants().any(|node| node.text() == Some("no equations")));
}
