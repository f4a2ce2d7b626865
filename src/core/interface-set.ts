import type { InterfaceId } from './interface';

/** An immutable set of interfaces, with the operators of RFC 7761's macros. */
export class InterfaceSet implements Iterable<InterfaceId> {
  static readonly EMPTY = new InterfaceSet([]);
  /** Most sets have one member, and sharing those saves memory on every channel. */
  private static readonly singles: InterfaceSet[] = [];
  private cachedKey: string | undefined;

  private constructor(readonly ids: readonly InterfaceId[]) {}

  static of(...ids: InterfaceId[]): InterfaceSet {
    return InterfaceSet.from(ids);
  }

  static from(ids: Iterable<InterfaceId>): InterfaceSet {
    return InterfaceSet.sorted([...new Set(ids)].sort((a, b) => a - b));
  }

  private static single(id: InterfaceId): InterfaceSet {
    return (InterfaceSet.singles[id] ??= new InterfaceSet([id]));
  }

  private static sorted(ids: readonly InterfaceId[]): InterfaceSet {
    if (ids.length === 0) return InterfaceSet.EMPTY;
    return ids.length === 1 ? InterfaceSet.single(ids[0]!) : new InterfaceSet(ids);
  }

  get isEmpty(): boolean {
    return this.ids.length === 0;
  }

  get size(): number {
    return this.ids.length;
  }

  /** Equal for equal sets. */
  get key(): string {
    return (this.cachedKey ??= this.ids.join());
  }

  has(id: InterfaceId): boolean {
    return this.ids.includes(id);
  }

  equals(other: InterfaceSet): boolean {
    return (
      this === other || (this.size === other.size && this.ids.every((id, i) => id === other.ids[i]))
    );
  }

  with(id: InterfaceId): InterfaceSet {
    return this.has(id) ? this : this.plus(InterfaceSet.single(id));
  }

  without(id: InterfaceId): InterfaceSet {
    return this.has(id) ? this.filter((member) => member !== id) : this;
  }

  /** The RFC's `(+)`. */
  plus(other: InterfaceSet): InterfaceSet {
    if (other.isEmpty || other === this) return this;
    return this.isEmpty ? other : InterfaceSet.from([...this.ids, ...other.ids]);
  }

  /** The RFC's `(-)`. */
  minus(other: InterfaceSet): InterfaceSet {
    return other.isEmpty ? this : this.filter((id) => !other.has(id));
  }

  filter(keep: (id: InterfaceId) => boolean): InterfaceSet {
    if (this.isEmpty) return this;
    const kept = this.ids.filter(keep);
    return kept.length === this.size ? this : InterfaceSet.sorted(kept);
  }

  [Symbol.iterator](): Iterator<InterfaceId> {
    return this.ids[Symbol.iterator]();
  }
}
