//! From the plain types of `fes-ide` to those of the protocol.

use super::command::WorkspaceCommand;
use super::snapshot::Snapshot;
use super::{appearance, uri};
use fes_ide::{Code, Edit, InlayKind, OutlineEntry, Problem, Severity, TextRange};
use tower_lsp::lsp_types::*;

/// Markdown that shows the text as it is.
fn escaped(text: &str) -> String {
    let escape = |character: char| character.is_ascii_punctuation().then_some('\\').into_iter().chain([character]);
    text.lines().map(|line| line.trim().chars().flat_map(escape).collect::<String>()).collect::<Vec<_>>().join("  \n")
}

impl Snapshot {
    pub(super) fn location(&self, range: TextRange) -> Location {
        Location::new(self.uri.clone(), self.text.range(range))
    }

    pub(super) fn diagnostics(&self) -> Vec<Diagnostic> {
        self.analysis.diagnostics().iter().map(|problem| self.diagnostic(problem)).collect()
    }

    pub(super) fn diagnostic(&self, problem: &Problem) -> Diagnostic {
        let related = problem.related.iter().map(|(range, message)| DiagnosticRelatedInformation {
            location: self.location(*range),
            message: message.clone(),
        });
        let mut message = problem.message.clone();
        for (range, label) in problem.related.iter().filter(|_| !self.abilities.related_information) {
            message += &format!(" (line {}: {label})", self.text.position(range.start()).line + 1);
        }
        let is_faded = matches!(
            problem.code,
            Code::IrrelevantSign | Code::UnreachableEquation | Code::UnusedParameter | Code::IdleParameter
        );
        Diagnostic {
            range: self.text.range(problem.range),
            severity: Some(match problem.severity {
                Severity::Error => DiagnosticSeverity::ERROR,
                Severity::Warning => DiagnosticSeverity::WARNING,
                Severity::Information => DiagnosticSeverity::INFORMATION,
                Severity::Hint => DiagnosticSeverity::HINT,
            }),
            code: Some(NumberOrString::String(problem.code.name().to_owned())),
            source: Some("fes".to_owned()),
            message,
            related_information: (self.abilities.related_information && !problem.related.is_empty())
                .then(|| related.collect()),
            tags: (is_faded && self.abilities.fades_diagnostics).then(|| vec![DiagnosticTag::UNNECESSARY]),
            ..Diagnostic::default()
        }
    }

    pub(super) fn text_edits(&self, edits: &[Edit]) -> Vec<TextEdit> {
        edits.iter().map(|edit| TextEdit::new(self.text.range(edit.range), edit.text.clone())).collect()
    }

    pub(super) fn workspace_edit(&self, edits: &[Edit]) -> WorkspaceEdit {
        if !self.abilities.versioned_edits {
            return WorkspaceEdit::new([(self.uri.clone(), self.text_edits(edits))].into());
        }
        let text_document = OptionalVersionedTextDocumentIdentifier::new(self.uri.clone(), self.version);
        let change =
            TextDocumentEdit { text_document, edits: self.text_edits(edits).into_iter().map(OneOf::Left).collect() };
        WorkspaceEdit { document_changes: Some(DocumentChanges::Edits(vec![change])), ..WorkspaceEdit::default() }
    }

    pub(super) fn code_lenses(&self) -> Option<Vec<CodeLens>> {
        let summary = self.analysis.summary()?;
        let lens = |command: WorkspaceCommand, title: String| CodeLens {
            range: self.text.range(summary.range),
            command: Some(command.call(title, uri::verbatim(&self.uri).into())),
            data: None,
        };
        Some(vec![lens(WorkspaceCommand::Minimise, summary.to_string()), lens(WorkspaceCommand::Solve, "Solve".into())])
    }

    pub(super) fn hover(&self, hover: fes_ide::Hover) -> Hover {
        let (kind, head) = if self.abilities.markdown {
            (MarkupKind::Markdown, [format!("```fes\n{}\n```", hover.code), escaped(&hover.comment)])
        } else {
            (MarkupKind::PlainText, [hover.code, hover.comment])
        };
        let paragraphs: Vec<String> =
            head.into_iter().chain(hover.notes).filter(|paragraph| !paragraph.is_empty()).collect();
        Hover {
            contents: HoverContents::Markup(MarkupContent { kind, value: paragraphs.join("\n\n") }),
            range: Some(self.text.range(hover.range)),
        }
    }

    pub(super) fn completions(&self, completions: fes_ide::Completions) -> CompletionResponse {
        let range = self.text.range(completions.range);
        let convert = |(index, completion): (usize, fes_ide::Completion)| {
            let is_snippet = self.abilities.snippets && !completion.placeholders.is_empty();
            let stops: Vec<String> =
                completion.placeholders.iter().zip(1..).map(|(name, number)| format!("${{{number}:{name}}}")).collect();
            let text = if is_snippet {
                format!("{}({})", completion.label, stops.join(", "))
            } else {
                completion.label.clone()
            };
            CompletionItem {
                label: completion.label,
                kind: Some(appearance::completion_kind(completion.kind, &self.abilities.completion_kinds)),
                detail: Some(completion.detail).filter(|detail| !detail.is_empty()),
                sort_text: Some(format!("{index:05}")),
                insert_text_format: is_snippet.then_some(InsertTextFormat::SNIPPET),
                text_edit: Some(TextEdit::new(range, text).into()),
                ..CompletionItem::default()
            }
        };
        CompletionList {
            is_incomplete: completions.is_incomplete,
            items: completions.items.into_iter().enumerate().map(convert).collect(),
        }
        .into()
    }

    pub(super) fn signature_help(&self, help: fes_ide::SignatureHelp) -> SignatureHelp {
        let convert = |signature: fes_ide::Signature| {
            // Names and sorts are ASCII, so bytes count the same in every unit.
            let label = |range: TextRange| match self.abilities.label_offsets {
                true => ParameterLabel::LabelOffsets([range.start().into(), range.end().into()]),
                false => ParameterLabel::Simple(signature.label[range].to_owned()),
            };
            let parameters = signature
                .parameters
                .iter()
                .map(|&range| ParameterInformation { label: label(range), documentation: None })
                .collect();
            SignatureInformation {
                label: signature.label,
                documentation: None,
                parameters: Some(parameters),
                active_parameter: None,
            }
        };
        SignatureHelp {
            signatures: help.signatures.into_iter().map(convert).collect(),
            active_signature: Some(help.active_signature as u32),
            active_parameter: Some(help.active_parameter as u32),
        }
    }

    pub(super) fn inlay_hint(&self, hint: fes_ide::InlayHint) -> Option<InlayHint> {
        let (is_solution, wanted) = (hint.kind == InlayKind::Solution, &self.settings.inlay_hints);
        (if is_solution { wanted.solutions } else { wanted.parameter_names }).then(|| InlayHint {
            position: self.text.position(hint.offset),
            label: hint.label.into(),
            kind: Some(if is_solution { InlayHintKind::TYPE } else { InlayHintKind::PARAMETER }),
            padding_left: Some(is_solution),
            padding_right: Some(!is_solution),
            text_edits: None,
            tooltip: None,
            data: None,
        })
    }

    #[expect(deprecated, reason = "the field `deprecated` has no default")]
    pub(super) fn document_symbol(&self, entry: OutlineEntry) -> DocumentSymbol {
        let (range, selection_range) = (self.text.range(entry.range), self.text.range(entry.name_range));
        DocumentSymbol {
            name: entry.name,
            detail: Some(entry.detail),
            kind: appearance::symbol_kind(entry.kind, &self.abilities.document_symbol_kinds),
            range,
            selection_range,
            tags: None,
            deprecated: None,
            children: None,
        }
    }

    #[expect(deprecated, reason = "the field `deprecated` has no default")]
    pub(super) fn symbol_information(&self, entry: OutlineEntry, kinds: &[SymbolKind]) -> SymbolInformation {
        SymbolInformation {
            name: entry.name,
            kind: appearance::symbol_kind(entry.kind, kinds),
            location: self.location(entry.range),
            tags: None,
            deprecated: None,
            container_name: None,
        }
    }

    pub(super) fn hierarchy_item(&self, entry: OutlineEntry) -> CallHierarchyItem {
        let DocumentSymbol { name, detail, kind, range, selection_range, .. } = self.document_symbol(entry);
        CallHierarchyItem { name, detail, kind, range, selection_range, uri: self.uri.clone(), tags: None, data: None }
    }

    pub(super) fn ranges(&self, ranges: &[TextRange]) -> Vec<Range> {
        ranges.iter().map(|&range| self.text.range(range)).collect()
    }

    pub(super) fn folding_range(&self, fold: &fes_ide::Fold) -> FoldingRange {
        let range = self.text.range(fold.range);
        FoldingRange {
            start_line: range.start.line,
            end_line: range.end.line,
            kind: fold.is_comment.then_some(FoldingRangeKind::Comment),
            ..FoldingRange::default()
        }
    }

    pub(super) fn selection_range(&self, position: Position) -> SelectionRange {
        // Clients parse the chain recursively, and JSON parsers limit their depth.
        const MAX_DEPTH: usize = 60;
        let ranges = self.analysis.selections(self.text.offset(position)).into_iter().take(MAX_DEPTH).rev();
        let chain = ranges.fold(None, |parent, range| {
            Some(SelectionRange { range: self.text.range(range), parent: parent.map(Box::new) })
        });
        chain.unwrap_or(SelectionRange { range: Range::new(position, position), parent: None })
    }

    pub(super) fn semantic_tokens(&self, range: TextRange) -> SemanticTokens {
        let mut previous = Position::default();
        let convert = |highlight: fes_ide::Highlight| {
            let Range { start, end } = self.text.range(highlight.range);
            let (token_type, token_modifiers_bitset) = appearance::token(highlight.kind, highlight.is_declaration);
            let last = std::mem::replace(&mut previous, start);
            SemanticToken {
                delta_line: start.line - last.line,
                delta_start: start.character - if start.line == last.line { last.character } else { 0 },
                length: end.character - start.character,
                token_type,
                token_modifiers_bitset,
            }
        };
        let mut highlights = self.analysis.highlights(range);
        // One equation can be far longer than the range.
        highlights.retain(|highlight| highlight.range.end() > range.start() && highlight.range.start() < range.end());
        SemanticTokens { result_id: None, data: highlights.into_iter().map(convert).collect() }
    }
}
