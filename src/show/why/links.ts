import { formatDuration } from '../format';
import type { Path } from '../../protocols/pim/state/rpf';
import type { Link } from '../../protocols/rib/links';
import type { Router } from '../../router/router';
import { type Cause, type Step, type Subject, broken } from './diagnosis';

/** Says that `link` is out of use, if it is. `lead` begins the sentence, and ends with its name. */
export function outOfUse(
  router: Router,
  check: string,
  link: Link,
  lead = link.name,
): Step | undefined {
  if (link.shutdown) {
    const fix = `Remove interfaces.${link.name}.shutdown.`;
    return broken(check, 'shutdown', `${lead} is shut down`, fix);
  }
  if (router.rib.links.isUp(link)) return undefined;
  return broken(check, 'interface-down', `${lead} has no carrier`, 'Check the cable and the port.');
}

/** How a next hop that was a neighbour came to be none. */
export function lossOf({ lostNeighbors, clock }: Router, path: Path): string | undefined {
  const { interface: link, nextHop, neighbor } = path;
  const loss = neighbor ? undefined : lostNeighbors.find(link.name, nextHop);
  const ago = loss && formatDuration(clock.now() - loss.at);
  return loss && `${nextHop} on ${link.name} went down ${ago} ago: ${loss.cause}`;
}

const MOST_NAMED = 8;
/** An interface that is out of use takes its receivers and routes with it, and leaves no trace. */
const MAY_BE_CAUSED_BY_A_LINK: readonly (Cause | null)[] = ['no-receivers', 'no-route'];

export function linkNotes({ router, interface: name }: Subject, cause: Cause | null): string[] {
  if (!MAY_BE_CAUSED_BY_A_LINK.includes(cause) || (name && cause === 'no-receivers')) return [];
  const down = router.rib.links.all.flatMap((link) => outOfUse(router, '', link)?.message ?? []);
  return down.slice(0, MOST_NAMED);
}
