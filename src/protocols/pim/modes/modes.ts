import type { Address } from '../../../core/address';
import type { HelloOption } from '../../../wire/pim/messages';
import type { NeighborChange } from '../hooks';
import type { PimInterface } from '../neighbors/interface';
import type { Neighbor } from '../neighbors/neighbor';
import type { Pim } from '../pim';
import type { RpMapping } from '../rp/mapping';
import type { Tree } from '../state/tree';
import { bidirectional } from './bidirectional/mode';
import { isBidir } from './bidirectional/ranges';
import type { Mode, ModeEvents } from './mode';
import { sourceSpecific } from './source-specific';
import { sparse } from './sparse';

/** The mode of the groups that an RP is named for. */
export const modeOfRp = (rp: Pick<RpMapping, 'bidir'>): Mode =>
  isBidir(rp) ? bidirectional : sparse;

/** Every mode of one router. A new mode needs its own file or folder, and a place in these lists. */
export class Modes implements ModeEvents {
  /** The first that covers a group has it. The last covers all. */
  private readonly all: readonly Mode[];
  private readonly listeners: readonly ModeEvents[];

  constructor(private readonly pim: Pim) {
    this.all = [sourceSpecific(pim), bidirectional, sparse];
    this.listeners = [pim.bidir];
  }

  of(group: Address): Mode {
    return this.given(group, this.pim.rp(group));
  }

  /** The same, for a caller that has looked RP(G) up, even if it found none. */
  given(group: Address, rp: RpMapping | undefined): Mode {
    return this.all.find((mode) => mode.covers(group, rp))!;
  }

  helloOptions(link: PimInterface): HelloOption[] {
    return this.listeners.flatMap((each) => each.helloOptions(link));
  }

  permitsForwarding(tree: Tree): boolean {
    return this.listeners.every((each) => each.permitsForwarding(tree));
  }

  routesChanged(): void {
    for (const each of this.listeners) each.routesChanged();
  }

  rpChanged(): void {
    for (const each of this.listeners) each.rpChanged();
  }

  neighborChanged(neighbor: Neighbor, change: NeighborChange): void {
    for (const each of this.listeners) each.neighborChanged(neighbor, change);
  }
}
