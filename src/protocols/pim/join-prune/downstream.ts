import type { Timer } from '../../../core/clock';
import { type Machine, fire } from '../../../core/machine';
import type { PimInterface } from '../neighbors/interface';
import { type Tree, without } from '../state/tree';

type State = 'noInfo' | 'join' | 'prunePending';
type Event = 'join' | 'prune' | 'prunePendingExpired' | 'expired';

/** One tree's Join state on one interface. It exists outside NoInfo only. */
export class Downstream {
  state: State = 'noInfo';
  readonly expiryTimer: Timer;
  prunePendingTimer: Timer | undefined;

  constructor(
    readonly tree: Tree,
    readonly link: PimInterface,
  ) {
    this.expiryTimer = tree.pim.env.clock.timer(this.expire.bind(this));
  }

  /** Ends the state at once, as when its Expiry Timer runs out. */
  expire(): void {
    apply(this, 'expired');
  }
}

interface Context {
  readonly downstream: Downstream;
  readonly holdtime: number;
}

function restartExpiryTimer({ downstream, holdtime }: Context): void {
  downstream.expiryTimer.raiseTo(holdtime);
  downstream.prunePendingTimer?.stop();
}

function startPrunePendingTimer({ downstream }: Context): void {
  const { link } = downstream;
  downstream.prunePendingTimer = link.pim.env.clock.after(link.prunePendingTime, () =>
    apply(downstream, 'prunePendingExpired'),
  );
}

function sendPruneEcho({ downstream: { tree, link } }: Context): void {
  if (link.hasBystanders) link.pim.outbox.pruneEcho(link, tree);
}

/** RFC 7761 Figures 2 and 3 */
const machine: Machine<State, Event, Context> = {
  noInfo: {
    join: ['join', restartExpiryTimer],
  },
  join: {
    join: ['join', restartExpiryTimer],
    prune: ['prunePending', startPrunePendingTimer],
    expired: ['noInfo'],
  },
  prunePending: {
    join: ['join', restartExpiryTimer],
    prunePendingExpired: ['noInfo', sendPruneEcho],
    expired: ['noInfo'],
  },
};

function apply(downstream: Downstream, event: Event, holdtime = 0): void {
  const { tree, link } = downstream;
  fire(machine, downstream, event, { downstream, holdtime });
  if (downstream.state !== 'noInfo') return;
  downstream.expiryTimer.stop();
  downstream.prunePendingTimer?.stop();
  tree.pim.tib.releaseInterfaceState();
  tree.downstream = without(tree.downstream, downstream);
  tree.joins = tree.joins.without(link.id);
  tree.pim.tib.touch(tree);
}

const find = (tree: Tree, link: PimInterface): Downstream | undefined =>
  tree.downstream.find((downstream) => downstream.link === link);

export function receiveJoin(tree: Tree, link: PimInterface, holdtime: number): void {
  let downstream = find(tree, link);
  if (!downstream) {
    if (!tree.pim.tib.admitInterfaceState()) return;
    downstream = new Downstream(tree, link);
    tree.downstream = tree.downstream.length ? tree.downstream.concat(downstream) : [downstream];
    tree.joins = tree.joins.with(link.id);
    tree.pim.tib.touch(tree);
  }
  apply(downstream, 'join', holdtime);
}

export function receivePrune(tree: Tree, link: PimInterface): void {
  const downstream = find(tree, link);
  if (downstream) apply(downstream, 'prune');
}
