import { inAny, permits } from '../../config/filter';
import type { MembershipSettings } from '../../config/membership';
import { isSsm } from '../../config/ssm';
import { type Address, familyOf } from '../../core/address';
import type { IpInterface } from '../../core/interface';
import type { LinkSettings, MembershipContext } from './context';
import type { StaticGroup } from './interests';

/** The reason why hosts may not join `group`, if there is one. */
export function groupRefusal(settings: LinkSettings, group: Address): string | undefined {
  if (inAny(settings.boundary, group)) return 'boundary';
  return permits(settings.groupFilter, group) ? undefined : 'group-filtered';
}

/** The sources that `ssm-map` gives an older host of `group`. */
export const mappedSources = (settings: MembershipSettings, group: Address): Address[] =>
  settings.ssmMap
    .filter((entry) => inAny(entry.groups, group))
    .flatMap((entry) => entry.sources.filter((source) => familyOf(source) === familyOf(group)));

export function staticGroups(
  { env, settings }: MembershipContext,
  ip: IpInterface,
  { staticJoins, boundary }: LinkSettings,
): Map<Address, StaticGroup> {
  const groups = new Map<Address, StaticGroup>();
  for (const { group, source } of staticJoins) {
    if (familyOf(group) !== ip.family) continue;
    const sources = source === undefined ? mappedSources(settings, group) : [source];
    const unmapped = sources.length === 0 && isSsm(settings, group);
    if (unmapped || inAny(boundary, group)) {
      const cause = unmapped
        ? 'a source-specific group needs a source'
        : 'it is behind the boundary';
      env.log.warn(`The static join of ${group} on ${ip.name} has no effect: ${cause}`);
      continue;
    }
    const joins = groups.get(group) ?? { anySource: false, sources: new Set() };
    joins.anySource ||= sources.length === 0;
    for (const address of sources) joins.sources.add(address);
    groups.set(group, joins);
  }
  return groups;
}
