import { type Refuse, familyOf, isLinkLocal } from '../api';
import type { Api } from './settings';

type Config = Api['config'];

export const hasBfdRoutes = ({ routes = [], multicastRoutes = [] }: Config): boolean =>
  [...routes, ...multicastRoutes].some(({ bfd }) => bfd);

export function check(config: Config, refuse: Refuse): void {
  for (const [name, { bfd, pim, passive }] of Object.entries(config.interfaces)) {
    if (bfd?.mode === 'multipoint' && (passive || !pim))
      refuse(
        ['interfaces', name, 'bfd'],
        'bfd watches PIM neighbours, and this interface has none. For routes, set mode: single-hop',
      );
  }
  const { routes = [], multicastRoutes = [], bfdSessionLimit: limit } = config;
  const hops = new Set<string>();
  for (const [key, list] of Object.entries({ routes, 'multicast-routes': multicastRoutes })) {
    list.forEach(({ bfd, via, discard }, index) => {
      if (!bfd || hops.size > limit) return;
      const at = [key, index, 'bfd'];
      if (discard) refuse(at, 'a discard route has no next hop to watch');
      for (const { gateway, interface: name } of via)
        hops.add(
          familyOf(gateway!) === 6 && isLinkLocal(gateway!) ? `${gateway}%${name}` : gateway!,
        );
      if (hops.size > limit) refuse(at, `more next hops have bfd than bfd-session-limit, ${limit}`);
    });
  }
}
