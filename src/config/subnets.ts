import { type Address, familyOf } from '../core/address';
import { type Prefix, formatPrefix, hostPrefix, prefixOf } from '../core/prefix';

export interface Subnet {
  /** Of its interface. */
  readonly name: string;
  readonly subnet: Prefix;
}

/** Subnets by interface. A look-up costs one probe for each prefix length, however many they are. */
export class Subnets {
  private readonly lengths = { 4: new Set<number>(), 6: new Set<number>() };
  /** By prefix, and then by interface: the subnets that are that prefix, and those within it. */
  private readonly equal = new Map<string, Map<string, Subnet>>();
  private readonly within = new Map<string, Map<string, Subnet>>();

  /** `all` are the subnets that may be added. */
  constructor(all: Iterable<Prefix>) {
    for (const { address, length } of all) this.lengths[familyOf(address)].add(length);
  }

  /** Returns an earlier subnet of another interface that this one overlaps. */
  add(added: Subnet): Subnet | undefined {
    const own = formatPrefix(added.subnet);
    const wider = this.covering(added.subnet);
    const candidates = [...wider.map((key) => this.equal.get(key)), this.within.get(own)];
    const note = (index: typeof this.equal, key: string): void => {
      const known = index.get(key) ?? new Map<string, Subnet>();
      if (!known.has(added.name)) index.set(key, known.set(added.name, added));
    };
    note(this.equal, own);
    for (const key of wider) if (key !== own) note(this.within, key);
    for (const subnets of candidates)
      for (const other of subnets?.values() ?? []) if (other.name !== added.name) return other;
    return undefined;
  }

  /** Whether a subnet of the named interface, or else of any, holds `address`. */
  holds(address: Address, name?: string): boolean {
    return this.covering(hostPrefix(address)).some((key) =>
      name === undefined ? this.equal.has(key) : this.equal.get(key)?.has(name),
    );
  }

  private covering({ address, length }: Prefix): string[] {
    return [...this.lengths[familyOf(address)]]
      .filter((each) => each <= length)
      .map((each) => formatPrefix(prefixOf(address, each)));
  }
}
