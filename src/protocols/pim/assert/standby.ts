import type { Timer } from '../../../core/clock';
import { NO_INTERFACE } from '../../../core/interface';
import type { ForwardingEntry } from '../../../forwarding/entry';
import type { PimInterface } from '../neighbors/interface';
import type { SourceGroup, Tree } from '../state/tree';
import type { AssertState } from './machine';

/** A loser that has a controller has stopped forwarding by then. */
const OBEYED_MS = 500;
/** With no sign of a dead controller, a repeated Assert gets its chance first. */
const PATIENCE_MS = 1500;
/** The other copy counts as gone after this many of its intervals, and no sooner than this. */
const MISSED = 1.5;
const SHORTEST_WAIT_MS = 300;
const LONGEST_WAIT_MS = 5000;

/**
 * No Assert stops a switch that has no controller. So a winner that still sees another's copies of
 * a source holds back its own for as long as those come. It stays joined, to take over at once.
 */
export class Standby {
  holding = false;
  private seenAt: number;
  /** Random, so that two winners that are deaf to each other do not both hold back. */
  private readonly readyAt: number;
  private readonly timer: Timer;

  constructor(
    private readonly sg: SourceGroup,
    readonly link: PimInterface,
  ) {
    const { clock, random } = sg.pim.env;
    this.seenAt = clock.now();
    this.readyAt = this.seenAt + random.between(1, 2) * PATIENCE_MS;
    this.timer = clock.after(LONGEST_WAIT_MS, () => this.end());
  }

  copySeen(): void {
    const { sg, seenAt } = this;
    this.seenAt = sg.pim.env.clock.now();
    const frozen = [...this.link.neighbors.values()].some(({ headless }) => headless);
    if (!this.holding && !frozen && this.seenAt < this.readyAt) return;
    this.timer.start(Math.max(SHORTEST_WAIT_MS, MISSED * (this.seenAt - seenAt)));
    if (!this.holding) sg.pim.tib.touch(sg);
    this.holding = true;
  }

  end(): void {
    this.timer.stop();
    this.sg.standby = undefined;
    if (this.holding) this.sg.pim.tib.touch(this.sg);
  }
}

const isIgnored = (assert: AssertState | undefined, now: number): boolean =>
  assert?.state === 'winner' && now - assert.wonAt >= OBEYED_MS;

/** Another router's copy of the source has arrived on a downstream link. */
export function standBy(sg: SourceGroup, link: PimInterface): void {
  if (sg.standby && sg.standby.link !== link) return;
  const assert = sg.assertOn(link.id) ?? sg.shared?.assertOn(link.id);
  if (!isIgnored(assert, sg.pim.env.clock.now())) sg.standby?.end();
  else if (sg.standby) sg.standby.copySeen();
  else sg.standby = new Standby(sg, link);
}

/** A neighbour on `link` has gone or restarted, so its copies may be about to end. */
export function endStandby(tree: Tree, link: PimInterface): void {
  const { standby } = tree as SourceGroup;
  if (standby?.link === link) standby.end();
}

/** The source's entry, less the link that it stands by on. The switch reports the copies there. */
export function heldBack(sg: SourceGroup, entry: ForwardingEntry): ForwardingEntry {
  const id = sg.standby?.holding ? sg.standby.link.id : NO_INTERFACE;
  if (!entry.oifs.has(id) || entry.watch !== NO_INTERFACE) return entry;
  return { ...entry, oifs: entry.oifs.without(id), watch: id };
}
