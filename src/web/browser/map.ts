import { html, setText, svg } from './dom';
import type {
  Box,
  Branch,
  Faults,
  Leg,
  Point,
  Scene,
  SceneLink,
  SceneNode,
  TreeKind,
  Trees,
} from './model';

/** From the bottom layer to the top. */
const KINDS: Readonly<Record<TreeKind, string>> = {
  shared: 'Shared tree (*,G)',
  source: 'Source tree (S,G)',
  secondary: 'MoFRR secondary',
};
const LAYERS = Object.keys(KINDS);

/** A larger network scrolls, so that its names stay legible. */
const SMALLEST_SCALE = 0.75;
const LARGEST_SCALE = 1.15;

function pathOf(curve: readonly Point[]): string {
  const [start, ...rest] = curve.map(({ x, y }) => `${x},${y}`);
  return `M${start}C${rest.join(' ')}`;
}

const rect = ({ x, y, width, height }: Box, rx: number): SVGElement =>
  svg('rect', { x: x - width / 2, y: y - height / 2, width, height, rx });

const arrow = (kind: string): SVGElement =>
  svg(
    'marker',
    {
      id: `to-${kind}`,
      viewBox: '-1 -1 12 12',
      refX: 9,
      refY: 5,
      orient: 'auto',
      markerWidth: 13,
      markerHeight: 13,
      markerUnits: 'userSpaceOnUse',
    },
    svg('path', { d: 'M0,0L10,5L0,10Z' }),
  );

/** The curves that lead from one member of a link to another. */
function curvesOf({ hub, legs }: SceneLink, { from, to }: Branch): Point[][] {
  const along = (leg: Leg, forwards: boolean): Point[] =>
    forwards ? [...leg.curve] : leg.curve.toReversed();
  const ends = hub ? legs.filter(({ member }) => member === from || member === to) : legs;
  return ends.map((leg) => along(leg, leg.member === from));
}

export function legend(): HTMLElement {
  const item = (name: string, text: string): HTMLElement => {
    const sample = svg('path', { class: name, d: 'M3,8H35' });
    return html(
      'li',
      {},
      svg('svg', { width: 38, height: 16, 'aria-hidden': 'true' }, sample),
      text,
    );
  };
  return html(
    'ul',
    { class: 'legend' },
    ...Object.entries(KINDS).map(([kind, text]) => item(`sample ${kind}`, text)),
    item('sample source idle', 'Joined, no packets'),
    item('sample broken', '✕ Cut or down'),
  );
}

/** The topology, with the trees of one group over it. */
export class NetworkMap {
  readonly element: HTMLElement;
  private readonly branches = svg('g', { class: 'branches' });
  private readonly links = new Map<string, { link: SceneLink; parts: SVGElement[] }>();
  private readonly nodes = new Map<SceneNode, SVGElement>();
  private trees: Trees | undefined;
  private faults: Faults | undefined;

  /** Without `toggle`, the links cannot be clicked. */
  constructor(
    { width, height, nodes, links }: Scene,
    private readonly toggle?: (link: string) => void,
  ) {
    const parts = links.map((link) => this.drawLink(link));
    const picture = svg(
      'svg',
      { viewBox: `0 0 ${width} ${height}`, role: 'group', 'aria-label': 'The network' },
      svg('defs', {}, ...LAYERS.map(arrow)),
      svg('g', {}, ...parts.map(([wire]) => wire!)),
      this.branches,
      svg('g', {}, ...parts.map(([, tag]) => tag!)),
      svg('g', {}, ...nodes.map((node) => this.drawNode(node))),
    );
    picture.style.minWidth = `${width * SMALLEST_SCALE}px`;
    picture.style.maxWidth = `${width * LARGEST_SCALE}px`;
    this.element = html('div', { class: 'map' }, picture);
  }

  show(trees: Trees | undefined, faults: Faults | undefined): void {
    if (trees === this.trees && faults === this.faults) return;
    [this.trees, this.faults] = [trees, faults];
    const states = new Map(faults?.links);
    for (const [name, { parts }] of this.links) {
      const state = states.get(name) ?? 'up';
      for (const part of parts) part.dataset.state = state;
      parts[0]!.setAttribute('aria-label', `Link ${name}, ${state}`);
    }
    const roles = new Map<string, string>([...(trees?.roles ?? []), ...(faults?.routers ?? [])]);
    for (const [{ name, kind }, element] of this.nodes) {
      element.dataset.role = roles.get(name) ?? kind;
      setText(element.lastElementChild!, element.dataset.role);
    }
    const branches = (trees?.branches ?? []).toSorted(
      (a, b) => LAYERS.indexOf(a.kind) - LAYERS.indexOf(b.kind),
    );
    this.branches.replaceChildren(...branches.flatMap((branch) => this.drawBranch(branch)));
  }

  private drawBranch(branch: Branch): SVGElement[] {
    const { kind, busy, link, to } = branch;
    const attributes = { class: `${kind}${busy ? '' : ' idle'}`, 'data-link': link, 'data-to': to };
    const curves = curvesOf(this.links.get(link)!.link, branch);
    return curves.map((curve) => svg('path', { ...attributes, d: pathOf(curve) }));
  }

  private drawNode(node: SceneNode): SVGElement {
    const { name, kind, address, x, y } = node;
    const element = svg(
      'g',
      { class: `node ${kind}` },
      svg('title', {}, `${name}\n${address}`),
      rect(node, kind === 'host' ? node.height / 2 : 7),
      svg('text', { x, y: y - 2, class: 'name' }, name),
      svg('text', { x, y: y + 13, class: 'role' }, kind),
    );
    this.nodes.set(node, element);
    return element;
  }

  /** Its wire goes under the trees, and its tag over them. */
  private drawLink(link: SceneLink): SVGElement[] {
    const { name, detail, hub, legs, label } = link;
    const d = legs.map(({ curve }) => pathOf(curve)).join('');
    const part = (kind: string): SVGElement =>
      svg('g', { class: kind, 'data-link': name }, svg('title', {}, `${name}\n${detail}`));
    const [wire, tag] = [part('wire'), part('tag')];
    wire.append(svg('path', { d, class: 'reach' }), svg('path', { d, class: 'line' }));
    if (hub) tag.append(svg('circle', { cx: hub.x, cy: hub.y, r: 7 }));
    if (label) {
      const { x, y, width } = label;
      const cross = `M${x - width / 2 - 3},${y - 3}l6,6m0,-6l-6,6`;
      tag.append(
        rect(label, label.height / 2),
        svg('text', { x: x + 1, y: y + 4 }, name),
        svg('circle', { cx: x - width / 2, cy: y, r: 7, class: 'mark' }),
        svg('path', { d: cross, class: 'mark' }),
      );
    }
    const parts = [wire, tag];
    this.links.set(name, { link, parts });
    const { toggle } = this;
    if (!toggle) return parts;
    wire.setAttribute('role', 'button');
    wire.setAttribute('tabindex', '0');
    for (const each of parts) {
      each.classList.add('clickable');
      each.addEventListener('click', () => toggle(name));
    }
    wire.addEventListener('keydown', (event) => {
      if (event.key !== 'Enter' && event.key !== ' ') return;
      event.preventDefault();
      toggle(name);
    });
    return parts;
  }
}
