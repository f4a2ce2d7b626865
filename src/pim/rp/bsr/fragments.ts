import { addressSize, familyOf } from '../../../core/address';
import type { Bootstrap, BootstrapGroup } from '../../../wire/pim/messages';

const IP_HEADER = { 4: 20, 6: 40 } as const;

/** Splits a message, or a fragment of one, into packets of at most `mtu` (RFC 5059 §4.1.1). */
export function fragment(message: Bootstrap, mtu: number): Bootstrap[] {
  const family = familyOf(message.bsr);
  const size = addressSize(family);
  const [groupSize, rpSize] = [size + 8, size + 6];
  const first = message.groups[0];
  // Every fragment of a scoped message names the scope first. The RP Count stays, because zero
  // would withdraw the range.
  const lead = first?.group.adminScope ? [{ ...first, rps: [] }] : [];
  const wholeRoom = mtu - IP_HEADER[family] - (size + 10);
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
