import type { Channel } from './host';
import type { Link } from './link';

/** Whether `from` has sent a Join or a Prune for (S,G), (S,G,rpt) or (*,G) on the link. */
export function signalled(
  link: Link,
  from: string,
  list: 'joins' | 'prunes',
  { source, group, rpt = false }: Partial<Channel> & { rpt?: boolean },
): boolean {
  return link
    .pim('join-prune', from)
    .flatMap(({ groups }) => groups)
    .filter((set) => set.group.address === group)
    .flatMap((set) => set[list])
    .some((entry) => (source ? entry.address === source && entry.rpt === rpt : entry.wildcard));
}
