import {
  type BfdChange,
  type MultipointTail,
  type NeighborView,
  SingleHopSession,
  type Timer,
  isoTime,
} from '../../extension';
import type { Api } from './settings';

/** How long a session outlives the neighbour that it removed, to see the path come back. */
const LINGER_MS = 15 * 60_000;
const FIRST_PROBE_GAP_MS = 1000;
/** Probes slow down with the outage, to the usual 30 s of Hellos at its end. */
const PROBE_BACKOFF = 1 / 30;
const HISTORY = 16;

export type Session = SingleHopSession | MultipointTail;

export type Change = {
  /** ISO 8601 */
  readonly time: string;
  readonly state: string;
  readonly cause: string;
};

/** What the owner of a watch does for it. */
export interface WatchOwner {
  /** Sends a Hello, unless one has just been sent for this purpose. */
  probe(watch: Watch): void;
  forget(watch: Watch): void;
  countFailure(): void;
}

/** One neighbour's BFD session, and what it does to the neighbour. */
export class Watch {
  session: Session;
  failures = 0;
  /** From a failure until the session is Up again. */
  failed = false;
  /** Whether the neighbour is going because of this session, which then stays. */
  isRemoving = false;
  /** Oldest first. */
  readonly changes: Change[] = [];
  private failedAt = 0;
  private wasOneWay = false;
  private readonly linger: Timer;

  constructor(
    private readonly api: Api,
    private readonly owner: WatchOwner,
    public neighbor: NeighborView,
    open: (changed: (change: BfdChange) => void) => Session,
  ) {
    this.session = open((change) => this.changed(change));
    this.linger = api.clock.timer(() => this.lingered());
  }

  /** RFC 5882 §4.1: the other end runs BFD and we hear it, but it does not hear us. */
  get isOneWay(): boolean {
    return this.failed && this.session.state === 'init';
  }

  /** A restarted head has another discriminator. Its history is still the neighbour's. */
  replace(open: (changed: (change: BfdChange) => void) => Session): void {
    this.session.close();
    this.session = open((change) => this.changed(change));
  }

  close(): void {
    this.linger.stop();
    this.session.close();
  }

  private changed({ from, to, event, failed }: BfdChange): void {
    if (to === 'init' || (to === 'down' && from !== 'up')) return;
    const { interface: link, address } = this.neighbor;
    const cause = {
      timeout: `nothing heard for ${Number(this.session.detection.time?.toFixed(1))}ms`,
      down: 'the neighbour reported it down',
      'admin-down': 'the neighbour switched it off',
      init: 'the neighbour answered',
      up: 'the neighbour is heard',
    }[event];
    this.changes.push({ time: isoTime(this.api.clock.wallTime()), state: to, cause });
    if (this.changes.length > HISTORY) this.changes.shift();
    this.api.emit({
      type: `bfd-${to}`,
      interface: link.name,
      message: `BFD with ${address} on ${link.name} is ${to}: ${cause}`,
    });
    if (failed) this.fail(cause);
    else if (to === 'up' && this.failed) this.recover();
  }

  private fail(cause: string): void {
    this.failed = true;
    this.failures++;
    this.owner.countFailure();
    this.failedAt = this.api.clock.now();
    this.linger.start(FIRST_PROBE_GAP_MS);
    this.wasOneWay = false;
    this.remove(cause);
  }

  private remove(cause: string): void {
    this.isRemoving = true;
    this.neighbor.expire(`BFD: ${cause}`);
    this.isRemoving = false;
  }

  private recover(): void {
    this.failed = false;
    this.linger.stop();
    if (this.neighbor.alive) return;
    this.neighbor.restore();
    // It has probably removed us too.
    if (this.neighbor.alive) this.neighbor.interface.sendHello();
    else this.owner.forget(this);
  }

  private lingered(): void {
    const outage = this.api.clock.now() - this.failedAt;
    // A handshake passes through Init too, but does not stay there.
    if (this.wasOneWay && this.isOneWay) this.remove('it does not hear us');
    this.wasOneWay = this.isOneWay;
    if (this.neighbor.alive) return void this.linger.start(FIRST_PROBE_GAP_MS);
    if (outage >= LINGER_MS && !this.isOneWay) return this.owner.forget(this);
    this.linger.start(Math.max(FIRST_PROBE_GAP_MS, Math.min(outage, LINGER_MS) * PROBE_BACKOFF));
    // Other routers delete the session with the neighbour, and make a new one only for a Hello.
    if (this.session instanceof SingleHopSession) this.owner.probe(this);
  }
}
