//! What the server offers to a client.

use super::abilities::Abilities;
use super::appearance::{TOKEN_MODIFIERS, TOKEN_TYPES};
use super::command::WorkspaceCommand;
use fes_ide::ActionKind;
use tower_lsp::lsp_types::*;

pub(super) fn capabilities(client: &Abilities) -> ServerCapabilities {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        ..Default::default()
    };
    let diagnostics = DiagnosticOptions { identifier: Some("fes".to_owned()), ..Default::default() };
    let rename = RenameOptions { prepare_provider: Some(true), work_done_progress_options: Default::default() };
    ServerCapabilities {
        position_encoding: Some(client.unit.encoding()),
        text_document_sync: Some(sync.into()),
        diagnostic_provider: client.pulls_diagnostics.then_some(DiagnosticServerCapabilities::Options(diagnostics)),
        code_action_provider: Some(if client.action_literals { code_actions().into() } else { true.into() }),
        execute_command_provider: Some(commands(client)),
        code_lens_provider: Some(CodeLensOptions { resolve_provider: None }),
        hover_provider: Some(true.into()),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        rename_provider: Some(if client.prepares_renames { OneOf::Right(rename) } else { OneOf::Left(true) }),
        completion_provider: Some(CompletionOptions::default()),
        signature_help_provider: Some(SignatureHelpOptions {
            trigger_characters: Some(vec!["(".to_owned(), ",".to_owned()]),
            ..Default::default()
        }),
        inlay_hint_provider: Some(OneOf::Left(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        workspace_symbol_provider: Some(OneOf::Left(true)),
        folding_range_provider: Some(true.into()),
        selection_range_provider: Some(true.into()),
        call_hierarchy_provider: Some(true.into()),
        document_formatting_provider: Some(OneOf::Left(true)),
        document_range_formatting_provider: Some(OneOf::Left(true)),
        semantic_tokens_provider: Some(semantic_tokens(client).into()),
        ..Default::default()
    }
}

fn code_actions() -> CodeActionOptions {
    let kinds = ActionKind::ALL.iter().map(|kind| CodeActionKind::new(kind.name())).chain([CodeActionKind::SOURCE]);
    CodeActionOptions { code_action_kinds: Some(kinds.collect()), resolve_provider: Some(true), ..Default::default() }
}

fn commands(client: &Abilities) -> ExecuteCommandOptions {
    let is_needed = |command: &WorkspaceCommand| *command != WorkspaceCommand::ApplyAction || !client.action_literals;
    let commands = WorkspaceCommand::ALL.into_iter().filter(is_needed);
    ExecuteCommandOptions {
        commands: commands.map(|command| command.name().to_owned()).collect(),
        work_done_progress_options: WorkDoneProgressOptions { work_done_progress: Some(true) },
    }
}

fn semantic_tokens(client: &Abilities) -> SemanticTokensOptions {
    SemanticTokensOptions {
        legend: SemanticTokensLegend {
            token_types: TOKEN_TYPES.map(SemanticTokenType::new).into(),
            token_modifiers: TOKEN_MODIFIERS.map(SemanticTokenModifier::new).into(),
        },
        full: (!client.tokens_by_range_only).then_some(SemanticTokensFullOptions::Bool(true)),
        range: Some(true),
        ..Default::default()
    }
}
