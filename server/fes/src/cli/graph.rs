//! `fes graph`.

use super::exit::{Exit, Outcome};
use super::input::OneFile;
use super::output::{self, fail};
use super::report::Lines;
use crate::limits::BACKGROUND;
use fes_draw::{DEFAULT_MAX_NODES, Scope, Solution, Styling, View};
use fes_ide::Refusal;
use std::num::NonZeroUsize;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum GraphFormat {
    /// For Graphviz
    Dot,
    /// A finished picture
    Svg,
    /// Every variable, for scripts
    Json,
}

/// Print the dependency graph; a large one is collapsed to its components
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  fes graph system.txt --format svg > graph.svg
  fes graph system.txt --format svg --around X --max-nodes 12 > near.svg
  fes graph game.pg --whole | dot -Tpdf > graph.pdf
  fes graph system.txt --format json")]
pub(super) struct Graph {
    #[command(flatten)]
    file: OneFile,
    /// How to print the graph
    #[arg(long, value_enum, default_value = "dot")]
    format: GraphFormat,
    /// Draw this variable, or this node of a game, and what is near it
    #[arg(long, value_name = "NAME", conflicts_with_all = ["components", "whole"])]
    around: Option<String>,
    /// Draw each strong component as one node
    #[arg(long)]
    components: bool,
    /// Draw at most this many nodes, and twice as many edges
    #[arg(long, value_name = "N", default_value_t = NonZeroUsize::new(DEFAULT_MAX_NODES).unwrap())]
    max_nodes: NonZeroUsize,
    /// Leave nothing out, however large
    #[arg(long, conflicts_with = "max_nodes")]
    whole: bool,
}

#[derive(serde::Serialize)]
struct JsonVariable<'a> {
    name: &'a str,
    sign: String,
    line: usize,
    successors: &'a [usize],
    leader: Option<usize>,
    irrelevant: bool,
    solution: Option<bool>,
    /// A finite solution of a real system. JSON's numbers would round it.
    #[serde(skip_serializing_if = "Option::is_none")]
    number: Option<&'a str>,
    incomplete: bool,
}

impl Graph {
    pub(super) fn run(&self) -> Outcome {
        if self.format == GraphFormat::Json && (self.around.is_some() || self.components) {
            return Err(fail(Exit::Usage, "JSON is the whole graph; --around and --components are for dot and svg"));
        }
        let (file, analysis) = self.file.open()?;
        let (errors, summary) = (analysis.errors(), analysis.summary());
        if !errors.is_empty() && summary.is_none() {
            return Err(file.refuse(Refusal::Problems(errors)));
        }
        let find = |name: &String| {
            analysis.variable_named(name).ok_or_else(|| fail(Exit::Usage, format!("there is no variable `{name}`")))
        };
        let centre = self.around.as_ref().map(find).transpose()?;
        // Preparing the solver costs more than the rest, and is in vain beyond its budget.
        if summary.is_some_and(|summary| summary.equations <= BACKGROUND.states)
            && let Ok(solver) = analysis.solver(None)
        {
            solver.annotate(&BACKGROUND);
        }
        let graph = analysis.graph();
        match self.format {
            GraphFormat::Json => output::print(json(&graph, &Lines::new(&file.text))?)?,
            GraphFormat::Dot | GraphFormat::Svg => self.draw(&graph, centre)?,
        };
        if errors.is_empty() {
            return Ok(Exit::Fine);
        }
        output::note(format_args!("note: {} has errors, so edges may be missing; see `fes check`", file.name()));
        Ok(Exit::Errors)
    }

    fn draw(&self, graph: &fes_draw::Graph, centre: Option<usize>) -> Outcome {
        let scope = match centre {
            Some(_) => Scope::Around(centre.as_slice()),
            None if self.components => Scope::Components,
            None => Scope::Overview,
        };
        let view = View::new(graph, scope, if self.whole { usize::MAX } else { self.max_nodes.get() });
        let picture = if self.format == GraphFormat::Svg { view.svg(Styling::Standalone) } else { Ok(view.dot()) };
        output::print(picture.map_err(|error| fail(Exit::Usage, format!("{error}; use --format dot")))?)?;
        if let Some(caption) = view.caption() {
            output::note(format_args!("note: the picture shows {caption}; see --around, --max-nodes and --whole"));
        }
        Ok(Exit::Fine)
    }
}

/// One variable a line, which keeps a million of them small and lets `grep` find one.
fn json(graph: &fes_draw::Graph, lines: &Lines<'_>) -> Outcome<Vec<u8>> {
    let mut bytes = b"{\"variables\":[".to_vec();
    for (position, variable) in graph.variables.iter().enumerate() {
        bytes.extend_from_slice(if position == 0 { b"\n" } else { b",\n" });
        let fields = JsonVariable {
            name: &variable.name,
            sign: variable.sign.to_string(),
            line: lines.line_of(variable.offset),
            successors: &variable.successors,
            leader: variable.leader,
            irrelevant: variable.irrelevant,
            solution: if let Some(Solution::Truth(truth)) = variable.solution { Some(truth) } else { None },
            number: if let Some(Solution::Number { exact, .. }) = &variable.solution { Some(exact) } else { None },
            incomplete: variable.incomplete,
        };
        serde_json::to_writer(&mut bytes, &fields).map_err(|error| fail(Exit::Usage, error))?;
    }
    bytes.extend_from_slice(b"\n]}\n");
    Ok(bytes)
}
