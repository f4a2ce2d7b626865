import { isSsm } from '../../../config/ssm';
import { type Address, type Family, familyOf } from '../../../core/address';
import type { Pim } from '../pim';
import type { RpMapping } from '../rp/mapping';
import type { SourceGroup, StarGroup, Tree } from './tree';

/** All the state for one group address. */
export class Group {
  readonly family: Family;
  ssm = false;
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
    this.remap();
  }

  get hasSources(): boolean {
    return this.only !== undefined || this.many !== undefined;
  }

  /** Reads the group's mode and RP again, and says whether either changed. */
  remap(): boolean {
    const { ssm, rp } = this;
    this.ssm = isSsm(this.pim.settings, this.address);
    this.rp = this.pim.rp(this.address);
    return ssm !== this.ssm || rp?.address !== this.rp?.address || rp?.bidir !== this.rp?.bidir;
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
