import { type Prefix, addressBits, addressToBigInt, familyOf } from '../api';

interface Scope {
  readonly groups?: readonly Prefix[] | undefined;
  readonly sources?: readonly Prefix[] | undefined;
}

const ALL = 'all';

function keyOf({ address }: Prefix, length: number): string {
  const bits = addressBits(familyOf(address));
  return `${bits} ${length} ${addressToBigInt(address) >> BigInt(bits - length)}`;
}

/** Finds the earlier rules that could take all of a rule's groups, without trying every one. */
export class RulesByRange {
  private readonly places = new Map<string, number[]>();

  add({ groups, sources }: Scope, place: number): void {
    if (sources) return;
    for (const key of groups?.map((range) => keyOf(range, range.length)) ?? [ALL]) {
      if (!this.places.has(key)) this.places.set(key, []);
      this.places.get(key)!.push(place);
    }
  }

  /** The places of the rules that cover its first range, in order. */
  near({ groups }: Scope): number[] {
    const range = groups?.[0];
    const wider = range ? Array.from({ length: range.length + 1 }, (_, n) => keyOf(range, n)) : [];
    return [ALL, ...wider].flatMap((key) => this.places.get(key) ?? []).sort((a, b) => a - b);
  }
}
