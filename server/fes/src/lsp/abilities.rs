//! What the client can do.

use super::positions::Unit;
use serde_json::Value;
use tower_lsp::lsp_types::*;

#[derive(Debug, Default)]
pub(super) struct Abilities {
    pub(super) unit: Unit,
    pub(super) pulls_diagnostics: bool,
    pub(super) related_information: bool,
    pub(super) fades_diagnostics: bool,
    pub(super) action_literals: bool,
    pub(super) resolves_edits: bool,
    pub(super) versioned_edits: bool,
    pub(super) applies_edits: bool,
    pub(super) prepares_renames: bool,
    pub(super) markdown: bool,
    pub(super) snippets: bool,
    pub(super) label_offsets: bool,
    pub(super) symbol_trees: bool,
    pub(super) completion_kinds: Vec<CompletionItemKind>,
    pub(super) document_symbol_kinds: Vec<SymbolKind>,
    pub(super) workspace_symbol_kinds: Vec<SymbolKind>,
    pub(super) tokens_by_range_only: bool,
    pub(super) folding_limit: Option<usize>,
    pub(super) configuration: bool,
    pub(super) registers_configuration: bool,
    pub(super) refreshes_hints: bool,
    pub(super) refreshes_diagnostics: bool,
    pub(super) progress: bool,
    pub(super) shows_documents: bool,
    pub(super) shows_questions: bool,
    pub(super) takes_explanations: bool,
    pub(super) starts_renames: bool,
}

/// Rewrites what the protocol allows in the parameters of `initialize` and lsp-types does not read.
pub(super) fn respell(parameters: &mut Value) {
    // lsp-types has `diagnostic` for this key, and so Helix sends that.
    if let Some(Value::Object(workspace)) = parameters.pointer_mut("/capabilities/workspace")
        && let Some(diagnostics) = workspace.remove("diagnostics")
    {
        workspace.insert("diagnostic".to_owned(), diagnostics);
    }
    if let Some(range) = parameters.pointer_mut("/capabilities/textDocument/semanticTokens/requests/range")
        && range.is_object()
    {
        *range = Value::Bool(true);
    }
}

impl Abilities {
    pub(super) fn of(client: InitializeParams) -> Abilities {
        let ClientCapabilities { workspace, text_document, window, general, experimental, .. } = client.capabilities;
        let (workspace, document, window) =
            (workspace.unwrap_or_default(), text_document.unwrap_or_default(), window.unwrap_or_default());
        let encodings = general.and_then(|general| general.position_encodings).unwrap_or_default();
        let diagnostics = document.publish_diagnostics.unwrap_or_default();
        let actions = document.code_action.unwrap_or_default();
        let formats = document.hover.and_then(|hover| hover.content_format).unwrap_or_default();
        let completion = document.completion.unwrap_or_default();
        let symbols = document.document_symbol.unwrap_or_default();
        let tokens = document.semantic_tokens.unwrap_or_default().requests;
        let parameters = document.signature_help.and_then(|help| help.signature_information?.parameter_information);
        // Neovim pulls only for the buffers that are visible at an edit, and not when another is shown.
        let is_neovim = client.client_info.is_some_and(|info| info.name == "Neovim");
        let yes = |flag: Option<bool>| flag == Some(true);
        Abilities {
            unit: encodings.iter().find_map(Unit::of).unwrap_or_default(),
            pulls_diagnostics: document.diagnostic.is_some() && !is_neovim,
            related_information: yes(diagnostics.related_information),
            fades_diagnostics: diagnostics
                .tag_support
                .is_some_and(|tags| tags.value_set.contains(&DiagnosticTag::UNNECESSARY)),
            action_literals: actions.code_action_literal_support.is_some(),
            // An action is found again by its `data`.
            resolves_edits: actions.data_support != Some(false)
                && actions.resolve_support.is_some_and(|support| support.properties.iter().any(|name| name == "edit")),
            versioned_edits: yes(workspace.workspace_edit.and_then(|edit| edit.document_changes)),
            applies_edits: yes(workspace.apply_edit),
            prepares_renames: yes(document.rename.and_then(|rename| rename.prepare_support)),
            markdown: formats.first() == Some(&MarkupKind::Markdown),
            snippets: yes(completion.completion_item.and_then(|item| item.snippet_support)),
            label_offsets: yes(parameters.and_then(|parameters| parameters.label_offset_support)),
            symbol_trees: yes(symbols.hierarchical_document_symbol_support),
            completion_kinds: completion.completion_item_kind.and_then(|kinds| kinds.value_set).unwrap_or_default(),
            document_symbol_kinds: symbols.symbol_kind.and_then(|kinds| kinds.value_set).unwrap_or_default(),
            workspace_symbol_kinds: workspace
                .symbol
                .and_then(|symbols| symbols.symbol_kind?.value_set)
                .unwrap_or_default(),
            tokens_by_range_only: yes(tokens.range)
                && matches!(tokens.full, None | Some(SemanticTokensFullOptions::Bool(false))),
            folding_limit: document.folding_range.and_then(|folding| folding.range_limit).map(|limit| limit as usize),
            configuration: yes(workspace.configuration),
            registers_configuration: yes(workspace.did_change_configuration.and_then(|it| it.dynamic_registration)),
            refreshes_hints: yes(workspace.inlay_hint.and_then(|hints| hints.refresh_support)),
            refreshes_diagnostics: yes(workspace.diagnostic.and_then(|diagnostics| diagnostics.refresh_support)),
            progress: yes(window.work_done_progress),
            shows_documents: window.show_document.is_some_and(|show| show.support),
            shows_questions: window.show_message.is_some(),
            starts_renames: experimental.as_ref().is_some_and(|own| own["fesStartRename"] == true),
            takes_explanations: experimental.is_some_and(|own| own["fesExplanation"] == true),
        }
    }
}
