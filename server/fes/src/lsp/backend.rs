//! One handler for each method of the protocol.

use super::abilities::Abilities;
use super::offer;
use super::server::{Server, request_failed};
use super::snapshot::Snapshot;
use fes_ide::Refusal;
use fes_syntax::limits::MAX_HIGHLIGHTED;
use serde_json::{Value, json};
use std::sync::Arc;
use tower_lsp::LanguageServer;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::*;

/// Editors ask for these lists after every edit, and choke on long ones.
const MAX_DOCUMENT_SYMBOLS: usize = 10_000;
const MAX_WORKSPACE_SYMBOLS: usize = 1_000;

impl Server {
    /// Answers a request about the cursor.
    async fn at<T: Default + Send + 'static>(
        &self,
        place: &TextDocumentPositionParams,
        job: impl FnOnce(&Snapshot, fes_ide::TextSize) -> T + Send + 'static,
    ) -> Result<T> {
        let position = place.position;
        self.mark_in_use(&place.text_document.uri);
        self.read(&place.text_document.uri, move |snapshot| job(snapshot, snapshot.text.offset(position))).await
    }

    async fn format(&self, uri: &Url, range: Option<Range>) -> Result<Option<Vec<TextEdit>>> {
        self.mark_in_use(uri);
        let edits = self.read(uri, move |snapshot| {
            let range = range.map_or(snapshot.text.all(), |range| snapshot.text.offsets(range));
            match snapshot.analysis.format_edits(range) {
                Ok(edits) => Some(Ok(snapshot.text_edits(&edits))),
                // The diagnostics say why.
                Err(Refusal::Problems(_)) => None,
                Err(refusal) => Some(Err(snapshot.reason(refusal))),
            }
        });
        edits.await?.transpose().map_err(request_failed)
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Server {
    async fn initialize(&self, mut parameters: InitializeParams) -> Result<InitializeResult> {
        self.configure(&parameters.initialization_options.take().unwrap_or_default());
        let abilities = Abilities::of(parameters);
        tracing::debug!(?abilities);
        let capabilities = offer::capabilities(&abilities);
        self.state().abilities = Arc::new(abilities);
        let server_info =
            Some(ServerInfo { name: "fes".to_owned(), version: Some(env!("CARGO_PKG_VERSION").to_owned()) });
        Ok(InitializeResult { capabilities, server_info })
    }

    async fn initialized(&self, _: InitializedParams) {
        self.fetch_settings();
        self.watch_settings();
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }

    async fn did_change_configuration(&self, parameters: DidChangeConfigurationParams) {
        if !self.configure(&parameters.settings) {
            self.fetch_settings();
        }
    }

    async fn did_open(&self, parameters: DidOpenTextDocumentParams) {
        self.open(parameters.text_document);
    }

    async fn did_change(&self, parameters: DidChangeTextDocumentParams) {
        self.change(parameters);
    }

    async fn did_close(&self, parameters: DidCloseTextDocumentParams) {
        self.close(parameters.text_document.uri).await;
    }

    async fn diagnostic(&self, parameters: DocumentDiagnosticParams) -> Result<DocumentDiagnosticReportResult> {
        let ask_again = |error: Error| match error.code {
            ErrorCode::ContentModified => {
                Error { code: ErrorCode::ServerError(-32802), data: Some(json!({ "retriggerRequest": true })), ..error }
            }
            _ => error,
        };
        let items = self.read(&parameters.text_document.uri, Snapshot::diagnostics).await.map_err(ask_again)?;
        let report = RelatedFullDocumentDiagnosticReport {
            full_document_diagnostic_report: FullDocumentDiagnosticReport { result_id: None, items },
            related_documents: None,
        };
        Ok(DocumentDiagnosticReport::Full(report).into())
    }

    async fn code_action(&self, parameters: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        let uri = parameters.text_document.uri.clone();
        let name = self.name(&uri);
        self.wait_for_quick_solution(&uri).await?;
        self.read(&uri, move |snapshot| Some(snapshot.code_actions(&parameters, &name))).await
    }

    async fn code_action_resolve(&self, action: CodeAction) -> Result<CodeAction> {
        if action.command.is_some() && action.data.is_none() {
            return Ok(action);
        }
        Ok(CodeAction { edit: Some(self.redeem(action.data.clone()).await?), ..action })
    }

    async fn execute_command(&self, parameters: ExecuteCommandParams) -> Result<Option<Value>> {
        self.execute(parameters).await
    }

    async fn code_lens(&self, parameters: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        self.read(&parameters.text_document.uri, Snapshot::code_lenses).await
    }

    async fn hover(&self, parameters: HoverParams) -> Result<Option<Hover>> {
        let place = parameters.text_document_position_params;
        self.wait_for_quick_solution(&place.text_document.uri).await?;
        self.at(&place, |snapshot, offset| Some(snapshot.hover(snapshot.analysis.hover(offset)?))).await
    }

    async fn goto_definition(&self, parameters: GotoDefinitionParams) -> Result<Option<GotoDefinitionResponse>> {
        self.at(&parameters.text_document_position_params, |snapshot, offset| {
            Some(snapshot.location(snapshot.analysis.definition(offset)?).into())
        })
        .await
    }

    async fn references(&self, parameters: ReferenceParams) -> Result<Option<Vec<Location>>> {
        self.at(&parameters.text_document_position, move |snapshot, offset| {
            let wanted = snapshot
                .analysis
                .references(offset)
                .into_iter()
                .filter(|found| parameters.context.include_declaration || !found.is_declaration);
            Some(wanted.map(|found| snapshot.location(found.range)).collect())
        })
        .await
    }

    async fn document_highlight(&self, parameters: DocumentHighlightParams) -> Result<Option<Vec<DocumentHighlight>>> {
        self.at(&parameters.text_document_position_params, |snapshot, offset| {
            let highlight = |found: fes_ide::Reference| DocumentHighlight {
                range: snapshot.text.range(found.range),
                kind: Some(if found.is_declaration {
                    DocumentHighlightKind::WRITE
                } else {
                    DocumentHighlightKind::READ
                }),
            };
            Some(snapshot.analysis.references(offset).into_iter().map(highlight).collect())
        })
        .await
    }

    async fn prepare_rename(&self, place: TextDocumentPositionParams) -> Result<Option<PrepareRenameResponse>> {
        self.at(&place, |snapshot, offset| {
            Some(PrepareRenameResponse::Range(snapshot.text.range(snapshot.analysis.renameable(offset)?)))
        })
        .await
    }

    async fn rename(&self, parameters: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let renamed = self.at(&parameters.text_document_position, move |snapshot, offset| {
            Some(snapshot.analysis.rename(offset, &parameters.new_name).map(|edits| snapshot.workspace_edit(&edits)))
        });
        renamed.await?.transpose().map_err(request_failed)
    }

    async fn completion(&self, parameters: CompletionParams) -> Result<Option<CompletionResponse>> {
        self.at(&parameters.text_document_position, |snapshot, offset| {
            Some(snapshot.completions(snapshot.analysis.completions(offset)))
        })
        .await
    }

    async fn signature_help(&self, parameters: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
        self.at(&parameters.text_document_position_params, |snapshot, offset| {
            Some(snapshot.signature_help(snapshot.analysis.signature_help(offset)?))
        })
        .await
    }

    async fn inlay_hint(&self, parameters: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        let uri = parameters.text_document.uri;
        self.wait_for_hints(&uri).await?;
        self.read(&uri, move |snapshot| {
            let hints = snapshot.analysis.inlay_hints(snapshot.text.offsets(parameters.range));
            Some(hints.into_iter().filter_map(|hint| snapshot.inlay_hint(hint)).collect())
        })
        .await
    }

    async fn document_symbol(&self, parameters: DocumentSymbolParams) -> Result<Option<DocumentSymbolResponse>> {
        self.read(&parameters.text_document.uri, |snapshot| {
            let entries = snapshot.analysis.outline("", MAX_DOCUMENT_SYMBOLS).into_iter();
            Some(match snapshot.abilities.symbol_trees {
                true => DocumentSymbolResponse::Nested(entries.map(|entry| snapshot.document_symbol(entry)).collect()),
                false => {
                    let kinds = &snapshot.abilities.document_symbol_kinds;
                    DocumentSymbolResponse::Flat(
                        entries.map(|entry| snapshot.symbol_information(entry, kinds)).collect(),
                    )
                }
            })
        })
        .await
    }

    async fn symbol(&self, parameters: WorkspaceSymbolParams) -> Result<Option<Vec<SymbolInformation>>> {
        let mut symbols = Vec::new();
        for uri in self.uris() {
            let (query, room) = (parameters.query.clone(), MAX_WORKSPACE_SYMBOLS - symbols.len());
            let search = move |snapshot: &Snapshot| {
                snapshot
                    .analysis
                    .outline(&query, room)
                    .into_iter()
                    .map(|entry| snapshot.symbol_information(entry, &snapshot.abilities.workspace_symbol_kinds))
                    .collect::<Vec<_>>()
            };
            symbols.extend(self.read(&uri, search).await?);
        }
        Ok(Some(symbols))
    }

    async fn folding_range(&self, parameters: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.read(&parameters.text_document.uri, |snapshot| {
            let limit = snapshot.abilities.folding_limit.unwrap_or(usize::MAX);
            Some(snapshot.analysis.folds().iter().take(limit).map(|fold| snapshot.folding_range(fold)).collect())
        })
        .await
    }

    async fn selection_range(&self, parameters: SelectionRangeParams) -> Result<Option<Vec<SelectionRange>>> {
        let positions = parameters.positions;
        self.read(&parameters.text_document.uri, |snapshot| {
            Some(positions.into_iter().map(|position| snapshot.selection_range(position)).collect())
        })
        .await
    }

    async fn semantic_tokens_full(&self, parameters: SemanticTokensParams) -> Result<Option<SemanticTokensResult>> {
        let tokens = self.read(&parameters.text_document.uri, |snapshot| {
            Some(match snapshot.text.rope.len_bytes() <= MAX_HIGHLIGHTED {
                true => Ok(snapshot.semantic_tokens(snapshot.text.all()).into()),
                false => Err(request_failed("the document is too large for a full request; ask for a range")),
            })
        });
        tokens.await?.transpose()
    }

    async fn semantic_tokens_range(
        &self,
        parameters: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        self.read(&parameters.text_document.uri, move |snapshot| {
            Some(snapshot.semantic_tokens(snapshot.text.offsets(parameters.range)).into())
        })
        .await
    }

    async fn prepare_call_hierarchy(
        &self,
        parameters: CallHierarchyPrepareParams,
    ) -> Result<Option<Vec<CallHierarchyItem>>> {
        self.at(&parameters.text_document_position_params, |snapshot, offset| {
            Some(vec![snapshot.hierarchy_item(snapshot.analysis.hierarchy_root(offset)?)])
        })
        .await
    }

    async fn incoming_calls(
        &self,
        parameters: CallHierarchyIncomingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyIncomingCall>>> {
        self.read(&parameters.item.uri, move |snapshot| {
            let edges =
                snapshot.analysis.dependents(snapshot.text.offset(parameters.item.selection_range.start)).into_iter();
            Some(
                edges
                    .map(|edge| CallHierarchyIncomingCall {
                        from_ranges: snapshot.ranges(&edge.occurrences),
                        from: snapshot.hierarchy_item(edge.other),
                    })
                    .collect(),
            )
        })
        .await
    }

    async fn outgoing_calls(
        &self,
        parameters: CallHierarchyOutgoingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyOutgoingCall>>> {
        self.read(&parameters.item.uri, move |snapshot| {
            let edges =
                snapshot.analysis.dependencies(snapshot.text.offset(parameters.item.selection_range.start)).into_iter();
            Some(
                edges
                    .map(|edge| CallHierarchyOutgoingCall {
                        from_ranges: snapshot.ranges(&edge.occurrences),
                        to: snapshot.hierarchy_item(edge.other),
                    })
                    .collect(),
            )
        })
        .await
    }

    async fn formatting(&self, parameters: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.format(&parameters.text_document.uri, None).await
    }

    async fn range_formatting(&self, parameters: DocumentRangeFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.format(&parameters.text_document.uri, Some(parameters.range)).await
    }
}
