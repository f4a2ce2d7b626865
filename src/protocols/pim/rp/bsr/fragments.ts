import { familyOf } from '../../../../core/address';
import { ipHeaderSize } from '../../../../wire/ip';
import type { Bootstrap, BootstrapGroup } from '../../../../wire/pim/messages';
import {
  bootstrapGroupSize,
  bootstrapHeaderSize,
  bootstrapRpSize,
} from '../../../../wire/pim/sizes';

/** Splits a message, or a fragment of one, into packets of at most `mtu` (RFC 5059 §4.1.1). */
export function fragment(message: Bootstrap, mtu: number): Bootstrap[] {
  const family = familyOf(message.bsr);
  const [groupSize, rpSize] = [bootstrapGroupSize(family), bootstrapRpSize(family)];
  const first = message.groups[0];
  // Every fragment of a scoped message names the scope first. The RP Count stays, because zero
  // would withdraw the range.
  const lead = first?.group.adminScope ? [{ ...first, rps: [] }] : [];
  const wholeRoom = mtu - ipHeaderSize(family) - bootstrapHeaderSize(family);
  const laterRoom = wholeRoom - lead.length * groupSize;

  const fragments: BootstrapGroup[][] = [[]];
  let room = wholeRoom;
  const nextFragment = (): void => {
    fragments.push([...lead]);
    room = laterRoom;
  };
  for (const range of message.groups) {
    // A range is split only if no fragment could hold it whole.
    if (range !== first && groupSize + range.rps.length * rpSize > room) nextFragment();
    for (let rest = range.rps; ; nextFragment()) {
      const groups = fragments.at(-1)!;
      if (range === first && groups.pop()) room = wholeRoom;
      const rps = rest.slice(0, Math.max(1, Math.floor((room - groupSize) / rpSize)));
      groups.push({ ...range, rps });
      room -= groupSize + rps.length * rpSize;
      rest = rest.slice(rps.length);
      if (rest.length === 0) break;
    }
  }
  return fragments.map((groups) => ({ ...message, groups }));
}
