// The request `fes/graph` (see docs/graph.md), and the messages between the extension and its webview.

export type Scope = 'overview' | 'components' | 'around';

export interface Position {
  line: number;
  character: number;
}

export interface Forbidden {
  action: string;
  reason: string;
  nodes: number[];
  edges: [from: number, to: number][];
}

export interface Picture {
  svg: string;
  summary: string;
  caption: string | null;
  nodes: { id: number; position: Position }[];
  current: number | null;
  forbidden: Forbidden[];
}

export type GraphAnswer = (Picture | { reason: string }) & { solving?: boolean };

export interface ToWebview {
  uri: string;
  scope: Scope;
  answer: GraphAnswer;
}

export type FromWebview = { kind: 'ready' } | { kind: 'scope'; scope: Scope } | { kind: 'reveal'; position: Position };
