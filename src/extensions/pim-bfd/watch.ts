import {
  type BfdChange,
  type BfdControl,
  type EchoSession,
  type MultipointTail,
  type NeighborView,
  SingleHopSession,
  type Timer,
  isoTime,
} from '../api';
import { Damping } from './damping';
import { type Echoes, offersEcho } from './echoes';
import type { Api } from './settings';

/** How long a session outlives the neighbour that it removed, to see the path come back. */
const LINGER_MS = 15 * 60_000;
const FIRST_PROBE_GAP_MS = 1000;
/** Probes slow down with the outage, to the usual 30 s of Hellos at its end. */
const PROBE_BACKOFF = 1 / 30;
const HISTORY = 16;
/** While Control packets come, Echo packets only show that they would be there when needed. */
const IDLE_ECHO_MS = 10_000;
const SHORTEST_ECHO_MS = 5;
/** A switch that comes back after longer than this, with no controller, may have lost its Joins. */
const ORPHAN_RETURN_MS = 30_000;

export type Session = SingleHopSession | MultipointTail;

export type Change = {
  /** ISO 8601 */
  readonly time: string;
  readonly state: string;
  readonly cause: string;
};

/** What the owner of a watch does for it. */
export interface WatchOwner {
  readonly echoes: Echoes;
  /** Sends a Hello, unless one has just been sent for this purpose. */
  probe(watch: Watch): void;
  forget(watch: Watch): void;
  countFailure(): void;
}

/**
 * One neighbour's BFD sessions, and what they do to the neighbour. Control packets show that its
 * controller runs. When they stop, Echo packets tell whether its switch has gone too.
 */
export class Watch {
  session: Session;
  echo: EchoSession | undefined;
  failures = 0;
  /** From a failure until a session is Up again. */
  failed = false;
  /** Whether the neighbour is going because of this session, which then stays. */
  isRemoving = false;
  /** Oldest first. */
  readonly changes: Change[] = [];
  readonly damping = new Damping();
  /** Whether the Echo session alone vouches for the neighbour. */
  private standingIn = false;
  /** Since when an Echo packet must have come back, for the switch to count as alive. */
  private doubtedAt = Infinity;
  private echoMs = IDLE_ECHO_MS;
  private failedAt = 0;
  private wasOneWay = false;
  private readonly linger: Timer;
  /** Waits for an Echo packet, or for a flapping session's failure to last. */
  private verdict: Timer | undefined;

  constructor(
    private readonly api: Api,
    private readonly owner: WatchOwner,
    public neighbor: NeighborView,
    open: (changed: (change: BfdChange) => void) => Session,
  ) {
    this.session = this.start(open);
    this.linger = api.clock.timer(() => this.lingered());
    this.review(neighbor);
  }

  /** RFC 5882 §4.1: the other end runs BFD and we hear it, but it does not hear us. */
  get isOneWay(): boolean {
    return this.failed && this.session.state === 'init';
  }

  /** Follows the neighbour's latest Hello. */
  review(neighbor: NeighborView): void {
    this.neighbor = neighbor;
    if (!offersEcho(neighbor)) return this.closeEcho();
    this.echo ??= this.owner.echoes.open(neighbor, {
      interval: () => this.echoInterval,
      report: (up) => this.echoed(up),
    });
    if (neighbor.headless) this.standIn();
  }

  /** Takes note of a packet for the session. One that is not Up has slow timers, which we ignore. */
  receive(packet: BfdControl): void {
    this.session.receive(packet);
    if (this.session.state === 'up' && packet.state === 'up')
      this.echoMs = Math.max(SHORTEST_ECHO_MS, this.session.detection.time! / 3);
  }

  /** A restarted head has another discriminator. Its history is still the neighbour's. */
  replace(open: (changed: (change: BfdChange) => void) => Session): void {
    if (this.session.state === 'up') this.standIn();
    this.session.close();
    this.session = this.start(open);
  }

  close(): void {
    this.linger.stop();
    this.verdict?.stop();
    this.session.close();
    this.closeEcho();
  }

  private start(open: (changed: (change: BfdChange) => void) => Session): Session {
    const session = open((change) => this.changed(change));
    session.detection.onOverdue = (): void => {
      if (session.state === 'up') this.doubt();
    };
    return session;
  }

  private closeEcho(): void {
    if (this.echo) this.owner.echoes.close(this.echo);
    this.echo = undefined;
    this.standingIn = false;
  }

  private doubt(): void {
    this.doubtedAt = this.api.clock.now();
    this.echo?.retime();
  }

  private standIn(): void {
    if (this.standingIn || this.failed || this.echo?.state !== 'up') return;
    this.standingIn = true;
    this.doubt();
  }

  private get echoInterval(): number {
    if (this.failed) return Math.min(this.echoMs, FIRST_PROBE_GAP_MS);
    const needed = this.standingIn || this.session.detection.isOverdue || this.isInDoubt;
    return needed ? this.echoMs : Math.max(this.echoMs, IDLE_ECHO_MS);
  }

  private get isInDoubt(): boolean {
    return this.doubtedAt < Infinity && !this.switchAnswers;
  }

  private get switchAnswers(): boolean {
    return this.echo?.state === 'up' && this.echo.returnedAt >= this.doubtedAt;
  }

  private changed({ from, to, event, failed }: BfdChange): void {
    if (to === 'init' || (to === 'down' && from !== 'up')) return;
    const cause = {
      timeout: `nothing heard for ${Number(this.session.detection.time?.toFixed(1))}ms`,
      down: 'the neighbour reported it down',
      'admin-down': 'the neighbour switched it off',
      init: 'the neighbour answered',
      up: 'the neighbour is heard',
    }[event];
    const orphaned = event === 'timeout' && (this.standingIn || this.switchAnswers);
    this.record(to, orphaned ? `${cause}, but its switch answers` : cause);
    if (to === 'up') return this.recover();
    if (event === 'timeout' && !orphaned) return this.fail(cause);
    this.standIn();
    if (orphaned) this.neighbor.setHeadless(true);
    else if (failed) this.failUnlessEchoed(cause);
  }

  /** A controller that has restarted or stalled says Down too, so the switch has the last word. */
  private failUnlessEchoed(cause: string): void {
    if (!this.standingIn) return this.fail(cause);
    this.verdict = this.api.clock.after(this.echoMs, () => this.switchAnswers || this.fail(cause));
  }

  private echoed(up: boolean): void {
    if (!up && this.standingIn) {
      const cause = 'its switch no longer loops Echo packets back';
      this.record('down', cause);
      this.fail(cause);
    } else if (up && this.failed && this.api.clock.now() - this.failedAt < ORPHAN_RETURN_MS) {
      // It forwards as before, whether or not a controller has come back with it.
      const headless = this.session.state === 'down' && !this.neighbor.alive;
      this.recover();
      this.standIn();
      if (headless) this.neighbor.setHeadless(true);
    }
  }

  private record(state: string, cause: string): void {
    const { interface: link, address } = this.neighbor;
    this.changes.push({ time: isoTime(this.api.clock.wallTime()), state, cause });
    if (this.changes.length > HISTORY) this.changes.shift();
    this.api.emit({
      type: `bfd-${state}`,
      interface: link.name,
      message: `BFD with ${address} on ${link.name} is ${state}: ${cause}`,
    });
  }

  private fail(cause: string): void {
    this.failed = true;
    this.standingIn = this.wasOneWay = false;
    this.failures++;
    this.echo?.retime();
    this.failedAt = this.api.clock.now();
    this.linger.start(FIRST_PROBE_GAP_MS);
    this.verdict?.stop();
    const holdMs = this.damping.fail(this.failedAt);
    const remove = (): void => {
      this.owner.countFailure();
      this.remove(cause);
    };
    if (holdMs === 0) remove();
    else this.verdict = this.api.clock.after(holdMs, remove);
  }

  private remove(cause: string): void {
    this.isRemoving = true;
    this.neighbor.expire(`BFD: ${cause}`, { oneWay: this.session.detection.isRunning });
    this.isRemoving = false;
  }

  private recover(): void {
    const { failed, neighbor } = this;
    this.failed = this.standingIn = false;
    this.verdict?.stop();
    this.linger.stop();
    neighbor.setHeadless(false);
    if (!failed) return;
    neighbor.restore();
    // It has probably removed us too.
    if (this.neighbor.alive) this.neighbor.interface.sendHello();
    else this.owner.forget(this);
  }

  private lingered(): void {
    const outage = this.api.clock.now() - this.failedAt;
    // A handshake passes through Init too, but does not stay there.
    if (this.wasOneWay && this.isOneWay) this.remove('it does not hear us');
    this.wasOneWay = this.isOneWay;
    const kept = this.neighbor.alive || this.isOneWay;
    if (outage >= LINGER_MS && !kept) return this.owner.forget(this);
    this.linger.start(Math.max(FIRST_PROBE_GAP_MS, Math.min(outage, LINGER_MS) * PROBE_BACKOFF));
    // Other routers delete the session with the neighbour, and make a new one only for a Hello.
    if (this.session instanceof SingleHopSession) this.owner.probe(this);
  }
}
