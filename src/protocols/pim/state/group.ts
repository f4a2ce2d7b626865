import { type Address, type Family, familyOf } from '../../../core/address';
import type { Mode } from '../modes/mode';
import type { Pim } from '../pim';
import type { RpMapping } from '../rp/mapping';
import type { SourceGroup, StarGroup, Tree } from './tree';

/** All the state for one group address. */
export class Group {
  readonly family: Family;
  mode: Mode;
  /** RP(G) */
  rp: RpMapping | undefined;
  /** Every any-source group has one, if only to know the way to the RP. */
  star: StarGroup | undefined;
  /** Most groups have one source, and a Map would cost more than the rest of their state. */
  only: SourceGroup | undefined;
  private many: Map<Address, SourceGroup> | undefined;

  constructor(
    readonly pim: Pim,
    readonly address: Address,
  ) {
    this.family = familyOf(address);
    this.rp = pim.rp(address);
    this.mode = pim.modes.given(address, this.rp);
  }

  get hasSources(): boolean {
    return this.only !== undefined || this.many !== undefined;
  }

  /** Reads the group's mode and RP again, and says whether either changed. */
  remap(): boolean {
    const { mode, rp } = this;
    this.rp = this.pim.rp(this.address);
    this.mode = this.pim.modes.given(this.address, this.rp);
    return mode !== this.mode || rp?.address !== this.rp?.address;
  }

  get(source: Address): SourceGroup | undefined {
    return this.only?.source === source ? this.only : this.many?.get(source);
  }

  sources(): Iterable<SourceGroup> {
    return this.many?.values() ?? (this.only ? [this.only] : []);
  }

  *trees(): IterableIterator<Tree> {
    if (this.star) yield this.star;
    yield* this.sources();
  }

  add(sg: SourceGroup): void {
    if (!this.hasSources) {
      this.only = sg;
      return;
    }
    this.many ??= new Map([[this.only!.source, this.only!]]);
    this.many.set(sg.source, sg);
    this.only = undefined;
  }

  delete(sg: SourceGroup): void {
    this.only = undefined;
    if (this.many?.delete(sg.source) && this.many.size === 0) this.many = undefined;
  }
}
