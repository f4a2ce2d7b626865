import { REGISTER_INTERFACE } from '../../core/interface';
import type { Flow } from '../../forwarding/entry';
import { TABLE_FULL } from '../../pipeline/store';
import type { FlowDetail } from '../../pipeline/types';
import type { Router } from '../../router/router';
import { formatDuration } from '../format';
import { interfaceName } from '../view';
import { type Question, type Step, type Subject, broken, passed } from './diagnosis';
import { lowTtl, silentSource, upstreamRouter, upstreamTree } from './upstream';

export const WINDOW_MS = 1000;
/** The most entries of one group whose counters are read. */
export const MOST_FLOWS = 64;

/** What each of a group's entries counted within a short time, by source. */
export interface Sample {
  readonly windowMs: number;
  readonly flows: ReadonlyMap<Flow['source'], FlowDetail>;
}

async function read(router: Router, { group, source }: Question): Promise<Sample['flows']> {
  const known = router.pim.tib.groups.get(group);
  const trees = source ? [known?.star, known?.get(source)] : [...(known?.trees() ?? [])];
  const flows = new Map<Flow['source'], FlowDetail>();
  if (router.role !== 'primary') return flows;
  await Promise.all(
    trees.slice(0, MOST_FLOWS).map(async (tree) => {
      const detail = tree?.entry && (await router.pipeline.readFlow(tree).catch(() => undefined));
      if (detail) flows.set(tree.source, detail);
    }),
  );
  return flows;
}

/** Reads the switch's counters twice. `wait` lets the time between pass. */
export async function sample(
  router: Router,
  question: Question,
  windowMs: number,
  wait: (ms: number) => Promise<void>,
): Promise<Sample> {
  const before = await read(router, question);
  await wait(windowMs);
  const flows = new Map(await read(router, question));
  for (const [source, now] of flows) {
    const then = before.get(source);
    // An entry that was installed in between counts from zero.
    if (!then || then.packets > now.packets || then.wrongInterface > now.wrongInterface) continue;
    flows.set(source, {
      packets: now.packets - then.packets,
      bytes: now.bytes - then.bytes,
      wrongInterface: now.wrongInterface - then.wrongInterface,
      ttlExpired: now.ttlExpired - then.ttlExpired,
    });
  }
  return { windowMs, flows };
}

export function checkSwitch({ router }: Subject): Step {
  const { state, address, error } = router.pipeline.status();
  if (router.role === 'primary') return passed('switch', 'this controller has the switch');
  if (state === 'standby') {
    return broken('switch', 'standby', 'another controller has the switch', 'Ask that controller.');
  }
  const message = `the switch at ${address} is ${state}${error ? `: ${error}` : ''}`;
  const fix = 'Check that it runs, and switch.address, device-id and tls. The router keeps trying.';
  return broken('switch', 'switch-disconnected', message, fix);
}

export function checkEntry({ router, tree }: Subject): Step {
  const { state, error = 'it was refused' } = router.pipeline.flowStatus(tree!);
  if (state === 'installed') return passed('entry', 'the switch holds the entry');
  if (state === 'held') return passed('entry', "the switch holds an earlier controller's entry");
  if (state !== 'waiting') {
    const fix = 'Ask again in a moment, and see "p4pim show tables".';
    return broken('entry', 'not-installed', 'the entry is not in the switch yet', fix);
  }
  const message = `the switch has not taken the entry: ${error}`;
  return error === TABLE_FULL
    ? broken(
        'entry',
        'table-full',
        message,
        'See "p4pim show tables". Free entries, or compile the pipeline with larger tables.',
      )
    : broken(
        'entry',
        'not-installed',
        message,
        'See "p4pim show tables". The write is tried again.',
      );
}

function nothingRegistered({ router, tree }: Subject): Step {
  const refusals = (reason: string): number => router.drops.total({ protocol: 'pim', reason });
  if (refusals('register-filter') > 0) {
    const message = 'no source is known, and the register-filter has refused Registers';
    return broken('traffic', 'filtered', message, "Allow the source's DR in register-filter.");
  }
  const message = tree!.mode.sendsUpstream
    ? 'no packets come up to the RP'
    : 'no traffic is registered with this RP';
  const fix = 'Ask the router nearest the source, and check that it has the same RP.';
  return broken('traffic', 'no-source', message, fix);
}

export function checkTraffic(subject: Subject, { flows, windowMs }: Sample): Step {
  const { router, source } = subject;
  const { entry, source: key } = subject.tree!;
  const details = [...flows].filter(([from]) => source === undefined || from === key);
  if (details.length === 0) {
    const message = "the switch's counters could not be read";
    return broken('traffic', 'counters-unreadable', message, 'See "p4pim show switch".');
  }
  const sum = (name: keyof FlowDetail): number => details.reduce((n, [, d]) => n + d[name], 0);
  const within = `in ${formatDuration(windowMs)}`;
  const iif = interfaceName(router, entry!.iif);
  const forwarded = sum('packets') - sum('ttlExpired');
  if (forwarded > 0) {
    const whose = source !== undefined && key === undefined ? ' of the whole group' : '';
    return passed('traffic', `${forwarded} packets${whose} were forwarded ${within}`);
  }
  if (sum('ttlExpired') > 0) return lowTtl(`${sum('ttlExpired')} packets arrived ${within}`);
  const upstream = upstreamRouter(subject);
  if (sum('wrongInterface') > 0) {
    const message = `${sum('wrongInterface')} packets arrived ${within}, but none on ${iif}, so the RPF check dropped them`;
    const fix =
      'Make the route to the source or RP point where they come from, as with multicast-routes.';
    return broken('traffic', 'wrong-interface', message, fix, upstream);
  }
  const { root, path, source: rootSource } = upstreamTree(subject);
  if (rootSource !== undefined && root?.connected)
    return silentSource(subject, path!.interface.name);
  if (!upstream || (rootSource === undefined && entry!.iif === REGISTER_INTERFACE))
    return nothingRegistered(subject);
  const message = `nothing arrived on ${upstream.interface} ${within}`;
  return broken(
    'traffic',
    'no-traffic',
    message,
    `Ask the upstream router, ${upstream.address}.`,
    upstream,
  );
}
