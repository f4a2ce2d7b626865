import type { Timer } from '../../../core/clock';
import type { HelloOption } from '../../../wire/pim/messages';
import { resignAssert } from '../assert/machine';
import type { Pim } from '../pim';
import { LINGER_MS } from '../state/lingering';
import { negotiate } from './hello';
import type { PimInterface } from './interface';

/** A private Hello option of one byte: 1 while the sender is drained, and 0 while it returns. */
export const MAINTENANCE_OPTION = 65121;

/** Time for a Hello to reach the new DR, and for that to write its switch. */
const REGISTER_OVERLAP_MS = 100;

/** Whether one interface is out of service, and the hand-over of its roles. */
export class Maintenance {
  /** Runs after an undrain, while roles are coming back to us. */
  private readonly returning: Timer;

  /** Whether a neighbour's last Hello had the option. */
  private announced = false;

  private readonly lastRegisters: Timer;

  constructor(
    private readonly link: PimInterface,
    public drained: boolean,
  ) {
    const { env, tib } = link.pim;
    this.returning = env.clock.timer(() => {});
    this.lastRegisters = env.clock.timer(() => tib.touchInterface(link));
  }

  /** Whether some router here is leaving or returning, so that flows change hands by plan. */
  get isUnderWay(): boolean {
    return this.drained || this.announced || this.returning.running;
  }

  /** Whether even an Assert winner is to give the link's hosts up: we are leaving, or the DR is back. */
  get leavesHostsToDr(): boolean {
    const { neighbors, dr } = this.link;
    return this.drained || neighbors.get(dr)?.option(MAINTENANCE_OPTION)?.[0] === 0;
  }

  get helloOptions(): HelloOption[] {
    if (!this.drained && !this.returning.running) return [];
    return [{ type: MAINTENANCE_OPTION, value: Uint8Array.of(Number(this.drained)) }];
  }

  neighborsChanged(): void {
    const neighbors = [...this.link.neighbors.values()];
    this.announced = neighbors.some((each) => each.option(MAINTENANCE_OPTION));
  }

  set(drained: boolean): void {
    if (drained === this.drained) return;
    const { link } = this;
    const { pim } = link;
    this.drained = drained;
    if (drained) this.returning.stop();
    else this.returning.start(LINGER_MS);
    negotiate(link);
    pim.hooks.drainChanged(link);
    // Before any AssertCancel, so that the others know why flows are changing hands.
    link.sendHello();
    pim.modes.routesChanged();
  }

  /** We have just ceased to be the DR. */
  drLost(): void {
    if (this.isUnderWay) this.lastRegisters.start(REGISTER_OVERLAP_MS);
  }

  /** Whether we still register the link's sources, until the new DR has begun to. */
  get registers(): boolean {
    return this.lastRegisters.running;
  }
}

/** Has each interface follow `pim.isDrained`. One pass over the trees serves them all. */
export function reviewDrains(pim: Pim): void {
  for (const link of pim.interfaces()) link.maintenance.set(pim.isDrained(link.name));
  pim.tib.sweep((tree) => {
    for (const { link } of tree.asserts) if (link.drained) resignAssert(tree, link);
    pim.tib.touch(tree);
  });
}
