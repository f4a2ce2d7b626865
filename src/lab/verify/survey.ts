import { familyOf } from '../../core/address';
import { contains } from '../../core/prefix';
import type { Lab } from '../lab';
import { messageIn } from '../messages';
import type { LabPlan } from '../plan/plan';
import type { Receiver } from './check/world';
import { Driver } from './driver';
import { type Fault, type Utterance, faultsOf } from './faults';
import { Run } from './run';
import { SEND_MS, type Subject } from './subject';
import { modeOfRp } from '../../protocols/pim/modes/modes';

/** What a run with no fault shows. */
export interface Survey {
  readonly faults: readonly Fault[];
  /** Those that get their packets, and are judged under faults. */
  readonly served: readonly Receiver[];
  /** Those that have a path, and get none. */
  readonly unserved: readonly Receiver[];
  /** When the network has settled, and faults can begin. */
  readonly startMs: number;
}

/** Longer than a DRLB hand-over, and the arming of a secondary. */
const SETTLED_MS = 4000;
/** Longer than a BSR election, and than the interval of any periodic message. */
export const PERIOD_MS = 140_000;

/** The routers or the link that have the RP's address, and the BSRs that it may be learnt from. */
function needsOf(lab: Lab, { group }: Receiver): Receiver['needs'] {
  const routers = [...lab.plan.routers.keys()].map((name) => lab.router(name).controller!);
  const rp = routers.map(({ pim }) => pim.rp(group)).find(Boolean);
  if (!rp) return [];
  const names = (test: (router: (typeof routers)[number]) => unknown): string[] =>
    routers.filter(test).map(({ config }) => config.name);
  const links = [...lab.plan.topology.links.values()].filter(({ subnets }) => {
    const subnet = subnets[familyOf(group)];
    return modeOfRp(rp).sendsUpstream && subnet && contains(subnet, rp.address);
  });
  const owners = names(({ rib }) => rib.routes.isLocal(rp.address));
  const bsrs = rp.origin === 'bsr' ? [names(({ config }) => config.bsr.candidateBsr)] : [];
  return [links.length > 0 ? links.map(({ name }) => name) : owners, ...bsrs];
}

export async function survey(plan: LabPlan, subject: Subject, seed: number): Promise<Survey> {
  const run = new Run(plan, subject.receivers, seed);
  const { lab } = run;
  const heard = new Map<string, Omit<Utterance, 'periodic'> & { timeMs: number }>();
  for (const link of plan.topology.links.keys()) {
    lab.link(link).tap((frame) => {
      const { from, timeMs } = frame;
      const message = messageIn(frame);
      if (!message) return;
      heard.set(`${link} ${from} ${message.kind} ${message.family}`, {
        ...message,
        link,
        from,
        timeMs,
      });
    });
  }
  try {
    const driver = new Driver(run, subject.streams);
    driver.arrange(subject.opening);
    await driver.runUntil(PERIOD_MS);
    const lasts = subject.receivers.map((receiver, index) => {
      const probes = run.probes(index, 0);
      const wrong = probes.findLast(({ copies }) => copies !== 1);
      const { copies = 0, standing = 'no-path' } = probes.at(-1) ?? {};
      const rightAt = copies === 1 && wrong ? wrong.sentAt + wrong.intervalMs : SEND_MS;
      return {
        receiver: { ...receiver, needs: needsOf(lab, receiver) },
        copies,
        standing,
        rightAt,
      };
    });
    // A lossy link is never right for long.
    const rightAt = lasts.map((last) => last.rightAt).filter((at) => at < PERIOD_MS / 2);
    const startMs = Math.max(SEND_MS, ...rightAt) + SETTLED_MS;
    const utterances = [...heard.values()].map((each) => ({
      ...each,
      periodic: each.timeMs > startMs + 20_000,
    }));
    const got = (index: number): boolean =>
      run.probes(index, PERIOD_MS - 20_000).some(({ copies }) => copies > 0);
    return {
      faults: faultsOf(plan, subject, utterances),
      served: lasts.filter((_, i) => got(i)).map(({ receiver }) => receiver),
      unserved: lasts.filter((l, i) => !got(i) && l.standing === 'owed').map((l) => l.receiver),
      startMs,
    };
  } finally {
    await lab.close();
  }
}
