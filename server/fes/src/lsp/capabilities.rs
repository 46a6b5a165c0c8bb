//! What the client can do, and what the server offers in return.

use super::positions::Unit;
use super::{commands, convert};
use fes_ide::ActionKind;
use serde_json::{Value, json};
use tower_lsp::lsp_types::{ClientCapabilities, ServerCapabilities};

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Abilities {
    pub(super) unit: Unit,
    pub(super) pulls_diagnostics: bool,
    pub(super) related_information: bool,
    pub(super) action_literals: bool,
    pub(super) resolves_edits: bool,
    pub(super) versioned_edits: bool,
    pub(super) applies_edits: bool,
    pub(super) markdown: bool,
    pub(super) snippets: bool,
    pub(super) label_offsets: bool,
    pub(super) symbol_trees: bool,
    pub(super) configuration: bool,
    pub(super) registers_configuration: bool,
    pub(super) refreshes_hints: bool,
    pub(super) progress: bool,
    pub(super) folding_limit: Option<usize>,
}

impl Abilities {
    pub(super) fn of(client: &ClientCapabilities) -> Abilities {
        let client = json!(client);
        let has =
            |path: &str| client.pointer(path).is_some_and(|value| !matches!(value, Value::Null | Value::Bool(false)));
        let list = |path: &str| {
            client
                .pointer(path)
                .and_then(Value::as_array)
                .into_iter()
                .flatten()
                .filter_map(Value::as_str)
                .collect::<Vec<_>>()
        };
        let unit =
            list("/general/positionEncodings").into_iter().find_map(|name| UNITS.iter().find(|unit| unit.0 == name));
        Abilities {
            unit: unit.map_or(Unit::Utf16, |unit| unit.1),
            pulls_diagnostics: has("/textDocument/diagnostic"),
            related_information: has("/textDocument/publishDiagnostics/relatedInformation")
                || has("/textDocument/diagnostic"),
            action_literals: has("/textDocument/codeAction/codeActionLiteralSupport"),
            resolves_edits: list("/textDocument/codeAction/resolveSupport/properties").contains(&"edit"),
            versioned_edits: has("/workspace/workspaceEdit/documentChanges"),
            applies_edits: has("/workspace/applyEdit"),
            markdown: list("/textDocument/hover/contentFormat").contains(&"markdown"),
            snippets: has("/textDocument/completion/completionItem/snippetSupport"),
            label_offsets: has(
                "/textDocument/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport",
            ),
            symbol_trees: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            configuration: has("/workspace/configuration"),
            registers_configuration: has("/workspace/didChangeConfiguration/dynamicRegistration"),
            refreshes_hints: has("/workspace/inlayHint/refreshSupport"),
            progress: has("/window/workDoneProgress"),
            folding_limit: client
                .pointer("/textDocument/foldingRange/rangeLimit")
                .and_then(Value::as_u64)
                .map(|limit| limit as usize),
        }
    }

    pub(super) fn offer(self) -> serde_json::Result<ServerCapabilities> {
        let kinds: Vec<&str> = ActionKind::ALL.iter().map(|kind| kind.name()).collect();
        let diagnostics = json!({ "identifier": "fes", "interFileDependencies": false, "workspaceDiagnostics": false });
        serde_json::from_value(json!({
            "positionEncoding": UNITS.iter().find(|unit| unit.1 == self.unit).map(|unit| unit.0),
            "textDocumentSync": { "openClose": true, "change": 2 },
            "diagnosticProvider": self.pulls_diagnostics.then_some(diagnostics),
            "codeActionProvider": if self.action_literals { json!({ "codeActionKinds": kinds, "resolveProvider": true }) } else { json!(true) },
            "executeCommandProvider": { "commands": commands::names(self), "workDoneProgress": true },
            "codeLensProvider": {},
            "hoverProvider": true,
            "definitionProvider": true,
            "referencesProvider": true,
            "documentHighlightProvider": true,
            "renameProvider": { "prepareProvider": true },
            "completionProvider": {},
            "signatureHelpProvider": { "triggerCharacters": ["(", ","] },
            "inlayHintProvider": true,
            "documentSymbolProvider": true,
            "workspaceSymbolProvider": true,
            "foldingRangeProvider": true,
            "selectionRangeProvider": true,
            "callHierarchyProvider": true,
            "documentFormattingProvider": true,
            "documentRangeFormattingProvider": true,
            "semanticTokensProvider": {
                "legend": { "tokenTypes": convert::TOKEN_TYPES, "tokenModifiers": convert::TOKEN_MODIFIERS },
                "full": true,
                "range": true,
            },
        }))
    }
}

const UNITS: [(&str, Unit); 3] = [("utf-8", Unit::Utf8), ("utf-16", Unit::Utf16), ("utf-32", Unit::Utf32)];
