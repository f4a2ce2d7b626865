import {
  type Address,
  type BfdChange,
  type BfdControl,
  type BfdTiming,
  type IpInterface,
  type IpPacket,
  SingleHopSession,
  type Timer,
} from '../api';
import { addressOn, aliasesOf, neighborAt } from './addresses';
import type { Endpoints, Ends } from './endpoints';
import { type Api, settingsOn, startupMs, timingOn } from './settings';

/** Something that a session tells of its neighbour (RFC 5882 §3). */
export interface Client {
  /** The addresses that it would run the session between. */
  readonly ends: Ends;
  /** Its session has turned out to be one too many, and this is the neighbour's other. */
  moveTo(session: SharedSession): void;
  changed(change: BfdChange): void;
  /** The session has taken this packet. */
  heard(packet: BfdControl): void;
  /** A third of the Detection Time has passed in silence. */
  overdue(): void;
}

/** What a session's packets depend on. */
interface Course {
  readonly clients: Set<Client>;
  /** The addresses that the other end began with. */
  answering: Ends | undefined;
  silent: boolean;
}

/** Until the other end is heard, each client's addresses are tried. */
const endsOf = ({ clients, answering }: Course): Ends[] =>
  answering
    ? [answering]
    : [...new Map([...clients].map(({ ends }) => [ends.remote, ends])).values()];

/** The one single-hop session with a neighbour, on a link and in a family (RFC 5882 §4.4). */
export class SharedSession extends SingleHopSession {
  private readonly course: Course;
  /** Ends a session that we only answer, once it is not Up. */
  private readonly expiry: Timer;

  constructor(
    private readonly api: Api,
    endpoints: Endpoints,
    readonly ip: IpInterface,
    private readonly closed: (session: SharedSession) => void,
  ) {
    const course: Course = { clients: new Set(), answering: undefined, silent: false };
    const ends = (): Ends[] => (course.silent ? [] : endsOf(course));
    super(endpoints.openSingleHop(ip, ends, timingOn(api, ip)), (change) => this.tell(change));
    this.course = course;
    this.expiry = api.clock.timer(() => this.expire());
    this.detection.onOverdue = (): void => course.clients.forEach((client) => client.overdue());
  }

  /** Empty if the other end asked for the session, and nothing here depends on it. */
  get clients(): ReadonlySet<Client> {
    return this.course.clients;
  }

  /** The first is the one that the session runs to. */
  get addresses(): Address[] {
    const { answering, clients } = this.course;
    return [answering, ...[...clients].map(({ ends }) => ends)].flatMap((e) => e?.remote ?? []);
  }

  join(client: Client): this {
    this.course.clients.add(client);
    this.expiry.stop();
    return this;
  }

  /** The last to leave says AdminDown. */
  leave(client: Client): void {
    const { clients } = this.course;
    if (clients.size === 1 && clients.has(client)) this.close();
    clients.delete(client);
  }

  /** For a packet that has passed its checks and names this session. False if it is another's. */
  take(control: BfdControl, { source, destination }: IpPacket, isKnown: boolean): boolean {
    const { course } = this;
    if (this.state === 'down') {
      // RFC 5881 §6: we never send to an address that only a packet has told us of.
      if (isKnown) course.answering = { local: destination, remote: source };
    } else if (
      course.answering &&
      source !== course.answering.remote &&
      control.myDiscriminator !== this.remoteDiscriminator
    ) {
      // It runs a second session from another of its addresses.
      return false;
    }
    this.receive(control);
    for (const client of course.clients) client.heard(control);
    if (control.state === 'admin-down' && course.clients.size === 0) this.expire();
    else if (this.state !== 'up' && !this.expiry.running) this.awaitUp();
    return true;
  }

  override configure(timing: BfdTiming = timingOn(this.api, this.ip)): void {
    super.configure(timing);
  }

  override close(): void {
    if (this.state === 'admin-down') return;
    this.expiry.stop();
    super.close();
    this.closed(this);
  }

  private tell(change: BfdChange): void {
    if (change.to === 'up') this.expiry.stop();
    else if (change.from === 'up') this.awaitUp();
    if (change.event === 'timeout' && this.clients.size > 0) this.course.answering = undefined;
    for (const client of [...this.clients]) client.changed(change);
  }

  private awaitUp(): void {
    if (this.clients.size === 0 && this.state !== 'admin-down')
      this.expiry.start(startupMs(this.timing));
  }

  /** AdminDown would tell the other end that the path has not failed. */
  private expire(): void {
    this.course.silent = true;
    this.close();
  }
}

/** Every single-hop session, whichever clients it has. */
export class Sessions {
  private readonly byDiscriminator = new Map<number, SharedSession>();
  private readonly byInterface = new Map<IpInterface, Set<SharedSession>>();

  constructor(
    private readonly api: Api,
    private readonly endpoints: Endpoints,
  ) {}

  list(): SharedSession[] {
    return [...this.byDiscriminator.values()];
  }

  runOn(ip: IpInterface): boolean {
    return this.byInterface.has(ip);
  }

  /** Gives `client` the session with its neighbour, which is made if there is none. */
  join(ip: IpInterface, client: Client): SharedSession {
    return (this.merge(ip, client.ends.remote) ?? this.open(ip)).join(client);
  }

  /** Leaves one session with a neighbour. Only its Hello can tell that two addresses are both its. */
  merge(ip: IpInterface, address: Address): SharedSession | undefined {
    const all = this.with(ip, address);
    const neighbor = neighborAt(this.api, ip, address);
    // An address may have moved here from another router, whose session stays its own.
    const isIts = (one: Address): boolean => !neighbor || aliasesOf(neighbor).includes(one);
    const own = all.filter(({ addresses }) => isIts(addresses[0]!));
    let kept = own.find(({ state }) => state === 'up') ?? own[0];
    for (const other of all.filter((session) => session !== kept)) {
      for (const client of [...other.clients].filter(({ ends }) => isIts(ends.remote)))
        client.moveTo((kept ??= this.open(ip)).join(client));
      if (other.clients.size === 0) other.close();
    }
    return kept;
  }

  /** RFC 5880 §6.3, RFC 5881 §3. False if the packet is for no session. */
  receive(control: BfdControl, packet: IpPacket, ip: IpInterface): boolean {
    const named = this.byDiscriminator.get(control.yourDiscriminator);
    if (control.yourDiscriminator === 0)
      return this.with(ip, packet.source)[0]?.take(control, packet, true) ?? false;
    if (named?.ip !== ip) return false;
    const isKnown = named.state === 'down' && this.with(ip, packet.source).includes(named);
    return named.take(control, packet, isKnown);
  }

  /** On an interface with `bfd`, any neighbour may start a session, as for its static routes. */
  answer(control: BfdControl, packet: IpPacket, ip: IpInterface): string | undefined {
    const { source } = packet;
    const begins = control.state === 'down' && control.yourDiscriminator === 0;
    const isOwn = ip.addresses.some(({ address }) => address === source);
    const welcome = settingsOn(this.api, ip) && addressOn(ip, source) && !isOwn;
    if (!begins || !welcome || this.with(ip, source).length > 0) return 'no-session';
    // They have a limit of their own, so that they can never take a client's place.
    const answered = this.list().filter(({ clients }) => clients.size === 0);
    if (answered.length >= this.api.config.bfdSessionLimit) return 'session-limit';
    return void this.open(ip).take(control, packet, true);
  }

  /** Follows the settings. */
  configure(): void {
    for (const session of this.list()) {
      if (session.clients.size === 0 && !settingsOn(this.api, session.ip)) session.close();
      else session.configure();
    }
  }

  /** Ends the sessions on an interface that we only answer. The others end with their clients. */
  clear(ip: IpInterface): void {
    for (const session of this.byInterface.get(ip) ?? [])
      if (session.clients.size === 0) session.close();
  }

  /** Those with whoever has `address`. */
  private with(ip: IpInterface, address: Address): SharedSession[] {
    if (!this.runOn(ip)) return [];
    const neighbor = neighborAt(this.api, ip, address);
    const aliases = neighbor ? aliasesOf(neighbor) : [address];
    return [...(this.byInterface.get(ip) ?? [])].filter((session) =>
      session.addresses.some((known) => aliases.includes(known)),
    );
  }

  private open(ip: IpInterface): SharedSession {
    const sessions = this.byInterface.get(ip) ?? new Set();
    const session = new SharedSession(this.api, this.endpoints, ip, (closed) => {
      this.byDiscriminator.delete(closed.discriminator);
      sessions.delete(closed);
      if (sessions.size === 0) this.byInterface.delete(ip);
    });
    this.byDiscriminator.set(session.discriminator, session);
    this.byInterface.set(ip, sessions.add(session));
    return session;
  }
}
