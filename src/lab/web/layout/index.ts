import { formatPrefix } from '../../../core/prefix';
import { type LinkSpec, type Topology, addressOf } from '../../topology';
import type { Box, Drawing, Leg, Point, SceneLink, SceneNode } from '../../../web/browser/model';
import { type Vertex, arrange } from './columns';
import { LETTER, labelWidth, labelled } from './labels';

const NODE_HEIGHT = 42;
const MIN_NODE_WIDTH = 66;
const HUB_SIZE = 14;
const MARGIN = 20;
const ROW = { roomy: 104, tight: 72 };
/** Rows are tight in a drawing with more than this many. */
const ROOMY_ROWS = 5;
/** Beside the longest name between two columns, for the arrows. */
const GAP_PADDING = 44;
/** More links than this between two columns get room for two names side by side. */
const CROWD = 5;
/** Between links that join the same two members. */
const PARALLEL = 30;

interface Place extends Vertex {
  readonly width: number;
  readonly height: number;
  x: number;
  y: number;
}

interface Edge {
  readonly link: LinkSpec;
  readonly member: string;
  readonly from: Place;
  readonly to: Place;
}

const place = (width: number, height: number): Place => ({
  width,
  height,
  neighbors: [],
  row: 0,
  column: 0,
  x: 0,
  y: 0,
});

const boxOf = ({ x, y, width, height }: Box): Box => ({ x, y, width, height });

function detailOf({ subnets, cost, delayMs, loss }: LinkSpec): string {
  const facts = [
    `cost ${cost}`,
    `delay ${delayMs} ms`,
    ...(loss ? [`loss ${+(loss * 100).toFixed(3)}%`] : []),
  ];
  return [...Object.values(subnets).map(formatPrefix), facts.join(', ')].join('\n');
}

/** Turns columns and rows into coordinates, with room between the columns for the links' names. */
function position(places: readonly Place[], edges: readonly Edge[]): void {
  const [widths, gaps]: [number[], number[]] = [[], []];
  const widen = (sizes: number[], column: number, size: number): number =>
    (sizes[column] = Math.max(sizes[column] ?? 0, size));
  for (const { column, width } of places) widen(widths, column, width);
  for (const { link, from, to } of edges) {
    const width = labelWidth(link.name);
    if (link.members.length !== 2) widen(widths, to.column, width);
    else
      widen(gaps, Math.min(from.column, to.column), width + (from.column === to.column ? 24 : 0));
  }
  let left = MARGIN;
  const middles = widths.map((width, column) => {
    const middle = left + width / 2;
    const crossing = edges.filter(({ from, to }) => Math.min(from.column, to.column) === column);
    left += width + (gaps[column] ?? 0) * (crossing.length > CROWD ? 2 : 1) + GAP_PADDING;
    return Math.round(middle);
  });
  const row = places.some(({ row }) => row > ROOMY_ROWS - 1) ? ROW.tight : ROW.roomy;
  for (const each of places) {
    each.x = middles[each.column]!;
    each.y = Math.round(MARGIN + NODE_HEIGHT / 2 + each.row * row);
  }
}

/** `nth` of the `all` edges that join these two places. */
function curveOf({ from, to, link }: Edge, nth: number, all: number): Leg['curve'] {
  // Each end leans towards the other, so that the arrows at one node stay apart.
  const end = (own: Place, other: Place): Point => ({
    x: own.x + (other.column < own.column ? -own.width : own.width) / 2,
    y: Math.round(own.y + (own.height / 4) * Math.tanh((other.y - own.y) / 120)),
  });
  const [a, b] = [end(from, to), end(to, from)];
  if (from.column === to.column) {
    const x = Math.max(a.x, b.x) + labelWidth(link.name) / 2 + 16 + nth * PARALLEL;
    return [a, { x, y: a.y }, { x, y: b.y }, b];
  }
  const [dx, dy] = [Math.round((b.x - a.x) * 0.4), (nth - (all - 1) / 2) * PARALLEL];
  return [a, { x: a.x + dx, y: a.y + dy }, { x: b.x - dx, y: b.y + dy }, b];
}

function legsByLink(edges: readonly Edge[]): Map<LinkSpec, Leg[]> {
  const legs = new Map<LinkSpec, Leg[]>();
  const drawn = new Map<string, number>();
  for (const edge of edges) {
    const { link, member, from, to } = edge;
    const pair = [from, to]
      .map(({ x, y }) => `${x},${y}`)
      .sort()
      .join(' ');
    const nth = drawn.get(pair) ?? 0;
    drawn.set(pair, nth + 1);
    const all = from.neighbors.filter((other) => other === to).length;
    legs.set(link, [...(legs.get(link) ?? []), { member, curve: curveOf(edge, nth, all) }]);
  }
  return legs;
}

/** Draws a topology from left to right, starting at `first`. One topology always gives one drawing. */
export function layOut(topology: Topology, first: string | undefined): Drawing {
  const names = new Set([
    ...(first ? [first] : []),
    ...topology.routers.keys(),
    ...topology.hosts.keys(),
  ]);
  const width = (name: string): number =>
    Math.max(MIN_NODE_WIDTH, 2 * Math.ceil(name.length * 7 * LETTER) + 24);
  const members = new Map([...names].map((name) => [name, place(width(name), NODE_HEIGHT)]));
  const hubs = new Map<LinkSpec, Place>();
  const edges = [...topology.links.values()].flatMap((link): Edge[] => {
    const ends = link.members.map(({ member }) => ({ link, member, from: members.get(member)! }));
    if (ends.length === 2) return [{ ...ends[0]!, to: ends[1]!.from }];
    hubs.set(link, place(HUB_SIZE, HUB_SIZE));
    return ends.map((end) => ({ ...end, to: hubs.get(link)! }));
  });
  for (const { from, to } of edges) {
    from.neighbors.push(to);
    to.neighbors.push(from);
  }
  const places = [...members.values(), ...hubs.values()];
  arrange(places);
  position(places, edges);

  const nodes = Array.from(members, ([name, box]): SceneNode => ({
    ...boxOf(box),
    name,
    kind: topology.routers.has(name) ? 'router' : 'host',
    address: addressOf(topology, name, 4) ?? addressOf(topology, name, 6) ?? '',
  }));
  const bare = Array.from(legsByLink(edges), ([link, legs]): SceneLink => {
    const hub = hubs.get(link);
    return { name: link.name, detail: detailOf(link), legs, hub: hub && boxOf(hub) };
  });
  const links = labelled(bare, places);
  const parts: (Point & Partial<Box>)[] = [
    ...places,
    ...links.flatMap(({ label, legs }) => [
      ...(label ? [label] : []),
      ...legs.map(({ curve }) => curve[1]),
    ]),
  ];
  return {
    width: MARGIN + Math.max(0, ...parts.map(({ x, width = 0 }) => x + width / 2)),
    height: MARGIN + Math.max(0, ...parts.map(({ y, height = 0 }) => y + height / 2)),
    nodes,
    links,
  };
}
