import type { Timer } from '../../../core/clock';
import { type Machine, fire } from '../../../core/machine';
import { pruneDesired, rpfPrime, rpfPrimeRpt, secondaryPruneDesired } from '../state/macros';
import type { Neighbor } from '../neighbors/neighbor';
import { RptState, type SourceGroup, type StarGroup } from '../state/tree';

type State = 'rptNotJoined' | 'pruned' | 'notPruned';
type Event =
  | 'pruneDesired'
  | 'pruneUndesired'
  | 'rptJoinUndesired'
  | 'overrideExpired'
  | 'seePrune'
  | 'seeJoin'
  | 'backToSharedNeighbor';

/** Short enough for the repeat to arrive before the upstream's Prune-Pending Timer ends. */
const REPEAT_MS = 200;
/** The last round of overrides. It is by group, as a source's state may last only for one. */
const rounds = new WeakMap<StarGroup, { at: number; periodic: boolean }>();

/** The upstream (S,G,rpt) machine, RFC 7761 §4.5.7. It exists while (*,G) is joined. */
export class RptUpstream {
  readonly overrideTimer: Timer;
  /** Whether RPF'(S,G,rpt) differed from RPF'(*,G) when last looked at. */
  diverted = false;
  prunedOnSecondary = false;
  /** Whether the Override Timer runs for a Join that has been sent once. */
  repeating = false;

  constructor(
    readonly sg: SourceGroup,
    readonly star: StarGroup,
    public state: State,
  ) {
    this.overrideTimer = sg.pim.env.clock.timer(() => {
      this.apply('overrideExpired');
      sg.pim.tib.touch(sg);
    });
  }

  /** RPF'(S,G,rpt) */
  get neighbor(): Neighbor | undefined {
    return rpfPrimeRpt(this.sg, this.star);
  }

  apply(event: Event): void {
    fire(machine, this, event, this);
  }
}

function send({ sg, neighbor }: RptUpstream, join: boolean): void {
  if (neighbor) sg.pim.outbox.rpt(neighbor, sg, join);
}

const sendJoin = (upstream: RptUpstream): void => send(upstream, true);
const sendPrune = (upstream: RptUpstream): void => send(upstream, false);

function sendOverride(upstream: RptUpstream): void {
  if (upstream.neighbor === rpfPrime(upstream.star)) sendJoin(upstream);
}

/** A Prune that comes each period has no echo, so one lost Join would cost a whole period. */
function repeatOverride(upstream: RptUpstream): void {
  upstream.repeating = !upstream.repeating && isPeriodic(upstream.star);
  if (upstream.repeating) upstream.overrideTimer.start(REPEAT_MS);
}

/** Notes an override, and says whether the group had others about a period before. */
function isPeriodic(star: StarGroup): boolean {
  const at = star.pim.env.clock.now();
  const last = rounds.get(star) ?? { at: -Infinity, periodic: false };
  const periods = (at - last.at) / star.pim.settings.pimTimers.joinPruneInterval;
  if (periods >= 0.5) rounds.set(star, { at, periodic: periods <= 2 });
  return rounds.get(star)!.periodic;
}

function lowerOverrideTimer({ overrideTimer, star }: RptUpstream): void {
  if (star.path) overrideTimer.lowerTo(star.path.interface.tOverride);
}

/** If the source's Assert winner has gone, nobody forwards it until the shared tree's router does. */
function reclaim(upstream: RptUpstream): void {
  const { sg, star, overrideTimer } = upstream;
  if (sg.assertState(star.rpfInterface) === 'loser') lowerOverrideTimer(upstream);
  else overrideTimer.start(0);
}

function cancelOverrideTimer(upstream: RptUpstream): void {
  const { overrideTimer, sg } = upstream;
  upstream.repeating = false;
  if (overrideTimer.running) sg.pim.tib.touch(sg);
  overrideTimer.stop();
}

/** RFC 7761 Figure 7 */
const machine: Machine<State, Event, RptUpstream> = {
  rptNotJoined: {
    pruneDesired: ['pruned'],
    pruneUndesired: ['notPruned'],
  },
  pruned: {
    pruneUndesired: ['notPruned', sendJoin],
    rptJoinUndesired: ['rptNotJoined'],
  },
  notPruned: {
    pruneDesired: ['pruned', sendPrune, cancelOverrideTimer],
    rptJoinUndesired: ['rptNotJoined', cancelOverrideTimer],
    overrideExpired: ['notPruned', sendOverride, repeatOverride],
    seePrune: ['notPruned', lowerOverrideTimer],
    seeJoin: ['notPruned', cancelOverrideTimer],
    backToSharedNeighbor: ['notPruned', reclaim],
  },
};

/**
 * The machine of a source whose group is joined. A source that had no state was NotPruned. If
 * the Join(*,G) has yet to leave, the outbox folds what this sends into it.
 */
export function rptUpstream(sg: SourceGroup, star: StarGroup): RptUpstream {
  const rpt = (sg.rpt ??= new RptState());
  return (rpt.upstream ??= new RptUpstream(sg, star, 'notPruned'));
}

/** Raises the events that are changes in a macro's value. */
export function reviewRptUpstream(sg: SourceGroup): void {
  const star = sg.shared;
  if (!star?.joined) {
    sg.rpt?.upstream?.apply('rptJoinUndesired');
    if (sg.rpt) sg.rpt.upstream = undefined;
    return;
  }
  const upstream = rptUpstream(sg, star);
  const wasDiverted = upstream.diverted;
  upstream.diverted = upstream.neighbor !== rpfPrime(star);
  upstream.apply(pruneDesired(sg, star) ? 'pruneDesired' : 'pruneUndesired');
  if (wasDiverted && !upstream.diverted) upstream.apply('backToSharedNeighbor');
}

/** Keeps the source's Prune on the group's secondary Join. It depends on the source's entry. */
export function reviewSecondaryPrune(sg: SourceGroup): void {
  const upstream = sg.rpt?.upstream;
  if (!upstream) return;
  const to = upstream.star.secondaryNeighbor;
  const pruned = to !== undefined && secondaryPruneDesired(sg);
  if (to && pruned !== upstream.prunedOnSecondary) sg.pim.outbox.rpt(to, sg, !pruned);
  upstream.prunedOnSecondary = pruned;
}
