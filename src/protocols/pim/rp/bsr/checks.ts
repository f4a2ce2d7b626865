import { type Address, type Family, addressBits, familyOf } from '../../../../core/address';
import { type Prefix, allGroups, covers } from '../../../../core/prefix';
import type { Bootstrap, CandidateRp } from '../../../../wire/pim/messages';
import { isRoutable } from '../routable';

// Each check gives the reason to drop a message for its contents, if there is one.

const isRouter = (address: Address, family: Family): boolean =>
  familyOf(address) === family && isRoutable(address);

const isGroupRange = (range: Prefix, family: Family): boolean =>
  range.length <= addressBits(family) && covers(allGroups(family), range);

export function bootstrapFault(message: Bootstrap, family: Family): string | undefined {
  if (!isRouter(message.bsr, family)) return 'bad-bsr-address';
  if (message.hashMaskLength > addressBits(family)) return 'bad-hash-mask';
  for (const { group, rpCount, rps } of message.groups) {
    if (!isGroupRange(group, family)) return 'bad-group-range';
    if (rps.length > rpCount) return 'inconsistent-rp-count';
    if (!rps.every((rp) => isRouter(rp.address, family))) return 'bad-rp-address';
  }
  const first = message.groups[0]?.group;
  return family === 6 && first?.adminScope && first.length < 16 ? 'bad-scope' : undefined;
}

export function candidateRpFault(message: CandidateRp, family: Family): string | undefined {
  if (!isRouter(message.rp, family)) return 'bad-rp-address';
  return message.groups.every((group) => isGroupRange(group, family))
    ? undefined
    : 'bad-group-range';
}
