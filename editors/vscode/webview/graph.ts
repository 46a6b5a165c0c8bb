// The script of the graph panel. The server lays the picture out; this shows it and marks parts of it.

import type { Forbidden, FromWebview, Picture, Scope, ToWebview } from '../src/protocol';
import { Viewport, ZOOM_STEP } from './viewport';

declare function acquireVsCodeApi(): { postMessage(message: FromWebview): void };

function element<T extends HTMLElement>(id: string, type: new () => T): T {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no #${id}`);
  return found;
}

const extension = acquireVsCodeApi();
const canvas = element('canvas', HTMLElement);
const list = element('forbidden', HTMLElement);
const scopeMenu = element('scope', HTMLSelectElement);
const viewport = new Viewport(element('frame', HTMLElement), canvas);

let shown: { uri: string; scope: Scope; picture?: Picture } | undefined;
/** The forbidden action whose loop the user has asked for. */
let chosenAction: string | undefined;

const nodeElement = (id: number | null) => canvas.querySelector(`[data-node="${id}"]`);

function mark(name: string, elements: (Element | null)[]): void {
  for (const old of canvas.querySelectorAll(`.${name}`)) old.classList.remove(name);
  for (const marked of elements) marked?.classList.add(name);
}

/** The server's messages put names between backticks. */
function prose(text: string): (Node | string)[] {
  return text
    .split('`')
    .map((part, index) => (index % 2 ? Object.assign(document.createElement('code'), { textContent: part }) : part));
}

function drawGraph(svg: string | undefined): void {
  const root = svg === undefined ? [] : [new DOMParser().parseFromString(svg, 'image/svg+xml').documentElement];
  canvas.replaceChildren(...root);
  for (const node of canvas.querySelectorAll('.node')) {
    node.setAttribute('tabindex', '0');
    node.setAttribute('role', 'link');
  }
}

function showLoop(obstacles: Forbidden[], chosen: Forbidden | undefined): void {
  const edges = chosen?.edges.map(([from, to]) => canvas.querySelector(`[data-from="${from}"][data-to="${to}"]`));
  mark('forbidding', [...(chosen?.nodes.map(nodeElement) ?? []), ...(edges ?? [])]);
  [...list.children].forEach((button, index) => (button.ariaPressed = String(obstacles[index] === chosen)));
}

function listForbidden(obstacles: Forbidden[]): void {
  const entry = (obstacle: Forbidden) => {
    const button = document.createElement('button');
    const action = Object.assign(document.createElement('b'), { textContent: obstacle.action });
    button.append(action, ': ', ...prose(obstacle.reason));
    button.addEventListener('click', () => {
      chosenAction = obstacle.action;
      showLoop(obstacles, obstacle);
    });
    return button;
  };
  list.replaceChildren(...obstacles.map(entry));
  showLoop(obstacles, obstacles.find(({ action }) => action === chosenAction) ?? obstacles[0]);
}

function update({ uri, scope, answer }: ToWebview): void {
  const picture = 'svg' in answer ? answer : undefined;
  const previous = shown;
  shown = { uri, scope, picture };
  scopeMenu.value = scope;
  element('summary', HTMLElement).textContent = picture?.summary ?? '';
  const caption = 'reason' in answer ? prose(`No graph: ${answer.reason}.`) : [answer.caption ?? ''];
  element('caption', HTMLElement).replaceChildren(...caption);
  if (picture?.svg !== previous?.picture?.svg) drawGraph(picture?.svg);
  if (uri !== previous?.uri || scope !== previous.scope) viewport.fit();
  element('key-hidden', HTMLElement).hidden = !canvas.querySelector('.partial');
  const current = nodeElement(picture?.current ?? null);
  mark('current', [current]);
  if (current && picture?.current !== previous?.picture?.current) viewport.bringIntoView(current);
  listForbidden(picture?.forbidden ?? []);
}

function goTo({ target }: Event): void {
  const node = target instanceof Element ? target.closest<SVGElement>('.node') : null;
  const position = shown?.picture?.nodes.find(({ id }) => String(id) === node?.dataset.node)?.position;
  if (!node || !position) return;
  extension.postMessage({ kind: 'reveal', position });
  if (node.matches('.component, .partial')) extension.postMessage({ kind: 'scope', scope: 'around' });
}

canvas.addEventListener('click', goTo);
canvas.addEventListener('keydown', (event) => event.key === 'Enter' && goTo(event));
scopeMenu.addEventListener('change', () => extension.postMessage({ kind: 'scope', scope: scopeMenu.value as Scope }));
element('zoom-in', HTMLElement).addEventListener('click', () => viewport.zoom(ZOOM_STEP));
element('zoom-out', HTMLElement).addEventListener('click', () => viewport.zoom(1 / ZOOM_STEP));
element('fit', HTMLElement).addEventListener('click', () => viewport.fit());
window.addEventListener('message', (event: MessageEvent<ToWebview>) => update(event.data));
extension.postMessage({ kind: 'ready' });
