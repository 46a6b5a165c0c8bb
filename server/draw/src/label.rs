//! The words in a picture. They are plain text: each format escapes them.

use crate::printable::{printable, shorten};
use crate::view::{Loop, Node};
use fes_theory::Sign;

const MAX_TOOLTIP_NAME_LENGTH: usize = 200;

impl Node<'_> {
    pub(crate) fn symbol(&self) -> char {
        if self.variable.sign == Sign::Mu { 'μ' } else { 'ν' }
    }

    pub(crate) fn name(&self) -> String {
        shorten(&self.variable.name)
    }

    /// The line under the name.
    pub(crate) fn detail(&self) -> Option<String> {
        let parts = [
            (self.size > 1).then(|| format!("{} variables", self.size)),
            self.solution.map(|value| value.to_string()),
            self.variable.incomplete.then(|| "has errors".to_owned()),
            (self.hidden_edges > 0).then(|| format!("+{}", self.hidden_edges)),
        ];
        Some(parts.into_iter().flatten().collect::<Vec<_>>().join(" · ")).filter(|detail| !detail.is_empty())
    }

    pub(crate) fn tooltip(&self) -> String {
        let name = format!("{} {}", self.variable.sign, printable(&self.variable.name, MAX_TOOLTIP_NAME_LENGTH));
        let parts = [
            Some(if self.size > 1 { format!("{name} leads a component of {} variables", self.size) } else { name }),
            self.variable.irrelevant.then(|| "its sign cannot matter".to_owned()),
            self.solution.map(|value| format!("the solution is {value}")),
            self.variable.incomplete.then(|| "an error may hide dependencies".to_owned()),
            (self.hidden_edges > 0).then(|| format!("edges not shown: {}", self.hidden_edges)),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join("; ")
    }
}

impl Loop<'_> {
    pub(crate) fn title(&self) -> String {
        format!("loop of {}", shorten(&self.leader.name))
    }
}
