import type { Link } from '../../protocols/rib/links';
import { type Step, type Subject, broken, passed } from './diagnosis';
import { hasStaticJoin, names, wanted } from './downstream';
import { type Sample, countsFor, total } from './sample';

/** The switch counts whole frames: an Ethernet header, and perhaps a VLAN tag. */
const FRAMING_BYTES = 18;
/** Counters are not read at one instant, so this share stands for every packet. */
const NEARLY_ALL = 0.9;

/** One interface that the flow is to leave by, and what the switch was given for it. */
interface Output {
  readonly link: Link;
  readonly packets: number;
  /** The mean IP packet is at least this large. */
  readonly size: number;
}

function outputsOf(subject: Subject, traffic: Sample): Output[] {
  const counts = countsFor(subject, traffic);
  return wanted(subject).ids.flatMap((id) => {
    const link = subject.router.rib.links.byId(id);
    const sent = counts.filter(({ outputs }) => outputs?.has(id));
    const arrived = total(sent, 'packets');
    const packets = arrived - total(sent, 'ttlExpired');
    const size = total(sent, 'bytes') / arrived - FRAMING_BYTES;
    return link && packets > 0 ? [{ link, packets, size }] : [];
  });
}

function stoppedByMtu({ link, packets, size }: Output, traffic: Sample): Step | undefined {
  const { refused = 0, fragmented = 0, largest = 0 } = traffic.oversized?.get(link.id) ?? {};
  // Reports are metered, so for a fast flow only the switch's own counter has them all.
  const counted = size > link.mtu && fragmented === 0 ? (traffic.tooBig ?? 0) : 0;
  if (refused === 0 || Math.max(refused, counted) < packets * NEARLY_ALL) return undefined;
  return broken(
    'output',
    'mtu',
    `packets of ${largest} bytes may not be fragmented, and the MTU of ${link.name} is ${link.mtu}`,
    `Raise interfaces.${link.name}.mtu, or have the source send smaller packets.`,
  );
}

function stoppedAtPort(subject: Subject, output: Output, traffic: Sample): Step | undefined {
  const { link, packets, size } = output;
  const port = traffic.ports?.get(link.port);
  if (!port) return undefined;
  if (port.missing !== undefined) {
    const message = `${link.name} is on port ${link.port}, which the switch lacks: ${port.missing}`;
    return broken('output', 'no-port', message, `Check interfaces.${link.name}.port and device.`);
  }
  const { device, mtu = Infinity, sent, sendDrops } = port;
  if (size > mtu && link.mtu > mtu) {
    const message = `the packets are larger than the MTU of the device ${device}, which is ${mtu}`;
    const fix = `Raise the device's MTU to ${link.mtu}, or lower interfaces.${link.name}.mtu.`;
    return broken('output', 'mtu', message, fix);
  }
  // A packet that travels up a shared tree may have come in by this very port.
  if (subject.tree!.mode.sendsUpstream || sent * 4 >= packets) return undefined;
  const message = `${packets} packets were for ${link.name}, but the device ${device} sent ${sent}`;
  if (sendDrops * 2 >= packets) {
    const fix = `Check the queue of ${device}, and the MTU at both its ends.`;
    return broken('output', 'port-drops', `${message} and dropped ${sendDrops}`, fix);
  }
  const fix = `Check that the switch has opened ${device} as port ${link.port}, and its MTU.`;
  return broken('output', 'no-port', message, fix);
}

/** Whether the packets that the entry accepted leave the switch. */
export function* checkOutputs(subject: Subject, traffic: Sample): Generator<Step> {
  const outputs = outputsOf(subject, traffic);
  for (const output of outputs) {
    const fault = stoppedByMtu(output, traffic) ?? stoppedAtPort(subject, output, traffic);
    if (fault) yield fault;
  }
  const used = wanted(subject).filter((id) => outputs.some(({ link }) => link.id === id));
  if (!used.isEmpty)
    yield passed('output', `nothing is seen to stop them on ${names(subject, used)}`);
}

/**
 * The outputs whose port may not exist. P4Runtime lists no ports, so a switch whose devices we
 * cannot see proves that it has one only by bringing a frame from it.
 */
export function unconfirmedOutputs(subject: Subject, traffic: Sample): string[] {
  const { ports } = traffic;
  if (!ports) return [];
  const { received, config } = subject.router;
  const heard = new Set(received.list().map((row) => config.interfaces[row.interface]?.port));
  const asked = (link: Link): boolean => hasStaticJoin(subject, link.name);
  return outputsOf(subject, traffic)
    .filter(({ link }) => !ports.has(link.port) && !heard.has(link.port) && asked(link))
    .map(({ link }) => link.name);
}

/** Losses on the way out that do not stop the whole flow. */
export function* outputNotes(subject: Subject, traffic: Sample): Generator<string> {
  for (const { link, packets } of outputsOf(subject, traffic)) {
    const { refused = 0, fragmented = 0 } = traffic.oversized?.get(link.id) ?? {};
    const over = `of ${packets} packets exceed the MTU of ${link.name} (${link.mtu})`;
    if (refused > 0) yield `at least ${refused} ${over}, and are dropped`;
    if (fragmented > 0)
      yield `at least ${fragmented} ${over}; the controller fragments them, up to switch.punt-rates.too-big`;
    const port = traffic.ports?.get(link.port);
    if (port && port.missing === undefined && port.sendDrops > 0)
      yield `the device ${port.device} dropped ${port.sendDrops} frames, of this flow or others`;
  }
}
