import {
  type InterfaceView,
  type Json,
  type MultipointHead,
  SingleHopSession,
  type ViewDefinition,
} from '../api';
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

export function watchRow(watch: Watch, now: number): Row {
  const { neighbor, session, echo, damping, failures, changes } = watch;
  const sender = session instanceof SingleHopSession ? session : undefined;
  return {
    interface: neighbor.interface.name,
    family: neighbor.interface.family,
    neighbor: neighbor.address,
    type: sender ? 'single-hop' : 'tail',
    state: session.state,
    intervalMs: sender?.transmitInterval,
    detectionMs: session.detection.time,
    discriminator: sender?.discriminator,
    remoteDiscriminator: session.remoteDiscriminator,
    echo: echo?.state,
    headless: neighbor.alive && neighbor.headless,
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
