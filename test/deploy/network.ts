import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stringify } from 'yaml';
import type { Datagram } from '../../src/core/interface';
import { serveGrpc } from '../../src/p4runtime';
import { SoftSwitch } from '../../src/switches/builtin';
import { SystemClock } from '../../src/system/system-clock';
import { ETHER_TYPE, encodeFrame, multicastMac } from '../../src/wire/ethernet';
import { IP_PROTOCOL, encodeIp } from '../../src/wire/ip';
import { membershipDatagram } from '../../src/wire/membership/codec';
import { encodeUdp } from '../../src/wire/udp';
import { CLI, call } from '../daemon/support';
import { until } from '../support/rig/wait';

const [CAMERA, TV, GROUP] = ['198.18.1.9', '198.18.5.9', '232.1.1.1'];
const PACKET_MS = 40;
/** After the Ethernet, IPv4 and UDP headers. */
const RTP_AT = 42;

/** The runbook's network. An interface is named after its link, and ports count from 1. */
const ADDRESSES = {
  head: { studio: '198.18.1.1', feed: '198.18.2.1', blue: '198.18.4.1' },
  core: { feed: '198.18.2.2', red: '198.18.3.1' },
  edge: { red: '198.18.3.2', blue: '198.18.4.2', lounge: '198.18.5.1' },
};

const frameOf = (datagram: Datagram) =>
  encodeFrame({
    source: '02:00:00:00:99:99',
    destination: multicastMac(datagram.destination),
    etherType: ETHER_TYPE.ipv4,
    payload: encodeIp(datagram),
  });

/** The RTP sequence number, if the frame is one of the camera's. */
const sequenceOf = (frame: Uint8Array) =>
  frame[12] === 8 && frame[13] === 0 && frame[23] === IP_PROTOCOL.udp
    ? Buffer.from(frame).readUInt16BE(RTP_AT + 2)
    : undefined;

/** A `p4pim run` process, and its switch, which is served from this process. */
class Node {
  readonly settings: Record<string, any>;
  readonly folder: string;
  readonly links: string[];
  device?: SoftSwitch;
  api?: string;
  log = '';
  private child?: ChildProcess;
  private closeServer?: () => unknown;

  constructor(
    private readonly network: Network,
    name: keyof typeof ADDRESSES,
  ) {
    this.folder = join(network.folder, name);
    mkdirSync(this.folder);
    this.links = Object.keys(ADDRESSES[name]);
    const interfaces = Object.entries(ADDRESSES[name]).map(([link, address], i) => [
      link,
      { port: i + 1, address: `${address}/24`, 'triggered-hello-delay': '100ms' },
    ]);
    this.settings = {
      name,
      api: '127.0.0.1:0',
      switch: {},
      interfaces: Object.fromEntries(interfaces),
    };
  }

  write(changes: object = {}): string {
    const file = join(this.folder, 'router.yaml');
    writeFileSync(file, stringify(Object.assign(this.settings, changes)));
    return file;
  }

  async reload(changes?: object) {
    this.write(changes);
    expect(await call(this.api!, '/v1/reload', '{}')).toMatchObject({ status: 200 });
  }

  /** Puts an empty switch in the place of the old one, at a new address. */
  async newSwitch() {
    await this.powerOff();
    const { network, links } = this;
    const transmit = (port: number, frame: Uint8Array) =>
      network.carry(links[port - 1], frame, this);
    this.device = new SoftSwitch({ clock: network.clock, deviceId: 1, cpuPort: 510, transmit });
    const { address, close } = await serveGrpc(this.device.service, '127.0.0.1:0');
    this.closeServer = close;
    this.settings.switch.address = address;
    this.write();
  }

  async powerOff() {
    this.device?.close();
    await this.closeServer?.();
    this.device = this.closeServer = undefined;
  }

  async start() {
    expect(this.child).toBeUndefined();
    this.log = '';
    const child = (this.child = spawn(process.execPath, [CLI, 'run', '-c', this.write()]));
    child.stderr.on('data', (text) => (this.log += text));
    child.on('exit', () => (this.child = this.api = undefined));
    await until('the router to start', () => !this.child || this.log.includes('has started'));
    if (!this.child) throw new Error(this.log);
    this.api = /API.*?(127\.0\.0\.1:\d+)/.exec(this.log)![1];
  }

  async stop(signal: NodeJS.Signals = 'SIGTERM') {
    if (this.child?.kill(signal)) await once(this.child, 'exit');
  }
}

/** Three routers, a camera that sends RTP all the time, and a tv that keeps asking for it. */
export class Network {
  readonly clock = new SystemClock();
  readonly routers: Record<string, Node>;
  /** For a link, which of the camera's packets it loses. */
  readonly faults = new Map<string, (sequence: number) => boolean>();
  /** The links that carry nothing at all. */
  readonly unplugged = new Set<string>();
  private readonly received = new Set<number>();
  private readonly lastOn = new Map<string, number>();
  private sent = 0;
  private timer?: NodeJS.Timeout;

  constructor(readonly folder: string) {
    const [head, core, edge] = (['head', 'core', 'edge'] as const).map((n) => new Node(this, n));
    this.routers = { head, core, edge };
    core.write(routeBy(ADDRESSES.head.feed));
    edge.write(routeBy(ADDRESSES.core.red));
  }

  async start() {
    await Promise.all(Object.values(this.routers).map((r) => r.newSwitch().then(() => r.start())));
    this.timer = setInterval(() => this.tick(), PACKET_MS);
    await this.delivers('red');
  }

  async close() {
    clearInterval(this.timer);
    for (const router of Object.values(this.routers)) {
      await router.stop('SIGKILL');
      await router.powerOff();
    }
    this.clock.dispose();
  }

  carry(link: string, frame: Uint8Array, from?: Node) {
    const sequence = sequenceOf(frame);
    if (this.unplugged.has(link)) return;
    if (sequence !== undefined) {
      if (this.faults.get(link)?.(sequence)) return;
      this.lastOn.set(link, sequence);
      if (link === 'lounge') this.received.add(sequence);
    }
    for (const router of Object.values(this.routers)) {
      const port = router.links.indexOf(link) + 1;
      if (port > 0 && router !== from) router.device?.receive(port, frame);
    }
  }

  /** Plays the IGP, whose metrics make `edge` reach the camera by this link. */
  prefer(link: 'red' | 'blue') {
    return this.routers.edge.reload(
      routeBy(link === 'red' ? ADDRESSES.core.red : ADDRESSES.head.blue),
    );
  }

  /** Waits until the tv gets the stream, and it comes by this link and not by the other. */
  async delivers(link: 'red' | 'blue') {
    const carries = (name: string) => this.lastOn.get(name) === this.sent;
    await until(
      `the stream to come by ${link}`,
      () => carries('lounge') && ['red', 'blue'].every((each) => carries(each) === (each === link)),
    );
  }

  /** The packets that the tv misses during `work`. */
  async lostDuring(work: () => Promise<void>): Promise<number[]> {
    const first = this.sent;
    await work();
    const count = this.sent - first;
    expect(count).toBeGreaterThan(0);
    return Array.from({ length: count }, (_, i) => first + i).filter((n) => !this.received.has(n));
  }

  /** The tv asks for the group, from these sources or from any. */
  report(sources: string[]) {
    const records = [{ type: sources.length ? 'allow' : 'is-exclude', group: GROUP, sources }];
    const report = { type: 'report', version: 3, records } as Parameters<
      typeof membershipDatagram
    >[0];
    this.carry('lounge', frameOf(membershipDatagram(report, TV)));
  }

  private tick() {
    if (++this.sent % 10 === 0) this.report([CAMERA]);
    const rtp = Buffer.alloc(40);
    rtp.writeUInt16BE(0x8060, 0);
    rtp.writeUInt16BE(this.sent, 2);
    rtp.writeUInt32BE(1, 8);
    const payload = encodeUdp(
      { sourcePort: 9, destinationPort: 5004, payload: rtp },
      CAMERA,
      GROUP,
    );
    const protocol = IP_PROTOCOL.udp;
    this.carry(
      'studio',
      frameOf({ source: CAMERA, destination: GROUP, protocol, ttl: 64, payload }),
    );
  }
}

const routeBy = (via: string) => ({ routes: [{ prefix: '198.18.1.0/24', via }] });
