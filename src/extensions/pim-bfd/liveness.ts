import {
  type BfdChange,
  type BfdControl,
  type EchoSession,
  type IpInterface,
  type MultipointTail,
  type Timer,
  isoTime,
} from '../api';
import { Damping } from './damping';
import type { EchoPeer, Echoes } from './echoes';
import type { Ends } from './endpoints';
import { type Client, SharedSession } from './sessions';
import type { Api } from './settings';

const HISTORY = 16;
/** While Control packets come, Echo packets only show that they would be there when needed. */
const IDLE_ECHO_MS = 10_000;
const FAILED_ECHO_MS = 1000;
const SHORTEST_ECHO_MS = 5;
/** A switch that comes back after longer than this, with no controller, may have lost its Joins. */
const ORPHAN_RETURN_MS = 30_000;

export type Session = SharedSession | MultipointTail;

export type Change = {
  /** ISO 8601 */
  readonly time: string;
  readonly state: string;
  readonly cause: string;
};

/**
 * Judges whether a neighbour has failed. Control packets show that its controller runs. When they
 * stop, Echo packets tell whether its switch has gone too. A subclass acts on the verdict.
 */
export abstract class Liveness implements Client {
  /** Set by `follow`, which a subclass calls as it is made. */
  session!: Session;
  echo: EchoSession | undefined;
  failures = 0;
  /** From a failure until a session is Up again. */
  failed = false;
  /** Oldest first. */
  readonly changes: Change[] = [];
  readonly damping = new Damping();
  protected failedAt = 0;
  /** Whether the Echo session alone vouches for the neighbour. */
  protected standingIn = false;
  /** Since when an Echo packet must have come back, for the switch to count as alive. */
  private doubtedAt = Infinity;
  private echoMs = IDLE_ECHO_MS;
  /** Waits for an Echo packet, or for a flapping session's failure to last. */
  private verdict: Timer | undefined;

  constructor(
    protected readonly api: Api,
    private readonly echoes: Echoes,
    readonly ip: IpInterface,
    readonly ends: Ends,
  ) {}

  /** The neighbour has failed, and for as long as damping asks. */
  protected abstract giveUp(cause: string): void;
  /** The session is Up or, after a failure, `byEcho` says that the neighbour's switch answers. */
  protected abstract recovered(wasFailed: boolean, byEcho: boolean): void;
  /** Its controller has fallen silent, and its switch has not. */
  protected orphaned(): void {}
  /** An Echo packet has come back, and there is no failure for it to end. */
  protected echoReturned(): void {}

  /** A session that is not Up has slow timers, which we ignore. */
  heard(packet: BfdControl): void {
    if (this.session.state === 'up' && packet.state === 'up')
      this.paceEchoes(this.session.detection.time!);
  }

  overdue(): void {
    if (this.session.state === 'up') this.doubt();
  }

  changed({ from, to, event, failed }: BfdChange): void {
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
    if (to === 'up') return this.recover(false);
    if (event === 'timeout' && !orphaned) return this.fail(cause);
    this.standIn();
    if (orphaned) this.orphaned();
    else if (failed) this.failUnlessEchoed(cause);
  }

  moveTo(session: Session): void {
    if (this.session.state === 'up') this.standIn();
    this.leave();
    this.follow(session);
  }

  close(): void {
    this.verdict?.stop();
    this.leave();
    this.closeEcho();
  }

  protected follow(session: Session): void {
    this.session = session;
    if (!(session instanceof SharedSession))
      session.detection.onOverdue = (): void => this.overdue();
    if (session.state !== 'up') return;
    this.remember('up', 'it was up already');
    this.paceEchoes(session.detection.time!);
    this.standingIn = false;
    if (this.failed) this.recover(false);
  }

  protected openEcho(peer: EchoPeer): void {
    this.echo ??= this.echoes.open(peer, {
      interval: () => this.echoInterval,
      report: (up) => this.echoed(up),
    });
  }

  protected closeEcho(): void {
    if (this.echo) this.echoes.close(this.echo);
    this.echo = undefined;
    this.standingIn = false;
  }

  /** Echo packets that stand in for Control packets detect a failure as soon as those would. */
  protected paceEchoes(detectionMs: number): void {
    this.echoMs = Math.max(SHORTEST_ECHO_MS, detectionMs / 3);
  }

  protected standIn(): void {
    if (this.standingIn || this.failed || this.echo?.state !== 'up') return;
    this.standingIn = true;
    this.doubt();
  }

  /** A session's change is an event once, however many clients it has. */
  protected record(state: string, cause: string): void {
    const { session, ip, ends } = this;
    this.remember(state, cause);
    if (session instanceof SharedSession && [...session.clients][0] !== this) return;
    this.api.emit({
      type: `bfd-${state}`,
      interface: ip.name,
      message: `BFD with ${ends.remote} on ${ip.name} is ${state}: ${cause}`,
    });
  }

  protected fail(cause: string): void {
    this.failed = true;
    this.standingIn = false;
    this.failures++;
    this.echo?.retime();
    this.failedAt = this.api.clock.now();
    this.verdict?.stop();
    const holdMs = this.damping.fail(this.failedAt);
    if (holdMs === 0) this.giveUp(cause);
    else this.verdict = this.api.clock.after(holdMs, () => this.giveUp(cause));
  }

  private leave(): void {
    if (this.session instanceof SharedSession) this.session.leave(this);
    else this.session.close();
  }

  private remember(state: string, cause: string): void {
    this.changes.push({ time: isoTime(this.api.clock.wallTime()), state, cause });
    if (this.changes.length > HISTORY) this.changes.shift();
  }

  private doubt(): void {
    this.doubtedAt = this.api.clock.now();
    this.echo?.retime();
  }

  private get echoInterval(): number {
    if (this.failed) return Math.min(this.echoMs, FAILED_ECHO_MS);
    const needed = this.standingIn || this.session.detection.isOverdue || this.isInDoubt;
    return needed ? this.echoMs : Math.max(this.echoMs, IDLE_ECHO_MS);
  }

  private get isInDoubt(): boolean {
    return this.doubtedAt < Infinity && !this.switchAnswers;
  }

  private get switchAnswers(): boolean {
    return this.echo?.state === 'up' && this.echo.returnedAt >= this.doubtedAt;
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
      this.recover(true);
    } else if (up && !this.failed) this.echoReturned();
  }

  private recover(byEcho: boolean): void {
    const { failed } = this;
    this.failed = this.standingIn = false;
    this.verdict?.stop();
    this.recovered(failed, byEcho);
    if (byEcho) this.standIn();
  }
}
