import { switchShape } from '../../src/config/switch';
import type { Environment } from '../../src/core/environment';
import { InterfaceSet } from '../../src/core/interface-set';
import { parsePrefix } from '../../src/core/prefix';
import type { DataReport, ForwardingEntry } from '../../src/forwarding/entry';
import { localTransport, type Transport } from '../../src/p4runtime';
import { Pipeline } from '../../src/pipeline/pipeline';
import type {
  ConnectionState,
  ControlFrame,
  ExtensionPunt,
  TooBigReport,
} from '../../src/pipeline/types';
import { SoftSwitch, type SoftSwitchOptions } from '../../src/switches/builtin';
import { encodeFrame, IP_ETHER_TYPE, multicastMac } from '../../src/wire/ethernet';
import { decodeIp, encodeIp } from '../../src/wire/ip';
import { encodeUdp } from '../../src/wire/udp';
import { testEnvironment } from '../support/environment';

export interface Sent {
  port: number;
  frame: Uint8Array;
}

/** A switch, real or built in. */
export interface Device {
  readonly env: Environment;
  readonly sent: Sent[];
  connect(): Transport;
  receive(port: number, frame: Uint8Array): void;
  /** Lets whatever is under way finish. */
  settle(): Promise<void>;
}

export function builtinDevice(options: Partial<SoftSwitchOptions> = {}) {
  const env = testEnvironment();
  const sent: Sent[] = [];
  const boot = () =>
    new SoftSwitch({
      clock: env.clock,
      deviceId: 1,
      cpuPort: 510,
      transmit: (port, frame) => sent.push({ port, frame }),
      ...options,
    });
  const device = {
    env,
    sent,
    chip: boot() as SoftSwitch | undefined,
    connect: (latencyMs = 0) =>
      localTransport(() => device.chip?.service, env.clock, { latencyMs }),
    receive: (port: number, frame: Uint8Array) => device.chip!.receive(port, frame),
    settle: () => env.clock.run(1),
    powerOff() {
      device.chip?.close();
      device.chip = undefined;
    },
    powerOn: () => void (device.chip = boot()),
  };
  return device;
}

export const macOf = (id: number) => `02:00:00:00:00:${id.toString(16).padStart(2, '0')}`;
export const HOST_MAC = '02:aa:00:00:00:01';
export const prefix = (text: string) => parsePrefix(text)!;
export const set = InterfaceSet.of;

/** Interfaces 1 to 4 are ports 1 to 4. 5 and 6 are VLANs of port 5. 4 has a small MTU. */
export const INTERFACES = [
  ...[1, 2, 3].map((id) => ({ id, port: id, mac: macOf(id), mtu: 1500 })),
  { id: 4, port: 4, mac: macOf(4), mtu: 1280 },
  { id: 5, port: 5, vlan: 100, mac: macOf(5), mtu: 1500 },
  { id: 6, port: 5, vlan: 200, mac: macOf(6), mtu: 1500 },
];

/** A `Pipeline` on a device, with all that it reports kept in lists. */
export function controller(device: Device, settings: object = {}, transport = device.connect()) {
  const heard = {
    frames: [] as ControlFrame[],
    reports: [] as DataReport[],
    tooBig: [] as TooBigReport[],
    punts: [] as ExtensionPunt[],
    states: [] as ConnectionState[],
    inherited: [] as ForwardingEntry[],
  };
  const pipeline = new Pipeline({
    env: device.env,
    transport,
    settings: switchShape.switch.parse(settings),
    listener: {
      frame: (frame) => heard.frames.push(frame),
      data: (report) => heard.reports.push(report),
      tooBig: (report) => heard.tooBig.push(report),
      punt: (punt) => heard.punts.push(punt),
      state: (state) => heard.states.push(state),
      inherited: (entries) => (heard.inherited = [...entries]),
    },
  });
  for (const link of INTERFACES) pipeline.setInterface(link);
  pipeline.start();
  return { pipeline, heard };
}

export function entry(
  source: string | undefined,
  group: string,
  rest: Partial<ForwardingEntry> = {},
): ForwardingEntry {
  return { source, group, iif: 1, oifs: set(2), watch: 0, sample: false, ...rest };
}

export function udp(
  source: string,
  destination: string,
  { ttl = 16, size = 40, port = 5000, routerAlert = false, id = 0 } = {},
) {
  const data = Uint8Array.from({ length: size }, (_, i) => i);
  const payload = encodeUdp(
    { sourcePort: 5000, destinationPort: port, payload: data },
    source,
    destination,
  );
  return encodeIp({ source, destination, protocol: 17, ttl, routerAlert, payload }, { id });
}

/** The frame in which a host sends a packet to a group, or to the router on interface `id`. */
export function frameFor(id: number, packet: Uint8Array, to?: string) {
  const { family, destination } = decodeIp(packet);
  const isGroup = /^(2[23]\d\.|ff)/.test(destination);
  return encodeFrame({
    destination: to ?? (isGroup ? multicastMac(destination) : macOf(id)),
    source: HOST_MAC,
    vlan: INTERFACES[id - 1]?.vlan,
    etherType: IP_ETHER_TYPE[family],
    payload: packet,
  });
}

export const FAMILY_CASES = [
  {
    family: 4,
    source: '198.18.1.1',
    other: '198.18.1.2',
    group: '239.129.1.1',
    nthGroup: (n: number) => `239.2.${n >> 8}.${n & 255}`,
    range: '239.0.0.0/8',
    hole: '239.129.0.0/16',
    groupMac: '01:00:5e:01:01:01',
    allRouters: '224.0.0.13',
    linkLocal: '169.254.0.9',
    self: '198.18.255.1',
    rp: '198.18.255.9',
    gateway: '198.18.2.2',
    subnet: '198.18.1.0/24',
    everything: '0.0.0.0/0',
    header: 20,
  },
  {
    family: 6,
    source: '2001:db8:1::1',
    other: '2001:db8:1::2',
    group: 'ff0e::8001:101',
    nthGroup: (n: number) => `ff0e::2:${n.toString(16)}`,
    range: 'ff0e::/16',
    hole: 'ff0e::8001:0/112',
    groupMac: '33:33:80:01:01:01',
    allRouters: 'ff02::d',
    linkLocal: 'fe80::9',
    self: '2001:db8:ff::1',
    rp: '2001:db8:ff::9',
    gateway: 'fe80::2',
    subnet: '2001:db8:1::/64',
    everything: '::/0',
    header: 40,
  },
] as const;
