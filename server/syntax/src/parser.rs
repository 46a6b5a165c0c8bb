//! Runs tree-sitter on the kinds of an item's tokens.
//!
//! tree-sitter sees one token a line in a standard spelling, so a row is a token's index and items
//! of one shape share one tree. Generated files have few shapes.

use crate::tree::NodeData;
use crate::{Kind, Tok, Token};
use rustc_hash::FxHashMap;
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};
use tree_sitter::{Language, ParseOptions, ParseState, Parser, Tree};

/// How deep expressions may nest. A chain of `&&` or `||` counts as one level.
pub const MAX_NESTING: usize = 5_000;
/// The total length, in tokens, of the shapes that are remembered.
const CACHED_TOKENS: usize = 100_000;

const LOGGED_BYTES: usize = 4_000;

pub(crate) type Nodes = Arc<[NodeData]>;

#[derive(Clone)]
pub(crate) enum Failure {
    Syntax,
    /// At this token.
    TooDeep(usize),
}

/// Remembers results by the kinds of the tokens, up to a bound.
struct ShapeCache<T>(LazyLock<Mutex<Shapes<T>>>);

struct Shapes<T> {
    results: FxHashMap<Vec<u8>, T>,
    tokens: usize,
}

impl<T: Clone> ShapeCache<T> {
    const fn new() -> Self {
        ShapeCache(LazyLock::new(|| Mutex::new(Shapes { results: FxHashMap::default(), tokens: 0 })))
    }

    fn get_or(&self, tokens: &[Token], real: bool, compute: impl FnOnce() -> T) -> T {
        if tokens.len() > CACHED_TOKENS / 10 {
            return compute();
        }
        let lock = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let shape: Vec<u8> = tokens.iter().map(|token| token.kind as u8).chain([u8::from(real)]).collect();
        if let Some(result) = lock().results.get(&shape) {
            return result.clone();
        }
        let result = compute();
        let mut shapes = lock();
        if shapes.tokens > CACHED_TOKENS {
            *shapes = Shapes { results: FxHashMap::default(), tokens: 0 };
        }
        shapes.tokens += shape.len();
        shapes.results.insert(shape, result.clone());
        result
    }
}

static TREES: ShapeCache<Result<Nodes, Failure>> = ShapeCache::new();
static ERRORS: ShapeCache<(usize, u16)> = ShapeCache::new();
static GRAMMAR: LazyLock<Language> = LazyLock::new(|| tree_sitter_fes::LANGUAGE.into());
static KINDS: LazyLock<Vec<Option<Kind>>> = LazyLock::new(|| {
    let named = |id| GRAMMAR.node_kind_for_id(id).filter(|_| GRAMMAR.node_kind_is_named(id));
    (0..GRAMMAR.node_kind_count() as u16).map(|id| named(id).and_then(kind_named)).collect()
});

thread_local! {
    static PARSER: RefCell<Parser> = RefCell::new(new_parser());
}

fn new_parser() -> Parser {
    let mut parser = Parser::new();
    parser.set_language(&GRAMMAR).expect("the grammar is generated for this tree-sitter");
    parser
}

/// `real` says that an equation stands in a `pres` section.
pub(crate) fn parse(tokens: &[Token], real: bool) -> Result<Nodes, Failure> {
    TREES.get_or(tokens, real, || {
        let tree = PARSER.with_borrow_mut(|parser| {
            parser.reset();
            run(parser, &standard_text(tokens, real), |_| false)
        });
        flatten(&tree.filter(|tree| !tree.root_node().has_error()).ok_or(Failure::Syntax)?, tokens)
    })
}

fn standard_text(tokens: &[Token], real: bool) -> String {
    let mut text = String::from(if real { "pres " } else { "" });
    text.extend(tokens.iter().flat_map(|token| [token.kind.spelling(), "\n"]));
    text
}

/// Parses on from where the parser has stopped, until `stops` says so or it is lost in an
/// error: tree-sitter's own recovery guesses, and can be slow.
fn run(parser: &mut Parser, text: &str, mut stops: impl FnMut(usize) -> bool) -> Option<Tree> {
    let mut stop = |state: &ParseState| state.has_error() || stops(state.current_byte_offset());
    let options = ParseOptions::new().progress_callback(&mut stop);
    let mut read = |offset: usize, _| text.as_bytes().get(offset..).unwrap_or_default();
    parser.parse_with_options(&mut read, None, Some(options))
}

/// The index of the token at which parsing fails, and the names of the grammar's symbols that
/// might stand there.
pub(crate) fn locate_error(tokens: &[Token], real: bool) -> (usize, Vec<&'static str>) {
    let (index, state) = ERRORS.get_or(tokens, real, || run_until_stuck(tokens, real));
    let symbols = GRAMMAR.lookahead_iterator(state).into_iter().flatten();
    (index, symbols.filter_map(|symbol| GRAMMAR.node_kind_for_id(symbol)).collect())
}

/// Whether some item starts with these tokens.
pub(crate) fn is_prefix(tokens: &[Token], real: bool) -> bool {
    ERRORS.get_or(tokens, real, || run_until_stuck(tokens, real)).0 == tokens.len()
}

/// The tokens taken and the state reached. Only tree-sitter's log tells where it first got stuck.
fn run_until_stuck(tokens: &[Token], real: bool) -> (usize, u16) {
    let stuck = Rc::new(Cell::new((0_u16, 0_usize)));
    let recovering = Rc::new(Cell::new(false));
    let (noted, has_resumed) = (stuck.clone(), recovering.clone());
    let (mut parser, text) = (new_parser(), standard_text(tokens, real));
    // Logging is slow, so in a long item it starts shortly before the error.
    let recovered = (text.len() > 2 * LOGGED_BYTES).then(|| run(&mut new_parser(), &text, |_| false));
    let reached = recovered.flatten().map_or(0, |tree| first_error(&tree));
    if reached > LOGGED_BYTES {
        run(&mut parser, &text, |offset| offset + LOGGED_BYTES > reached);
    }
    parser.set_logger(Some(Box::new(move |_, line| {
        has_resumed.set(has_resumed.get() || line.starts_with("resume "));
        if let Some(fields) = line.strip_prefix("process ").filter(|_| !has_resumed.get()) {
            let field = |name| fields.split(", ").find_map(|field| field.strip_prefix(name)?.parse::<usize>().ok());
            // The position is the end of the last token that was taken, if any was.
            let taken = field("row:").unwrap_or(0) + usize::from(field("col:") > Some(0));
            if taken >= noted.get().1 {
                noted.set((field("state:").unwrap_or(0) as u16, taken));
            }
        }
    })));
    run(&mut parser, &text, |_| recovering.get());
    let (state, index) = stuck.get();
    (index.min(tokens.len()), state)
}

/// Where the first faulty node starts, which is at or before the token that caused it.
fn first_error(tree: &Tree) -> usize {
    let mut cursor = tree.walk();
    while !cursor.node().is_error() && cursor.goto_first_child() {
        while !cursor.node().has_error() {
            if !cursor.goto_next_sibling() {
                return 0;
            }
        }
    }
    cursor.node().start_byte()
}

fn flatten(tree: &Tree, tokens: &[Token]) -> Result<Nodes, Failure> {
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
        if cursor.goto_first_child() {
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
        "label" => Kind::Label,
        _ => return None,
    })
}
