const MIN_SCALE = 0.05;
const MAX_SCALE = 6;
const MAX_FITTED_SCALE = 1.35;
/** In pixels: a press that moves less is a click. */
const DRAG_THRESHOLD = 4;
const KEY_STEP = 40;
export const ZOOM_STEP = 1.25;

/** Pans and zooms a canvas inside a frame. The canvas is kept fitted until the user moves it. */
export class Viewport {
  private x = 0;
  private y = 0;
  private scale = 1;
  private isFitted = true;

  constructor(
    private readonly frame: HTMLElement,
    private readonly canvas: HTMLElement,
  ) {
    const observer = new ResizeObserver(() => this.isFitted && this.fit());
    observer.observe(frame);
    observer.observe(canvas);
    frame.addEventListener('wheel', (event) => this.roll(event), { passive: false });
    frame.addEventListener('pointerdown', (event) => this.drag(event));
    frame.addEventListener('keydown', (event) => this.press(event));
    frame.addEventListener('focusin', ({ target }) => target instanceof SVGElement && this.bringIntoView(target));
  }

  fit(): void {
    const { clientWidth: width, clientHeight: height } = this.frame;
    const { offsetWidth, offsetHeight } = this.canvas;
    this.scale = Math.max(MIN_SCALE, Math.min(MAX_FITTED_SCALE, width / offsetWidth, height / offsetHeight) || 1);
    this.place((width - offsetWidth * this.scale) / 2, (height - offsetHeight * this.scale) / 2);
    this.isFitted = true;
  }

  /** Keeps a point of the frame in place, by default its centre. */
  zoom(factor: number, x = this.frame.clientWidth / 2, y = this.frame.clientHeight / 2): void {
    const scale = Math.min(MAX_SCALE, Math.max(MIN_SCALE, this.scale * factor));
    const change = scale / this.scale;
    this.scale = scale;
    this.place(x - (x - this.x) * change, y - (y - this.y) * change);
  }

  bringIntoView(element: Element): void {
    if (this.isFitted) return;
    const [inner, outer] = [element.getBoundingClientRect(), this.frame.getBoundingClientRect()];
    if (inner.left < outer.left || inner.right > outer.right || inner.top < outer.top || inner.bottom > outer.bottom) {
      this.pan(
        (outer.left + outer.right - inner.left - inner.right) / 2,
        (outer.top + outer.bottom - inner.top - inner.bottom) / 2,
      );
    }
  }

  private pan(right: number, down: number): void {
    this.place(this.x + right, this.y + down);
  }

  private place(x: number, y: number): void {
    [this.x, this.y, this.isFitted] = [x, y, false];
    this.canvas.style.transform = `translate(${x}px, ${y}px) scale(${this.scale})`;
  }

  private roll(event: WheelEvent): void {
    event.preventDefault();
    const { left, top } = this.frame.getBoundingClientRect();
    this.zoom(ZOOM_STEP ** (-event.deltaY / 100), event.clientX - left, event.clientY - top);
  }

  private drag(start: PointerEvent): void {
    if (start.button !== 0) return;
    const [x, y, dragging] = [this.x, this.y, new AbortController()];
    const move = (event: PointerEvent) => {
      if (event.buttons === 0) return dragging.abort();
      const [right, down] = [event.clientX - start.clientX, event.clientY - start.clientY];
      if (this.frame.hasPointerCapture(event.pointerId) || Math.hypot(right, down) > DRAG_THRESHOLD) {
        // The capture also keeps the click that ends a drag away from the node under it.
        this.frame.setPointerCapture(event.pointerId);
        this.place(x + right, y + down);
      }
    };
    this.frame.addEventListener('pointermove', move, { signal: dragging.signal });
    this.frame.addEventListener('pointerup', () => dragging.abort(), { signal: dragging.signal });
  }

  private press(event: KeyboardEvent): void {
    const actions: Record<string, () => void> = {
      '+': () => this.zoom(ZOOM_STEP),
      '-': () => this.zoom(1 / ZOOM_STEP),
      '0': () => this.fit(),
      ArrowLeft: () => this.pan(KEY_STEP, 0),
      ArrowRight: () => this.pan(-KEY_STEP, 0),
      ArrowUp: () => this.pan(0, KEY_STEP),
      ArrowDown: () => this.pan(0, -KEY_STEP),
    };
    if (!event.ctrlKey && !event.metaKey && !event.altKey) actions[event.key]?.();
  }
}
