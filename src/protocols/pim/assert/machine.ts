import { type Address, unspecified } from '../../../core/address';
import type { Timer } from '../../../core/clock';
import { hostPrefix } from '../../../core/prefix';
import { type Machine, fire } from '../../../core/machine';
import { assertTrackingDesired, couldAssert, isSecondary, myAssertMetric } from './macros';
import { type AssertMetric, INFINITE_METRIC, isBetter, isInfinite } from './metric';
import type { PimInterface } from '../neighbors/interface';
import type { Neighbor } from '../neighbors/neighbor';
import { keptForwarding } from '../neighbors/restart-options';
import { SourceGroup, type Tree, without } from '../state/tree';

type State = 'noInfo' | 'winner' | 'loser';
type Event =
  | 'data'
  | 'inferior'
  | 'acceptable'
  | 'preferred'
  | 'acceptableFromWinner'
  | 'inferiorFromWinner'
  | 'timerExpired'
  | 'cannotAssert'
  | 'winnerLost'
  | 'trackingUndesired'
  | 'myMetricBetter'
  | 'rpfMoved'
  | 'join';

/** Data makes a winner repeat the same Assert no more often than this. */
const DATA_ASSERT_GAP_MS = 1000;
/** A restarted winner has this long to learn its RPs before it is reminded, and then to answer. */
const REMINDER_MS = 1000;
const ANSWER_MS = 3000;

/** One tree's Assert state on one interface. It exists outside NoInfo only. */
export class AssertState {
  state: State = 'noInfo';
  /** Set in Loser state. */
  winner: Neighbor | undefined;
  /** Its Generation ID when it won. */
  winnerGeneration: number | undefined;
  winnerMetric: AssertMetric = INFINITE_METRIC;
  readonly timer: Timer;
  /** Whether the interface was the RPF interface when last looked at. */
  upstream: boolean;
  /** The same for the interface of the secondary Join. */
  secondary: boolean;
  sentAt = -Infinity;
  /** When NoInfo was left, which for a winner is when it won. */
  readonly wonAt: number;

  constructor(
    readonly tree: Tree,
    readonly link: PimInterface,
  ) {
    this.timer = tree.pim.env.clock.timer(() => apply(tree, link, 'timerExpired'));
    this.wonAt = tree.pim.env.clock.now();
    this.upstream = tree.rpfInterface === link.id;
    this.secondary = isSecondary(tree, link.id);
  }
}

interface Cause {
  /** The sender of a received Assert, and its metric. */
  readonly from?: Neighbor;
  readonly metric?: AssertMetric;
  /** The source of the packet, or of the Assert, that we are answering. */
  readonly source?: Address;
}

type Context = Cause & { readonly assert: AssertState };

function send(
  { tree, link }: AssertState,
  { rpt, preference, metric }: AssertMetric,
  about?: Address,
): void {
  const source = tree.source ?? about ?? unspecified(tree.family);
  link.send({ type: 'assert', group: hostPrefix(tree.group), source, rpt, preference, metric });
}

/** Actions A1 and A3 */
function claim({ assert, source }: Context): void {
  const { pim } = assert.tree;
  const { assertTime, assertOverrideInterval } = pim.settings.pimTimers;
  assert.winnerMetric = myAssertMetric(assert.tree, assert.link);
  assert.sentAt = pim.env.clock.now();
  assert.timer.start(assertTime - assertOverrideInterval);
  send(assert, assert.winnerMetric, source);
}

/** Actions A2 */
function storeWinner({ assert, from, metric }: Context): void {
  assert.winner = from;
  assert.winnerGeneration = from!.hello.generationId;
  assert.winnerMetric = metric!;
  assert.timer.start(assert.tree.pim.settings.pimTimers.assertTime);
}

/** What Actions A6 add to A2 */
function setSptBit({ assert: { tree, link } }: Context): void {
  if (tree instanceof SourceGroup && tree.rpfInterface === link.id && tree.joined)
    tree.sptBit = true;
}

/** Actions A4. Deleting the state, which is A5, comes with every return to NoInfo. */
function cancel({ assert }: Context): void {
  send(assert, INFINITE_METRIC);
}

/** If our metric has worsened since we claimed, the two Asserts have crossed and both would lose. */
function retract(context: Context): void {
  if (isBetter(context.assert.winnerMetric, context.metric!)) cancel(context);
}

/** RFC 7761 Figures 8 and 9. They differ only in which messages raise the events. */
const machine: Machine<State, Event, Context> = {
  noInfo: {
    inferior: ['winner', claim],
    data: ['winner', claim],
    acceptable: ['loser', storeWinner, setSptBit],
  },
  winner: {
    timerExpired: ['winner', claim],
    inferior: ['winner', claim],
    // §4.2 asks for this cell: data still arriving means that our Assert was lost.
    data: ['winner', claim],
    preferred: ['loser', retract, storeWinner],
    cannotAssert: ['noInfo', cancel],
  },
  loser: {
    preferred: ['loser', storeWinner],
    acceptableFromWinner: ['loser', storeWinner],
    inferiorFromWinner: ['noInfo'],
    timerExpired: ['noInfo'],
    winnerLost: ['noInfo'],
    trackingUndesired: ['noInfo'],
    myMetricBetter: ['noInfo'],
    rpfMoved: ['noInfo'],
    join: ['noInfo'],
  },
};

function apply(tree: Tree, link: PimInterface, event: Event, cause: Cause = {}): void {
  // The winner must be sure of its ground when it refreshes, even if the tree is not yet derived.
  if (
    event === 'timerExpired' &&
    tree.assertState(link.id) === 'winner' &&
    !couldAssert(tree, link.id)
  ) {
    event = 'cannotAssert';
  }
  let assert = tree.assertOn(link.id);
  if (!assert && !tree.pim.tib.admitInterfaceState()) return;
  if (!assert) tree.asserts = [...tree.asserts, (assert = new AssertState(tree, link))];
  const { state, winner, winnerMetric } = assert;
  fire(machine, assert, event, { ...cause, assert });
  if (assert.state === 'noInfo') forget(assert);
  const remeasured = !sameMetric(winnerMetric, assert.winnerMetric);
  if (assert.state !== state || assert.winner !== winner || remeasured) tree.pim.tib.touch(tree);
}

function forget(assert: AssertState): void {
  assert.timer.stop();
  assert.tree.pim.tib.releaseInterfaceState();
  assert.tree.asserts = without(assert.tree.asserts, assert);
}

const sameMetric = (a: AssertMetric, b: AssertMetric): boolean =>
  !isBetter(a, b) && !isBetter(b, a);

/** Whether to be in Loser state to a router with this metric. */
const heeds = (tree: Tree, link: PimInterface, { preference, metric }: AssertMetric): boolean =>
  assertTrackingDesired(tree, link.id) &&
  tree.pim.hooks.heedsAssert(true, tree, { link, preference, metric });

/** Which event, if any, a received Assert is for this machine. */
function classify(tree: Tree, from: Neighbor, metric: AssertMetric): Event | undefined {
  const link = from.interface;
  const assert = tree.assertOn(link.id);
  const mine = myAssertMetric(tree, link);
  const acceptable = !isInfinite(metric) && isBetter(metric, mine);
  const inferior = !isInfinite(mine) && (isInfinite(metric) || isBetter(mine, metric));
  // (S,G) state is lost only to an Assert with the RPT bit clear.
  const ownKind = metric.rpt === (tree.source === undefined);

  if (!assert) {
    if (inferior && couldAssert(tree, link.id)) return 'inferior';
    return acceptable && ownKind && heeds(tree, link, metric) ? 'acceptable' : undefined;
  }
  if (assert.state === 'winner')
    return inferior ? 'inferior' : acceptable && ownKind ? 'preferred' : undefined;
  if (from === assert.winner) {
    if (inferior || isInfinite(metric)) return 'inferiorFromWinner';
    return acceptable && ownKind ? 'acceptableFromWinner' : undefined;
  }
  return ownKind && isBetter(metric, assert.winnerMetric) ? 'preferred' : undefined;
}

/** Runs a received Assert through one machine. Says whether it was in NoInfo before and after. */
export function considerAssert(
  tree: Tree,
  from: Neighbor,
  metric: AssertMetric,
  source?: Address,
): boolean {
  const winner = tree.assertOn(from.interface.id)?.winner;
  // The pass that follows a winner's loss may not have reached this tree.
  if (winner && !(winner.alive && keptForwarding(winner))) assertWinnerLost(tree, winner);
  const before = tree.assertOn(from.interface.id);
  const event = classify(tree, from, metric);
  if (event) apply(tree, from.interface, event, { from, metric, source });
  return !before && !event;
}

/** A packet from `source` has arrived on a downstream interface. */
export function assertOnData(tree: Tree, link: PimInterface, source: Address): void {
  const last = tree.assertOn(link.id);
  const now = tree.pim.env.clock.now();
  // A forwarder that has timed us out ignores our Asserts until it hears a Hello.
  if (last?.state === 'winner' && now - last.wonAt >= DATA_ASSERT_GAP_MS) link.hellos.probe();
  const justSaid =
    last !== undefined &&
    now - last.sentAt < DATA_ASSERT_GAP_MS &&
    (last.state !== 'winner' || sameMetric(last.winnerMetric, myAssertMetric(tree, link)));
  if (link.passive || justSaid) return;
  if (couldAssert(tree, link.id) && tree.pim.hooks.assertsOnData(true, tree, link))
    apply(tree, link, 'data', { source });
}

/** Gives up a win, so that the routers which lost may forward again. */
export function resignAssert(tree: Tree, link: PimInterface): void {
  if (tree.assertState(link.id) === 'winner') apply(tree, link, 'cannotAssert');
}

/** A Join for the tree has been addressed to us. */
export function assertOnJoin(tree: Tree, link: PimInterface): void {
  if (tree.assertOn(link.id)) apply(tree, link, 'join');
}

/** Whether the neighbour won, and has since expired or taken a new Generation ID. */
const wonBefore = (assert: AssertState | undefined, neighbor: Neighbor): assert is AssertState =>
  assert?.winner === neighbor &&
  (!neighbor.alive || assert.winnerGeneration !== neighbor.hello.generationId);

export function assertWinnerLost(tree: Tree, neighbor: Neighbor): void {
  if (wonBefore(tree.assertOn(neighbor.interface.id), neighbor))
    apply(tree, neighbor.interface, 'winnerLost');
}

/**
 * The neighbour's controller has restarted while its switch went on, so the outcome stands but it
 * has forgotten it. A winner says it again. A loser sends its inferior Assert for it to answer.
 */
export function remindOfAssert(tree: Tree, neighbor: Neighbor): void {
  const link = neighbor.interface;
  const assert = tree.assertOn(link.id);
  if (assert?.state === 'winner') return apply(tree, link, 'timerExpired');
  if (!wonBefore(assert, neighbor)) return;
  assert.timer.lowerTo(REMINDER_MS + ANSWER_MS);
  tree.pim.env.clock.after(REMINDER_MS, () => {
    if (tree.assertOn(link.id)?.winner === neighbor) send(assert, myAssertMetric(tree, link));
  });
}

/**
 * The secondary's link has become the RPF interface. Plain PIM would know of no winner there, and
 * this one may be the very router whose failure moved us. So the next hop is joined at once.
 */
function promote({ tree, link, winner }: AssertState): void {
  if (winner === tree.path?.neighbor) return;
  apply(tree, link, 'rpfMoved');
  tree.secondary?.joinTimer.start(0);
}

/** A drained router can still win, against the shared tree. Our Join to the next hop ends that. */
function avoidsWinner({ tree, winner }: AssertState): boolean {
  const next = tree.path?.neighbor;
  return winner!.drained && next !== undefined && !next.drained;
}

/** Raises the events that are changes in a macro's value. */
export function reviewAsserts(tree: Tree): void {
  for (const assert of tree.asserts) {
    const { link } = assert;
    const { upstream: wasUpstream, secondary: wasSecondary } = assert;
    assert.upstream = tree.rpfInterface === link.id;
    assert.secondary = !assert.upstream && isSecondary(tree, link.id);
    if (!link.up) forget(assert);
    else if (assert.state === 'winner') {
      if (!couldAssert(tree, link.id)) apply(tree, link, 'cannotAssert');
    } else if (wasUpstream && !assert.upstream) apply(tree, link, 'rpfMoved');
    else if (wasSecondary && assert.upstream) promote(assert);
    else if (assert.upstream && avoidsWinner(assert)) apply(tree, link, 'rpfMoved');
    else if (!heeds(tree, link, assert.winnerMetric)) apply(tree, link, 'trackingUndesired');
    else if (isBetter(myAssertMetric(tree, link), assert.winnerMetric))
      apply(tree, link, 'myMetricBetter');
  }
}
