import {
  type InterfaceView,
  type Json,
  type MultipointHead,
  SingleHopSession,
  type ViewDefinition,
} from '../api';
import type { Liveness, Session } from './liveness';
import type { NextHopWatch } from './next-hop';
import type { SharedSession } from './sessions';
import type { Watch } from './watch';

export type Row = Readonly<Record<string, Json>>;

export const VIEW: ViewDefinition = {
  name: 'bfd',
  description: 'BFD sessions, and when and why each last changed',
  columns: [
    { key: 'interface', title: 'Interface' },
    { key: 'neighbor', title: 'Neighbour' },
    { key: 'family', title: 'Family' },
    { key: 'type', title: 'Type' },
    { key: 'state', title: 'State' },
    { key: 'clients', title: 'For' },
    { key: 'intervalMs', title: 'Sends every' },
    { key: 'detectionMs', title: 'Detects in' },
    { key: 'echo', title: 'Echo' },
    { key: 'dampedMs', title: 'Damped by' },
    { key: 'failures', title: 'Failures' },
    { key: 'changedAt', title: 'Last change' },
    { key: 'cause', title: 'Cause' },
  ],
};

export const headRow = (link: InterfaceView, head: MultipointHead): Row => ({
  interface: link.name,
  family: link.family,
  type: 'head',
  state: head.state,
  intervalMs: head.transmitInterval,
  discriminator: head.discriminator,
});

function sessionRow(session: Session): Row {
  const sender = session instanceof SingleHopSession ? session : undefined;
  return {
    type: sender ? 'single-hop' : 'tail',
    state: session.state,
    intervalMs: sender?.transmitInterval,
    detectionMs: session.detection.time,
    discriminator: sender?.discriminator,
    remoteDiscriminator: session.remoteDiscriminator,
  };
}

/** One row for each session. Where PIM and routes share one, the history is PIM's. */
export function sessionRows(
  watches: readonly Watch[],
  hops: readonly NextHopWatch[],
  shared: readonly SharedSession[],
  now: number,
): Row[] {
  const rows = new Map<Session, Row>();
  for (const watch of watches) {
    const headless = watch.neighbor.alive && watch.neighbor.headless;
    rows.set(watch.session, { ...watchRow(watch, now), headless, clients: 'pim' });
  }
  for (const watch of hops) {
    const row = rows.get(watch.session) ?? watchRow(watch, now);
    const clients = String(row.clients).startsWith('pim') ? 'pim, routes' : 'routes';
    rows.set(watch.session, { ...row, clients, usable: watch.hop.usable });
  }
  for (const session of shared.filter(({ clients }) => clients.size === 0)) {
    const { ip, addresses } = session;
    const where = { interface: ip.name, family: ip.family, neighbor: addresses[0] };
    rows.set(session, { ...where, ...sessionRow(session), clients: 'neighbor' });
  }
  return [...rows.values()];
}

function watchRow(watch: Liveness, now: number): Row {
  const { ip, ends, session, echo, damping, failures, changes } = watch;
  return {
    interface: ip.name,
    family: ip.family,
    neighbor: ends.remote,
    ...sessionRow(session),
    echo: echo?.state,
    dampedMs: damping.holdMs(now) || undefined,
    failures,
    changedAt: changes.at(-1)?.time,
    cause: changes.at(-1)?.cause,
    changes: [...changes],
  };
}

/** A session that has been closed. It has no timers, and keeps its history. */
export function endedRow(watch: Watch, time: string, cause: string): Row {
  const { neighbor, session, failures, changes } = watch;
  return {
    interface: neighbor.interface.name,
    family: neighbor.interface.family,
    neighbor: neighbor.address,
    type: session instanceof SingleHopSession ? 'single-hop' : 'tail',
    state: 'ended',
    failures,
    changedAt: time,
    cause,
    changes: [...changes, { time, state: 'ended', cause }],
  };
}
