import { OperationError } from '../../core/errors';
import type { LinkStateView } from '../../core/link-state';
import type { Flow, FlowCounters } from '../../forwarding/entry';
import type { Tree } from '../../protocols/pim/state/tree';
import { isDrained } from '../../router/drained';
import type { Router } from '../../router/router';
import { checkSelection } from '../show';
import { type DrainReport, type DrainedFlow, type FlowList, MOST_LISTED } from './report';
import { Scope, feederOf, hasJoins, needsRp } from './scope';
import { Stranded } from './stranded';

export interface DrainRequest {
  /** Without it, the whole router. */
  readonly interface?: string | undefined;
  /** Goes on even though some flows have no other path. */
  readonly force?: boolean | undefined;
  /** How long to wait for the traffic to go. Default 60000. */
  readonly timeoutMs?: number | undefined;
  /** Ends the wait, and leaves the drain as it is. */
  readonly signal?: AbortSignal | undefined;
}

export interface DrainContext {
  /** Makes the change, and whatever record of it there is to be. */
  setDrained(): void | Promise<void>;
  readonly topology?: LinkStateView | undefined;
}

/** A flow has gone when its entry has counted no packet for this long. */
const QUIET_MS = 2000;
const LOOK_MS = 250;

const listOf = (flows: readonly DrainedFlow[]): FlowList => ({
  count: flows.length,
  flows: flows.slice(0, MOST_LISTED),
});

const keyOf = ({ source, group }: Flow): string => `${source} ${group}`;

/** Why a flow that may have another path has not taken it. */
function whyStill(scope: Scope, tree: Tree): DrainedFlow {
  const { iif } = tree.entry!;
  if (!scope.isRouter && scope.has(iif))
    return scope.describe(tree, feederOf(tree).move ? 'moving' : 'routed', iif);
  if (scope.isRouter && needsRp(tree)) return scope.describe(tree, 'rp');
  const outputs = scope.outputs(tree).filter(({ id }) => scope.has(id));
  const kept = outputs.filter(
    ({ id }) => !(tree.lingering ?? tree.shared?.lingering)?.outputs.has(id),
  );
  const joined = kept.find(({ id }) => hasJoins(tree, id));
  if (joined) return scope.describe(tree, 'joined', joined.id);
  if (kept.length === 0 && outputs[0]) return scope.describe(tree, 'moving', outputs[0].id);
  return scope.describe(tree, 'elected', kept[0]?.id ?? iif);
}

/** What `pick` makes of each flow that the scope carries. It yields, so that BFD is not late. */
async function survey<T>(
  scope: Scope,
  pick: (tree: Tree) => T | undefined,
  most = Infinity,
): Promise<T[]> {
  const { clock, pim } = scope.router;
  const found: T[] = [];
  let spent = clock.timeSlice();
  for (const tree of pim.tib.trees()) {
    const picked = scope.carries(tree) ? pick(tree) : undefined;
    if (picked !== undefined && found.push(picked) >= most) break;
    if (!spent()) continue;
    await clock.sleep(0);
    spent = clock.timeSlice();
  }
  return found;
}

async function countPackets(scope: Scope): Promise<Map<string, number>> {
  const { pipeline } = scope.router;
  const trees = await survey(scope, (tree) => tree);
  const counters = await new Promise<readonly FlowCounters[]>((done) =>
    pipeline.readCounters(trees, done),
  );
  return new Map(counters.map((each) => [keyOf(each), each.packets]));
}

/** Waits out the quiet time, or until no entry is left that could forward. */
async function pause(scope: Scope, check: () => void): Promise<void> {
  const { clock, pipeline } = scope.router;
  const end = clock.now() + QUIET_MS;
  do {
    await clock.sleep(LOOK_MS);
    check();
  } while (clock.now() < end && (await survey(scope, () => true, 1)).length > 0);
  // What PIM has given up may not have left the switch yet.
  await pipeline.flush();
}

/** Takes the router or one interface out of service, and waits for its traffic to go. */
export async function drain(
  router: Router,
  request: DrainRequest,
  context: DrainContext = { setDrained: () => router.setDrained(true, request.interface) },
): Promise<DrainReport> {
  const { interface: name, force = false, timeoutMs = 60_000, signal } = request;
  const { clock } = router;
  checkSelection(router, 'drain', { interface: name }, ['interface']);
  if (router.role !== 'primary' && !force) {
    throw new OperationError(
      `the controller is ${router.role}, so it cannot tell what flows: ` +
        'ask the one that has the switch, or drain with --force',
    );
  }
  const scope = new Scope(router, name);
  const before = new Stranded(scope, context.topology);
  const stranded = listOf(await survey(scope, (tree) => before.check(tree)));
  const start = clock.now();
  const report = (outcome: DrainReport['outcome'], flowing: DrainedFlow[]): DrainReport => ({
    outcome,
    interface: name ?? null,
    stranded,
    flowing: listOf(flowing),
    restartHoldMs: Math.ceil(router.pipeline.status().restartHoldMs),
    waitedMs: Math.round(clock.now() - start),
  });
  if (stranded.count > 0 && !force) return report('refused', []);

  await context.setDrained();
  const check = (): void => {
    if (signal?.aborted) throw new OperationError('the drain stands, but its wait was cancelled');
    if (!(name === undefined ? router.drained.router : isDrained(router.drained, name)))
      throw new OperationError(`${name ?? 'the router'} was undrained meanwhile`);
    if (router.role !== 'primary') {
      throw new OperationError(
        `the drain stands, but the controller is ${router.role}, so it cannot tell what flows`,
      );
    }
  };
  for (let counts = await countPackets(scope); ;) {
    await pause(scope, check);
    const earlier = counts;
    counts = await countPackets(scope);
    check();
    const now = new Stranded(scope, context.topology);
    let movable = 0;
    const flowing = await survey(scope, (tree) => {
      // An entry that could not be read is taken to forward, unless the switch has no room for it.
      const packets = counts.get(keyOf(tree));
      const absent = packets === undefined && router.pipeline.flowStatus(tree).state === 'waiting';
      if (absent || packets === (earlier.get(keyOf(tree)) ?? 0)) return undefined;
      const stuck = now.check(tree);
      if (!stuck || !force) movable++;
      return stuck ?? whyStill(scope, tree);
    });
    const holding = router.pipeline.status().restartHoldMs > 0;
    if (movable === 0 && !holding) return report('drained', flowing);
    if (clock.now() - start >= timeoutMs) return report('timeout', flowing);
  }
}
