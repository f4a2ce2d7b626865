import { isRoutableGroup, isUnspecified } from '../../../core/address';
import type { Assert } from '../../../wire/pim/messages';
import { considerAssert } from './machine';
import type { Neighbor } from '../neighbors/neighbor';
import { isSingleGroup, isSource } from '../validity';

/** RFC 7761 §4.6.2: the (S,G) machine sees an Assert first, and may keep it from the (*,G) one. */
export function receiveAssert(from: Neighbor, message: Assert): void {
  const { pim } = from.interface;
  const { source, rpt, preference } = message;
  const anySource = isUnspecified(source);
  if (!isSingleGroup(message.group) || !isRoutableGroup(message.group.address))
    return pim.drop('bad-group');
  if (anySource ? !rpt : !isSource(source)) return pim.drop('bad-source');

  // After a restart the state that an Assert concerns may not have been relearnt yet.
  if (pim.inheritance.running) {
    if (!anySource) pim.tib.source(message.group.address, source);
    if (rpt) pim.tib.star(message.group.address);
  }
  const group = pim.tib.groups.get(message.group.address);
  if (!group?.mode.asserts) return;
  const star = group.mode.sharedTree ? group.star : undefined;
  const metric = { rpt, preference, metric: message.metric, address: from.address };

  // Interest in the whole group is enough to lose an (S,G) Assert, so that needs new state.
  const sg = anySource
    ? undefined
    : !rpt && star?.inUse
      ? pim.tib.source(group.address, source)
      : group.get(source);
  if (sg ?? star) pim.tib.reroute((sg ?? star)!);
  const passedOn = !sg || considerAssert(sg, from, metric);
  if (passedOn && rpt && star) considerAssert(star, from, metric, anySource ? undefined : source);
}
