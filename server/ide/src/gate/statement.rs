//! All that a typed system says, up to what cannot matter.

use super::Flaw;
use crate::front_end::FrontEnd;
use fes_data::{Body, Fingerprint, Fingerprints, FormulaKind, TypedSystem};
use fes_theory::Sign;
use smol_str::SmolStr;

#[derive(Clone)]
pub(crate) struct Statement {
    /// An old name and a new one, which count as one.
    renamed: Option<(String, String)>,
    declarations: Vec<(SmolStr, Fingerprint)>,
    rules: Vec<Fingerprint>,
    equations: Vec<(SmolStr, Sign, Fingerprint)>,
    init: Fingerprint,
}

impl Statement {
    pub(crate) fn of(system: &TypedSystem) -> Statement {
        Statement::renaming(system, None)
    }

    pub(crate) fn renaming(system: &TypedSystem, renamed: Option<(&str, &str)>) -> Statement {
        let spec = &system.spec;
        let mut digests = Fingerprints::new(&spec.functions, &spec.globals);
        digests.renamed = renamed;
        let functions = spec.functions.iter().map(|function| (&function.name, &function.sort));
        let declared = functions.chain(spec.globals.iter().map(|global| (&global.name, &global.sort)));
        // A text without `init` asks for its first variable.
        let first = Body { locals: Vec::new(), formula: FormulaKind::Instance(0, Vec::new()).into() };
        let equations = system.equations.iter();
        Statement {
            renamed: renamed.map(|(old, new)| (old.to_owned(), new.to_owned())),
            declarations: declared.map(|(name, sort)| (name.clone(), digests.declaration(name, sort))).collect(),
            rules: spec.rules.iter().map(|rule| digests.rule(rule)).collect(),
            equations: equations.map(|own| (own.name.clone(), own.sign, digests.body(&own.body, own.arity))).collect(),
            init: digests.body(system.init.as_ref().unwrap_or(&first), 0),
        }
    }

    /// `goes` is asked of the names of the functions and the globs.
    pub(crate) fn drop_declarations(&mut self, goes: impl Fn(&str) -> bool) {
        self.declarations.retain(|(name, _)| !goes(name));
    }

    pub(crate) fn compare(&self, text: &dyn FrontEnd) -> Result<(), Flaw> {
        let system = text.typed().ok_or_else(|| Flaw::Differs("the text".to_owned()))?;
        let read = Statement::renaming(&system, self.renamed.as_ref().map(|(old, new)| (&**old, &**new)));
        let digests = |all: &[(SmolStr, Fingerprint)]| all.iter().map(|(_, digest)| *digest).collect::<Vec<_>>();
        let mut pairs = self.equations.iter().zip(&read.equations);
        let what = if digests(&self.declarations) != digests(&read.declarations) || self.rules != read.rules {
            "the data".to_owned()
        } else if let Some(((name, ..), _)) = pairs.find(|(meant, read)| (meant.1, meant.2) != (read.1, read.2)) {
            format!("the equation of `{name}`")
        } else if self.equations.len() != read.equations.len() {
            "the list of equations".to_owned()
        } else if self.init != read.init {
            "`init`".to_owned()
        } else {
            return Ok(());
        };
        Err(Flaw::Differs(what))
    }
}
