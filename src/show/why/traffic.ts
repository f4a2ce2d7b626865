import { REGISTER_INTERFACE } from '../../core/interface';
import { TABLE_FULL } from '../../pipeline/store';
import type { FlowDetail } from '../../pipeline/types';
import { moveOf } from '../../protocols/pim/state/entry';
import { formatDuration } from '../format';
import { interfaceName } from '../view';
import { type Step, type Subject, broken, passed } from './diagnosis';
import { type Sample, countsFor, total } from './sample';
import { lowTtl, silentSource, upstreamRouter, upstreamTree } from './upstream';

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

/** Hellos come 3.5 times in a holdtime, so by this share of it one has been missed. */
const HELLO_MISSED = 0.35;

function overdue(subject: Subject): string {
  const neighbor = upstreamTree(subject).upstreamNeighbor;
  if (!neighbor?.hello.holdtime || neighbor.headless) return '';
  const holdtimeMs = neighbor.hello.holdtime * 1000;
  const silentMs = holdtimeMs - neighbor.livenessTimer.remaining;
  if (!(silentMs > holdtimeMs * HELLO_MISSED)) return '';
  return `, and no Hello for ${formatDuration(silentMs)}: the link or the router may be dead`;
}

/** Copies that we asked a second neighbour for are no fault of the routes. */
function arrivesElsewhere(subject: Subject, arrivals: string): Step {
  const { sg, star } = subject;
  const upstream = upstreamRouter(subject);
  const secondary = upstreamTree(subject).secondaryNeighbor;
  if (sg ? moveOf(sg) : star?.move) {
    const fix = 'Ask again in a moment.';
    return broken('traffic', 'moving', `${arrivals}, which the flow is leaving`, fix, upstream);
  }
  if (secondary && upstream) {
    const message = `${arrivals}: the primary is silent, and the flow has not switched to its secondary on ${secondary.interface.name}`;
    const fix = `Check the path through ${upstream.address}, or have mofrr detect silence in the data.`;
    return broken('traffic', 'primary-silent', message + overdue(subject), fix, upstream);
  }
  const message = `${arrivals}, so the RPF check dropped them`;
  const fix =
    'Make the route to the source or RP point where they come from, as with multicast-routes.';
  return broken('traffic', 'wrong-interface', message, fix, upstream);
}

export function checkTraffic(subject: Subject, traffic: Sample): Step {
  const { router, source } = subject;
  const { entry, source: key } = subject.tree!;
  const details = countsFor(subject, traffic);
  if (details.length === 0) {
    const message = "the switch's counters could not be read";
    return broken('traffic', 'counters-unreadable', message, 'See "p4pim show switch".');
  }
  const sum = (name: keyof FlowDetail): number => total(details, name);
  const within = `in ${formatDuration(traffic.windowMs)}`;
  const iif = interfaceName(router, entry!.iif);
  const forwarded = sum('packets') - sum('ttlExpired');
  if (forwarded > 0) {
    const whose = source !== undefined && key === undefined ? ' of the whole group' : '';
    return passed('traffic', `${forwarded} packets${whose} were forwarded ${within}`);
  }
  if (sum('ttlExpired') > 0) return lowTtl(`${sum('ttlExpired')} packets arrived ${within}`);
  const upstream = upstreamRouter(subject);
  const elsewhere = sum('wrongInterface') + sum('secondary');
  if (elsewhere > 0)
    return arrivesElsewhere(subject, `${elsewhere} packets arrived ${within}, but none on ${iif}`);
  const { root, path, source: rootSource, secondaryNeighbor } = upstreamTree(subject);
  if (rootSource !== undefined && root?.connected)
    return silentSource(subject, path!.interface.name);
  if (!upstream || (rootSource === undefined && entry!.iif === REGISTER_INTERFACE))
    return nothingRegistered(subject);
  const second = secondaryNeighbor ? ` or ${secondaryNeighbor.interface.name}` : '';
  const message = `nothing arrived on ${upstream.interface}${second} ${within}${overdue(subject)}`;
  return broken(
    'traffic',
    'no-traffic',
    message,
    `Ask the upstream router, ${upstream.address}.`,
    upstream,
  );
}
