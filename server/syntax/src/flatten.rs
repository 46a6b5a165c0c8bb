//! From tree-sitter's tree to the flat one.

use crate::grammar::GRAMMAR;
use crate::tree::{NodeData, Nodes};
use crate::{Kind, Tok, Token};
use std::sync::LazyLock;
use tree_sitter::Tree;

/// How deep expressions may nest. A chain of `&&` or `||` counts as one level.
pub const MAX_NESTING: usize = 5_000;

/// The stack on which any tree can be walked, checked and solved.
pub const STACK_SIZE: usize = 256 << 20;

#[derive(Clone)]
pub(crate) enum Failure {
    Syntax,
    /// At this token.
    TooDeep(usize),
}

static KINDS: LazyLock<Vec<Option<Kind>>> = LazyLock::new(|| {
    let named = |id| GRAMMAR.node_kind_for_id(id).filter(|_| GRAMMAR.node_kind_is_named(id));
    (0..GRAMMAR.node_kind_count() as u16).map(|id| named(id).and_then(kind_named)).collect()
});

pub(crate) fn flatten(tree: &Tree, tokens: &[Token]) -> Result<Nodes, Failure> {
    let mut nodes: Vec<NodeData> = Vec::new();
    // The open nodes, each with the depth of the tree-sitter node that it was made from.
    let mut open: Vec<(usize, usize)> = Vec::new();
    let mut cursor = tree.walk();
    let mut depth = 0;
    loop {
        let node = cursor.node();
        if let Some(kind) = KINDS[node.kind_id() as usize] {
            let span = node.start_position().row as u32..node.end_position().row as u32 + 1;
            let parent = open.last().map_or(0, |entry| entry.0);
            let continues = || {
                let left = node.child(0).map(|left| left.end_position().row + 1);
                left.is_some_and(|operator| continues_chain(&nodes, parent, span.end, tokens[operator].kind, tokens))
            };
            if kind != Kind::Binary || !continues() {
                if open.len() > MAX_NESTING {
                    return Err(Failure::TooDeep(span.start as usize));
                }
                let is_formula = nodes.get(parent).is_some_and(|parent| holds_formula(parent, kind, span.end));
                open.push((nodes.len(), depth));
                nodes.push(NodeData { kind, is_formula, parent: parent as u32, end: 0, tokens: span });
            }
        }
        // An action is text to match, and holds no expressions.
        if KINDS[node.kind_id() as usize] != Some(Kind::Label) && cursor.goto_first_child() {
            depth += 1;
            continue;
        }
        loop {
            if let Some((index, _)) = open.pop_if(|entry| entry.1 == depth) {
                nodes[index].end = nodes.len() as u32;
            }
            if cursor.goto_next_sibling() {
                break;
            }
            if !cursor.goto_parent() {
                return Ok(nodes.into());
            }
            depth -= 1;
        }
    }
}

/// Whether a binary node that ends at `end` is the right operand of the same associative operator.
fn continues_chain(nodes: &[NodeData], parent: usize, end: u32, operator: Tok, tokens: &[Token]) -> bool {
    let chain = &nodes[parent];
    chain.kind == Kind::Binary
        && chain.tokens.end == end
        && tokens[nodes[parent + 1].tokens.end as usize].kind == operator
        && (matches!(operator, Tok::And | Tok::Or) || chain.is_formula && operator != Tok::Implies)
}

fn holds_formula(parent: &NodeData, child: Kind, end: u32) -> bool {
    match parent.kind {
        Kind::Equation | Kind::Init | Kind::Binder if matches!(child, Kind::Name | Kind::Variables) => false,
        Kind::Equation | Kind::Init => true,
        Kind::Val | Kind::Instance => false,
        Kind::Modality => end == parent.tokens.end,
        _ => parent.is_formula,
    }
}

fn kind_named(name: &str) -> Option<Kind> {
    Some(match name {
        "sort_section" | "cons_section" | "map_section" | "var_section" | "eqn_section" | "glob_section" => {
            Kind::Section
        }
        "equation" => Kind::Equation,
        "init" => Kind::Init,
        "sort_declaration" => Kind::SortDeclaration,
        "declaration" => Kind::Declaration,
        "variables" => Kind::Variables,
        "rewrite_rule" => Kind::Rule,
        "builtin_sort" => Kind::BuiltinSort,
        "sort_name" => Kind::SortName,
        "container_sort" => Kind::ContainerSort,
        "struct_sort" => Kind::StructSort,
        "function_sort" => Kind::FunctionSort,
        "product_sort" => Kind::ProductSort,
        "constructor" => Kind::Constructor,
        "projection" => Kind::Projection,
        "instance" => Kind::Instance,
        "arguments" => Kind::Arguments,
        "val" => Kind::Val,
        "modality" => Kind::Modality,
        "real_function" => Kind::RealFunction,
        "group" => Kind::Group,
        "unary" => Kind::Unary,
        "binary" => Kind::Binary,
        "binder" => Kind::Binder,
        "application" => Kind::Application,
        "update" => Kind::Update,
        "where" => Kind::Where,
        "assignment" => Kind::Assignment,
        "list" => Kind::List,
        "set" => Kind::Set,
        "bag" => Kind::Bag,
        "comprehension" => Kind::Comprehension,
        "identifier" => Kind::Name,
        "boolean" => Kind::Boolean,
        "number" => Kind::Number,
        "label" | "action" => Kind::Label,
        _ => return None,
    })
}
