import type { InterfaceId, Mac } from '../../core/interface';

/** What an interface is known by. The switch holds all of it but the name. */
export interface Marks {
  readonly name?: string;
  readonly port: number;
  readonly vlan?: number | undefined;
  readonly mac: Mac;
}

export interface Numbered extends Marks {
  readonly id: InterfaceId;
}

/** Two interfaces are the same one if this gives them, and no others, the same key. */
type Likeness = (marks: Marks) => string | number | undefined;

const plugOf = ({ port, vlan = 0 }: Marks): number => port * 4096 + vlan;

export const BY_NAME: readonly Likeness[] = [({ name }) => name, plugOf];
/** A MAC stands in for the name, from which it is derived unless it is configured. */
export const BY_MAC: readonly Likeness[] = [({ mac }) => mac, plugOf];

/** A new untagged interface on a port up to this one is offered that number, to ease debugging. */
const LAST_PLAIN_PORT = 511;
/** Near the golden section of the other ids, which keeps different ports' runs of VLANs apart. */
const PORT_STRIDE = 2213;

function firstChoice({ port, vlan = 0 }: Marks, last: InterfaceId): InterfaceId {
  if (vlan === 0 && port >= 1 && port <= LAST_PLAIN_PORT) return port;
  return LAST_PLAIN_PORT + 1 + ((port * PORT_STRIDE + vlan) % (last - LAST_PLAIN_PORT));
}

/** A key that several have maps to nothing. */
function indexed<T extends Marks>(all: readonly T[], like: Likeness): Map<unknown, T | undefined> {
  const index = new Map<unknown, T | undefined>();
  for (const one of all) index.set(like(one), index.has(like(one)) ? undefined : one);
  return index;
}

/**
 * Gives each interface the id of the `known` one that it is, by the first likeness that tells.
 * Any other keeps the id that it has, or gets a new one of at most `last`.
 */
export function numbered<T extends Marks & { readonly id?: InterfaceId }>(
  interfaces: readonly T[],
  known: readonly Numbered[],
  likenesses: readonly Likeness[],
  last: InterfaceId,
): (T & Numbered)[] {
  const ids = new Map<T, InterfaceId>();
  const taken = new Set<InterfaceId>();
  const give = (one: T, id: InterfaceId): void => void (ids.set(one, id), taken.add(id));
  const rest = (): T[] => interfaces.filter((one) => !ids.has(one));
  for (const like of likenesses) {
    const unclaimed = known.filter(({ id }) => id <= last && !taken.has(id));
    const owners = indexed(unclaimed, like);
    for (const [key, one] of indexed(rest(), like)) {
      const owner = owners.get(key);
      if (one && owner && !taken.has(owner.id)) give(one, owner.id);
    }
  }
  // The switch may still have entries that name an id which nobody has claimed.
  const spare = last - taken.size - rest().length;
  for (const { id } of known.filter(({ id }) => !taken.has(id)).slice(0, spare)) taken.add(id);
  for (const one of rest()) if (one.id && !taken.has(one.id)) give(one, one.id);
  for (const one of rest().sort((a, b) => plugOf(a) - plugOf(b))) {
    let id = firstChoice(one, last);
    while (taken.has(id)) id = (id % last) + 1;
    give(one, id);
  }
  return interfaces.map((one) => ({ ...one, id: ids.get(one)! }));
}
