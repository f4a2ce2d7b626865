import type { InterfaceView, NeighborView } from '../api';
import type { Bundle, RedirectApi } from './settings';

export const REDIRECT_OPTION = 32;

/** RFC 6395 §2.1: a Router ID of 0 is none. */
const routerIdOf = (neighbor: NeighborView): number => neighbor.interfaceId?.routerId ?? 0;

export const sameRouter = (a: NeighborView, b: NeighborView): boolean =>
  a === b || (routerIdOf(a) !== 0 && routerIdOf(a) === routerIdOf(b));

/** RFC 6754 §5.3. A router that does not say who it is may be anywhere. */
export function isOn(neighbor: NeighborView, link: InterfaceView): boolean {
  if (neighbor.interface === link) return true;
  for (const other of link.neighbors.values())
    if (routerIdOf(neighbor) === 0 || sameRouter(neighbor, other)) return true;
  return false;
}

/** A configured bundle in one family. */
export class LiveBundle {
  /** Its interfaces that are up. */
  readonly links: InterfaceView[] = [];

  constructor(
    private readonly api: RedirectApi,
    readonly settings: Bundle,
  ) {}

  /** §5.4: while there are any, no Redirect is sent on the bundle. */
  get lacking(): NeighborView[] {
    return this.links.flatMap((link) =>
      [...link.neighbors.values()].filter((neighbor) => !neighbor.option(REDIRECT_OPTION)),
    );
  }

  attributes(link: InterfaceView): { readonly preference: number; readonly metric: number } {
    const { preference, metric } = this.settings;
    const own = this.api.settingsOf(link);
    return { preference: own.ecmpPreference ?? preference, metric: own.ecmpMetric ?? metric };
  }
}
