import * as vscode from 'vscode';

const MAX_LINES = 20_000;
const FIRST_WORD = /^\s*(sort|cons|map|var|eqn|glob|pbes|pres)(?![\w'])/;
const FIRST_EQUATION = /(?:^|;)\s*(pbes|pres)\s+[mn]u\s+[\w'@]+\s*[(=]/;
const CADP_START = /^\s*(\(\*|block\b)/i;

/** The text must start with a section, and have `pbes` or `pres` with the head of an equation after it. */
function mcrl2Language(text: string): string | undefined {
  const code = text.replace(/%.*/g, '');
  return FIRST_WORD.test(code) ? FIRST_EQUATION.exec(code)?.[1] : undefined;
}

/** Nothing if the document's name has given it the right one. */
function languageOf(document: vscode.TextDocument): string | undefined {
  const start = () => document.getText(new vscode.Range(0, 0, MAX_LINES, 0));
  if (document.languageId === 'plaintext' && /\.txt$/i.test(document.fileName)) return mcrl2Language(start());
  const mayBeCadp = document.languageId === 'pbes' && /\.bes$/i.test(document.fileName);
  return mayBeCadp && CADP_START.test(start()) ? 'cadp' : undefined;
}

/** Gives mCRL2's text in a .txt file, and CADP's in a .bes file, its language when it is opened or saved. */
export function detectTextFiles(): vscode.Disposable {
  // Each is recognised once, so that the user can set it back.
  const recognised = new WeakSet<vscode.TextDocument>();
  const detect = (document: vscode.TextDocument) => {
    const language = recognised.has(document) ? undefined : languageOf(document);
    if (language !== undefined) {
      recognised.add(document);
      void vscode.languages.setTextDocumentLanguage(document, language);
    }
  };
  vscode.workspace.textDocuments.forEach(detect);
  return vscode.Disposable.from(
    vscode.workspace.onDidOpenTextDocument(detect),
    vscode.workspace.onDidSaveTextDocument(detect),
  );
}
