import * as vscode from 'vscode';

const MAX_LINES = 20_000;
const FIRST_WORD = /^\s*(sort|cons|map|var|eqn|glob|pbes|pres)(?![\w'])/;
const FIRST_EQUATION = /(?:^|;)\s*(pbes|pres)\s+[mn]u\s+[\w'@]+\s*[(=]/;

/** The text must start with a section, and have `pbes` or `pres` with the head of an equation after it. */
function languageOf(document: vscode.TextDocument): string | undefined {
  const code = document.getText(new vscode.Range(0, 0, MAX_LINES, 0)).replace(/%.*/g, '');
  return FIRST_WORD.test(code) ? FIRST_EQUATION.exec(code)?.[1] : undefined;
}

/** Gives a .txt file that holds mCRL2's text its language, when it is opened or saved. */
export function detectTextFiles(): vscode.Disposable {
  // Each is recognised once, so that the user can set it back to plain text.
  const recognised = new WeakSet<vscode.TextDocument>();
  const detect = (document: vscode.TextDocument) => {
    if (document.languageId !== 'plaintext' || !/\.txt$/i.test(document.fileName) || recognised.has(document)) return;
    const language = languageOf(document);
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
