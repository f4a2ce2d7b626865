import { NO_INTERFACE, type NeighborView } from '../api';
import type { Protection } from './protection';
import { CROWDED, SEEN } from './rows';
import type { Api } from './settings';

/** Acts on the silence of one of a tree's paths, or with none on the delivery of both. */
function heed(protection: Protection, silent: NeighborView | undefined): void {
  const { primary, secondary, quiet } = protection;
  protection.quiet = silent;
  if (!silent) {
    if (protection.shunned === quiet) protection.shunned = undefined;
  } else if (silent === primary) {
    protection.shunned = primary;
    protection.pinned = secondary;
    protection.cause = 'silence';
  }
}

/** A shared tree's path has failed only if it brings none of the sources. */
function heedFollowers(leader: Protection, silent: NeighborView | undefined): boolean {
  for (const { quiet } of leader.followers!) if (quiet !== silent) silent = undefined;
  if (silent === leader.quiet) return false;
  heed(leader, silent);
  return true;
}

/** The pipeline finds other sides delivering than the row says. It repeats this until they agree. */
export function takeReport(api: Api, protection: Protection, seen: number): void {
  const { flow, row, primary, secondary, leader } = protection;
  if (seen === CROWDED) {
    protection.crowdedAt = [api.clock.now(), ...protection.crowdedAt.slice(0, 1)];
    return;
  }
  if (!row || !secondary || row.a === NO_INTERFACE || row.b === NO_INTERFACE) return;
  if (seen !== SEEN.both && protection.doubtful) return void (protection.doubtful = false);
  const id = seen === SEEN.both ? undefined : seen === SEEN.onlyA ? row.b : row.a;
  const silent = [primary, secondary].find((neighbor) => neighbor?.interface.id === id);
  if (id !== undefined && !silent) return;
  if (!leader) heed(protection, silent);
  else protection.quiet = silent;
  if (leader && heedFollowers(leader, silent)) api.refresh(leader.flow);
  api.refresh(flow);
}
