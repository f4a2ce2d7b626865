import { type Address, addressToBigInt, type GdrList } from '../api';

export interface HashInput {
  readonly group: Address;
  /** Given only in SSM mode. */
  readonly source?: Address | undefined;
  readonly rp?: Address | undefined;
}

/** ((address & mask) >> LSZC(mask)) & 0xffffffff, or undefined for a zero mask. */
function extractor(text: Address): ((address: Address) => number) | undefined {
  const mask = addressToBigInt(text);
  if (mask === 0n) return undefined;
  const zeroes = BigInt((mask & -mask).toString(2).length - 1);
  return (address) => Number(((addressToBigInt(address) & mask) >> zeroes) & 0xffffffffn);
}

/** RFC 8775 §5.1, §5.2. Gives a flow's GDR, or undefined if that depends on an RP that it lacks. */
export function moduloHash(list: GdrList): (input: HashInput) => Address | undefined {
  const [ofGroup, ofSource, ofRp] = [list.groupMask, list.sourceMask, list.rpMask].map(extractor);
  const pick = (value: number): Address => list.candidates[(value >>> 0) % list.candidates.length]!;
  return ({ group, source, rp }) => {
    if (source === undefined && ofRp) return rp === undefined ? undefined : pick(ofRp(rp));
    const fromSource = source === undefined ? 0 : (ofSource?.(source) ?? 0);
    return pick((ofGroup?.(group) ?? 0) ^ fromSource);
  };
}
