/** What the server and the page say to each other. Times are milliseconds. */

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** `x` and `y` are its middle. */
export interface Box extends Point {
  readonly width: number;
  readonly height: number;
}

export interface SceneNode extends Box {
  readonly name: string;
  readonly kind: 'router' | 'host';
  readonly address: string;
}

/** A cubic Bézier curve from `member` to the link's hub, or to its other member. */
export interface Leg {
  readonly member: string;
  readonly curve: readonly [Point, Point, Point, Point];
}

export interface SceneLink {
  readonly name: string;
  readonly detail: string;
  /** Absent on a link with two members, which has one leg. */
  readonly hub?: Point;
  readonly legs: readonly Leg[];
  /** Absent where there is no room. */
  readonly label?: Box;
}

export interface Drawing {
  readonly width: number;
  readonly height: number;
  readonly nodes: readonly SceneNode[];
  readonly links: readonly SceneLink[];
}

/** What does not change during a run. */
export interface Scene extends Drawing {
  readonly title: string;
  readonly groups: readonly string[];
}

export interface Timed {
  readonly t: number;
}

export type TreeKind = 'shared' | 'source' | 'secondary';

/** One hop of a tree, in the direction of the traffic. */
export interface Branch {
  readonly kind: TreeKind;
  readonly link: string;
  readonly from: string;
  readonly to: string;
  /** Whether `from` has just sent the group's packets on the link. */
  readonly busy: boolean;
}

export interface Trees extends Timed {
  readonly branches: readonly Branch[];
  /** As [node, role]. */
  readonly roles: readonly (readonly [string, 'RP' | 'source' | 'receiver'])[];
}

/** Only what is out of order, as [name, state]. */
export interface Faults extends Timed {
  readonly links: readonly (readonly [string, string])[];
  readonly routers: readonly (readonly [string, 'off' | 'stopped'])[];
}

/** Holds from `t` until the next one. */
export interface Rate extends Timed {
  readonly pps: number;
  /** So far. */
  readonly duplicates: number;
}

/** A silence from `t` across which packets were skipped. */
export interface Gap extends Timed {
  readonly ms: number;
  readonly lost: number;
}

export interface Happening extends Timed {
  readonly type: string;
  readonly message: string;
  readonly router?: string;
  readonly group?: string;
  readonly link?: string;
}

export interface Receiver {
  readonly host: string;
  readonly group: string;
  readonly rates: Rate[];
  readonly gaps: Gap[];
}

/** All that was recorded after some cursor. The arrays of arrays keep their order for the run. */
export interface History {
  readonly cursor: number;
  readonly nowMs: number;
  /** What came before this has been forgotten. */
  readonly fromMs: number;
  readonly faults: Faults[];
  readonly events: Happening[];
  /** By the scene's groups. */
  readonly trees: Trees[][];
  readonly receivers: Receiver[];
  /** Whether the lab has more groups or receivers than are recorded. */
  readonly partial: boolean;
}

export interface LiveHistory extends History {
  /** Changes when another lab takes the address. */
  readonly run: string;
  readonly canSend: boolean;
}

export interface RouterFlow {
  readonly source: string;
  readonly group: string;
  readonly mode: string;
  readonly incoming: string | null;
  readonly outgoing: readonly { readonly interface: string }[];
  readonly packets: number | null;
  readonly bytes: number | null;
}

export interface RouterNeighbor {
  readonly interface: string;
  readonly address: string;
  readonly uptimeMs: number;
  readonly isDr: boolean;
}

/** The first rows of a table, and whether there are more. */
export interface Excerpt<Row> {
  readonly rows: readonly Row[];
  readonly more: boolean;
}

export interface RouterSummary {
  readonly name: string;
  readonly role: string;
  readonly nowMs: number;
  readonly channels: number;
  readonly neighbors: Excerpt<RouterNeighbor>;
  readonly flows: Excerpt<RouterFlow>;
  /** Here `t` is the time of day. */
  readonly events: readonly Happening[];
}

export type Boot =
  | { readonly page: 'router' | 'lab' }
  | { readonly page: 'saved'; readonly scene: Scene; readonly history: History };

export const MAX_EVENTS = 2000;
export const MAX_GAPS = 200;
