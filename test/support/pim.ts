import { pimInterfaceShape, pimLimitsShape, pimShape } from '../../src/config/pim';
import { rpInterfaceShape, rpLimitsShape, rpShape } from '../../src/config/rp';
import { ssmShape } from '../../src/config/ssm';
import { section } from '../../src/config/values';
import { type Family, unspecified } from '../../src/core/address';
import type { Datagram, IpInterface } from '../../src/core/interface';
import { type Prefix, contains, hostPrefix, parseInterfaceAddress } from '../../src/core/prefix';
import type { Route } from '../../src/core/route';
import type { DataReport, Flow, ForwardingEntry } from '../../src/forwarding/entry';
import { Pim } from '../../src/protocols/pim/pim';
import { decodeIp, encodeIp } from '../../src/wire/ip';
import { decodePim, encodePim } from '../../src/wire/pim/codec';
import { ALL_PIM_ROUTERS, type Hello, type PimMessage } from '../../src/wire/pim/messages';
import { testEnvironment } from './environment';

/** By interface id. */
const LINKS = ['none', 'up', 'side', 'down', 'lan'];
/** The link and host number of each neighbour. We are host 5 everywhere. D is silent at first. */
const ROUTERS = {
  A: [1, 1],
  B: [1, 2],
  P: [1, 3],
  C: [2, 1],
  X: [3, 1],
  Y: [3, 2],
  Z: [3, 9],
  D: [4, 9],
};
export type Peer = keyof typeof ROUTERS;
const FOREVER = 0xffff;
export const CANCEL = { rpt: true, preference: 0x7fffffff, metric: 0xffffffff };

const routerSchema = section({ ...pimShape, ...rpShape, ...ssmShape });
const interfaceSchema = section({ ...pimInterfaceShape, ...rpInterfaceShape });
const limitsSchema = section({ ...pimLimitsShape, ...rpLimitsShape });
const keyOf = ({ source, group }: Flow) => `${source ?? '*'} ${group}`;

export interface BenchOptions {
  settings?: object;
  limits?: object;
  interfaces?: Record<string, object>;
  mtu?: number;
}

/**
 * One Pim among scripted neighbours, with a model of its switch. Times are in seconds.
 *
 *     A B P --up--+      +--down-- X Y Z      S, S2, RP and RP2 lie beyond A, at metric 110/20.
 *                 +- us -+                    L is a source on `lan`. ME is our loopback.
 *       C --side--+      +--lan--- D, L       G is an any-source group, SSM a source-specific one.
 *
 * Random delays fall at `chance` of their range: t_override is 1.25 and t_suppressed is 75.
 */
export class Bench {
  readonly env = testEnvironment();
  readonly pim: Pim;
  readonly names: Record<string, string>;
  readonly ips: Record<string, IpInterface> = {};
  readonly entries = new Map<string, ForwardingEntry>();
  /** What has been sent since `mark`. */
  sent: { link: string; size: number; datagram: Datagram; message: PimMessage }[] = [];
  chance = 0.5;
  /** The flow that messages, packets and the timeline's `+link` and `-link` are about. */
  source = 'S';
  group = 'G';
  private log: [number, string][] = [];
  private origin = 0;
  private outputs: string[] = [];
  private serial = 0;
  private readonly routes = new Map<string, Route | undefined>();
  private readonly counts = new Map<string, { packets: number; wrongInterface: number }>();
  private routeListeners: ((prefix: Prefix) => void)[] = [];

  constructor(
    readonly family: Family,
    private readonly options: BenchOptions = {},
  ) {
    const v4 = family === 4;
    this.names = {
      G: v4 ? '239.1.1.1' : 'ff0e::1:1',
      SSM: v4 ? '232.1.1.1' : 'ff3e::8000:1',
      S: this.global(50, 1),
      S2: this.global(50, 2),
      RP: this.global(60, 1),
      RP2: this.global(60, 2),
      DR: this.global(70, 1),
      ME: this.global(80, 1),
      ME2: this.global(80, 2),
      L: this.global(4, 20),
      L2: this.global(4, 21),
      '*': unspecified(family),
    };
    for (const [name, [id, host]] of Object.entries(ROUTERS))
      this.names[name] = this.onLink(id, host);
    this.env.random.between = (low, high) => low + (high - low) * this.chance;
    this.pim = new Pim({
      env: this.env,
      settings: this.settings(),
      limits: limitsSchema.parse(options.limits ?? {}),
      mrib: {
        rpfRoute: (address) => this.lookUp(address),
        unicastRoute: (address) => this.lookUp(address),
        isLocal: (address) =>
          [this.names.ME, this.names.ME2, ...[1, 2, 3, 4].map((id) => this.global(id, 5))].includes(
            address,
          ),
        routerAddress: () => this.names.ME,
        onChange: (listener) => void this.routeListeners.push(listener),
      },
      forwarding: {
        setEntry: (entry) => this.write(entry, entry),
        deleteEntry: (flow) => this.write(flow),
        setRange() {},
        deleteRange() {},
        setRpAddresses() {},
        inject: (iif) => this.note(`inject ${this.forwards(LINKS[iif] ?? 'register').join()}`),
        afterWrites: (_, done) => done(),
        readCounters: (flows, done) =>
          done(
            flows.map(({ source, group }) => ({
              source,
              group,
              bytes: 0,
              ...this.counter({ source, group }),
            })),
          ),
      },
      sendUnicast: (datagram) => this.record('unicast', datagram),
      register: ({ rp }) => this.note(`Register to ${this.nameOf(rp)}`),
    });
    for (const [id, name] of LINKS.entries()) if (id > 0) this.addInterface(id, name);
    for (const peer of Object.keys(ROUTERS)) if (peer !== 'D') this.hello(peer);
    this.wait(2).mark();
  }

  global(net: number, host: number) {
    return this.family === 4
      ? `198.18.${net + (host >> 8)}.${host & 255}`
      : `2001:db8:${net}::${host.toString(16)}`;
  }

  onLink(id: number, host: number) {
    return this.family === 4 ? this.global(id, host) : `fe80::${id}:${host}`;
  }

  /** The address that a name stands for. An address stands for itself. */
  at(name: string) {
    return this.names[name] ?? name;
  }

  /** A prefix that holds only this name, as a filter writes it. */
  only(name: string) {
    return `${this.at(name)}/${this.family === 4 ? 32 : 128}`;
  }

  wait(seconds: number) {
    this.env.clock.advance(seconds * 1000);
    return this;
  }

  /** Starts the timeline afresh. */
  mark() {
    this.origin = this.env.clock.now();
    this.log = [];
    this.sent = [];
    return this;
  }

  /** Runs until `seconds` after the mark, and lists what matches as `TIME WHAT`. */
  timeline(seconds: number, pattern: RegExp) {
    this.env.clock.advance(Math.max(0, this.origin + seconds * 1000 - this.env.clock.now()));
    return this.log
      .filter(([, text]) => pattern.test(text))
      .sort(([a, x], [b, y]) => a - b || (x < y ? -1 : 1))
      .map(([time, text]) => `${time / 1000} ${text}`);
  }

  configure(settings: object, limits: object = this.options.limits ?? {}) {
    this.pim.configure(this.settings(settings), limitsSchema.parse(limits));
    return this.wait(0);
  }

  useRp(name: string, settings: object = {}) {
    return this.configure({ rp: [{ address: this.at(name) }], ...settings });
  }

  configureLink(link: string, settings: object) {
    this.pim.configureInterface(this.ips[link], interfaceSchema.parse(settings));
    return this.wait(0);
  }

  /** Routes `to` through a neighbour, or nowhere. */
  route(to: string, via?: Peer, metric = 20, gateway: string | undefined = via) {
    const prefix = hostPrefix(this.at(to));
    const nextHops = via ? [{ interfaceId: ROUTERS[via][0], gateway: this.at(gateway!) }] : [];
    this.routes.set(prefix.address, via && { prefix, nextHops, preference: 110, metric });
    for (const listener of this.routeListeners) listener(prefix);
    return this.wait(0);
  }

  /** Delivers a message as bytes, by default on the sender's link to ALL-PIM-ROUTERS. */
  receive(
    from: string,
    message: PimMessage,
    how: {
      to?: string;
      link?: string;
      ttl?: number;
      forwarded?: boolean;
      damage?: (bytes: Uint8Array) => Uint8Array;
    } = {},
  ) {
    const source = this.at(from);
    const destination = this.at(how.to ?? ALL_PIM_ROUTERS[this.family]);
    const bytes = encodePim(message, source, destination);
    const payload = how.damage?.(bytes) ?? bytes;
    const packet = decodeIp(
      encodeIp({ source, destination, protocol: 103, ttl: how.ttl ?? 1, payload }),
    );
    this.pim.receive(
      this.ips[how.link ?? LINKS[ROUTERS[from as Peer]?.[0] ?? 1]],
      packet,
      how.forwarded,
    );
    return this.wait(0);
  }

  /** By default the neighbour never expires, and leaves us the DR. */
  hello(from: string, fields: Partial<Hello> = {}, link?: string) {
    const usual = {
      type: 'hello',
      holdtime: FOREVER,
      drPriority: 0,
      generationId: 1,
      options: [],
    } as const;
    return this.receive(from, { ...usual, ...fields }, { link });
  }

  /** `entries` is like `Join(*,G) Prune(S,G,rpt)`. `Join(*RP2,G)` names another RP. */
  joinPrune(entries: string, upstream: string, holdtime = FOREVER): PimMessage {
    const parsed = [...entries.matchAll(/(Join|Prune)\((\*?)([^,]*),G(,rpt)?\)/g)];
    const list = (kind: string) =>
      parsed
        .filter((match) => match[1] === kind)
        .map(([, , star, name, rpt]) => ({
          address: this.at(name || 'RP'),
          sparse: true,
          wildcard: !!star,
          rpt: !!(star || rpt),
        }));
    const groups = [
      { group: hostPrefix(this.at(this.group)), joins: list('Join'), prunes: list('Prune') },
    ];
    return { type: 'join-prune', upstreamNeighbor: this.at(upstream), holdtime, groups };
  }

  /** A neighbour sends us a Join/Prune message. */
  tell(from: Peer, entries: string, holdtime?: number) {
    return this.receive(from, this.joinPrune(entries, this.onLink(ROUTERS[from][0], 5), holdtime));
  }

  /** P sends one to another router. */
  overhear(entries: string, to = 'A', holdtime = 210) {
    return this.receive('P', this.joinPrune(entries, to, holdtime));
  }

  assertion(
    fields: { source?: string; rpt?: boolean; preference?: number; metric?: number } = {},
  ): PimMessage {
    const group = hostPrefix(this.at(this.group));
    return {
      type: 'assert',
      group,
      rpt: false,
      preference: 110,
      metric: 10,
      ...fields,
      source: this.at(fields.source ?? this.source),
    };
  }

  /** By default a better (S,G) Assert than ours. */
  assert(from: Peer, fields?: Parameters<Bench['assertion']>[0]) {
    return this.receive(from, this.assertion(fields));
  }

  register({ from = 'DR', to = 'ME', nullRegister = false, forwarded = false, ttl = 60 } = {}) {
    const packet = nullRegister ? new Uint8Array() : this.newPacket();
    const flow = { innerSource: this.at(this.source), group: this.at(this.group) };
    return this.receive(
      from,
      { type: 'register', border: false, nullRegister, packet, ...flow },
      { to, ttl, forwarded },
    );
  }

  registerStop(source = this.source, from = 'RP') {
    const group = hostPrefix(this.at(this.group));
    return this.receive(
      from,
      { type: 'register-stop', group, source: this.at(source) },
      { to: this.global(4, 5) },
    );
  }

  /** Hosts want, or stop wanting, the whole group (`*`) or one source. */
  want(source: string, wanted = true, link = 'down') {
    const [id, group] = [LINKS.indexOf(link), this.at(this.group)];
    if (source === '*') this.pim.members.anySource(id, group, wanted);
    else this.pim.members.source(id, group, this.at(source), wanted ? 'include' : 'none');
    return this.wait(0);
  }

  exclude(source: string) {
    this.pim.members.source(3, this.at(this.group), this.at(source), 'exclude');
    return this.wait(0);
  }

  newPacket() {
    const payload = Uint8Array.of(0, 0, 0, 0, 0, 8, this.serial >> 8, this.serial++ & 255);
    return encodeIp({
      source: this.at(this.source),
      destination: this.at(this.group),
      protocol: 17,
      ttl: 9,
      payload,
    });
  }

  /** A data packet arrives. The controller hears of it only if the entry says so. */
  data(link: string, packet = this.newPacket()) {
    const iif = LINKS.indexOf(link);
    const { entry } = this;
    let reason: DataReport['reason'] | undefined = 'miss';
    if (entry?.iif === iif) {
      this.counter(entry).packets++;
      reason = entry.sample ? 'sample' : undefined;
    } else if (entry) {
      this.counter(entry).wrongInterface++;
      reason =
        !entry.source || entry.oifs.has(iif) || entry.watch === iif ? 'wrong-interface' : undefined;
    }
    if (reason)
      this.pim.data({
        reason,
        iif,
        source: this.at(this.source),
        group: this.at(this.group),
        packet,
      });
    return this.wait(0);
  }

  /** The entry that the flow's packets would match. */
  get entry() {
    const group = this.at(this.group);
    return this.entries.get(`${this.at(this.source)} ${group}`) ?? this.entries.get(`* ${group}`);
  }

  /** Where a packet would go, if it arrived on `link` or else on the entry's own interface. */
  forwards(link?: string) {
    const { entry } = this;
    if (!entry || entry.iif === 0 || (link && link !== (LINKS[entry.iif] ?? 'register'))) return [];
    const tunnel = entry.register ? [`tunnel ${this.nameOf(entry.register.rp)}`] : [];
    return [...entry.oifs.ids.map((id) => LINKS[id]), ...tunnel];
  }

  link(name: string) {
    return this.pim.interface(LINKS.indexOf(name), this.family)!;
  }

  /** The messages of one type since the mark. */
  messages<T extends PimMessage['type']>(type: T) {
    return this.sent
      .map(({ message }) => message)
      .filter((m): m is PimMessage & { type: T } => m.type === type);
  }

  private settings(more: object = {}) {
    return routerSchema.parse({
      rp: [{ address: this.names.RP }],
      ...this.options.settings,
      ...more,
    });
  }

  private addInterface(id: number, name: string) {
    const { family, options } = this;
    const texts =
      family === 4
        ? [`${this.global(id, 5)}/24`]
        : [`${this.onLink(id, 5)}/64`, `${this.global(id, 5)}/64`];
    this.ips[name] = {
      id,
      name,
      family,
      mtu: options.mtu ?? 1500,
      address: this.onLink(id, 5),
      addresses: texts.map((text) => parseInterfaceAddress(text)!),
      send: (datagram) => this.record(name, datagram),
    };
    this.pim.interfaceUp(this.ips[name], interfaceSchema.parse(options.interfaces?.[name] ?? {}));
  }

  private lookUp(address: string): Route | undefined {
    if (this.routes.has(address)) return this.routes.get(address);
    const prefix = hostPrefix(address);
    const on = Object.values(this.ips).find((ip) =>
      ip.addresses.some(({ subnet }) => contains(subnet, address)),
    );
    return on
      ? { prefix, nextHops: [{ interfaceId: on.id }], preference: 0, metric: 0 }
      : {
          prefix,
          nextHops: [{ interfaceId: 1, gateway: this.names.A }],
          preference: 110,
          metric: 20,
        };
  }

  private counter(flow: Flow) {
    if (!this.counts.has(keyOf(flow)))
      this.counts.set(keyOf(flow), { packets: 0, wrongInterface: 0 });
    return this.counts.get(keyOf(flow))!;
  }

  private write(flow: Flow, entry?: ForwardingEntry) {
    if (entry) this.entries.set(keyOf(flow), entry);
    else for (const map of [this.entries, this.counts]) map.delete(keyOf(flow));
    this.env.clock.after(0, () => {
      const outputs = this.forwards();
      for (const name of outputs) if (!this.outputs.includes(name)) this.note(`+${name}`);
      for (const name of this.outputs) if (!outputs.includes(name)) this.note(`-${name}`);
      this.outputs = outputs;
    });
  }

  private note(text: string) {
    this.log.push([Math.round(this.env.clock.now() - this.origin), text]);
  }

  private nameOf(address: string) {
    return Object.keys(this.names).find((name) => this.names[name] === address) ?? address;
  }

  private record(link: string, datagram: Datagram) {
    const bytes = encodeIp(datagram);
    const message = decodePim(decodeIp(bytes));
    this.sent.push({ link, size: bytes.length, datagram, message });
    this.note(this.describe(link, datagram, message));
  }

  private describe(link: string, { source, destination }: Datagram, message: PimMessage) {
    switch (message.type) {
      case 'join-prune': {
        const entries = message.groups.flatMap(({ joins, prunes }) =>
          [...joins, ...prunes].map(({ address, wildcard, rpt }, i) => {
            const tree = wildcard ? '*,G' : `${this.nameOf(address)},G${rpt ? ',rpt' : ''}`;
            return `${i < joins.length ? 'Join' : 'Prune'}(${tree})`;
          }),
        );
        const echo = message.upstreamNeighbor === source;
        return `${entries.join(' ')} ${echo ? `echo on ${link}` : `to ${this.nameOf(message.upstreamNeighbor)}`}`;
      }
      case 'assert':
        return message.rpt &&
          message.metric === CANCEL.metric &&
          message.preference === CANCEL.preference
          ? `AssertCancel(${this.nameOf(message.source)},G) on ${link}`
          : `Assert(${message.rpt ? '*' : this.nameOf(message.source)},G) on ${link}`;
      case 'register':
        return `${message.nullRegister ? 'Null-' : ''}Register to ${this.nameOf(destination)}`;
      case 'register-stop':
        return `Register-Stop(${this.nameOf(message.source)},G) to ${this.nameOf(destination)}`;
      default:
        return `${message.type} on ${link}`;
    }
  }
}

/** Runs `body` once for each family, with a way to make a bench in it. */
export function inBothFamilies(
  body: (bench: (options?: BenchOptions) => Bench, family: Family) => void,
) {
  describe.each([4, 6] as const)('IPv%d', (family) =>
    body((options) => new Bench(family, options), family),
  );
}
