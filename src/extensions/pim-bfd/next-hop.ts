import type { BfdControl, IpInterface, NeighborView, Timer, WatchedHop } from '../api';
import { addressOn, neighborAt } from './addresses';
import { type Echoes, offersEcho } from './echoes';
import { Liveness, type Session } from './liveness';
import type { Sessions } from './sessions';
import { type Api, startupMs, timingOn } from './settings';

const SWITCH_POLL_MS = 1000;
/** A goodbye and an AdminDown this close together are one departure, whichever comes first. */
const FAREWELL_MS = 1000;

export interface NextHopOwner {
  readonly echoes: Echoes;
  readonly sessions: Sessions;
  countWithdrawal(): void;
}

/** RFC 5882 §5: what BFD does to the static routes through one next hop. */
export class NextHopWatch extends Liveness {
  /** How long a next hop that is in use has left to answer. */
  private readonly grace: Timer;
  /** Whether our own switch was out of reach when we last looked, so that we could hear nothing. */
  private wasDeaf = false;
  /** Why Echo packets would prove nothing. They show only that unicast is forwarded. */
  private readonly noEcho = { unpromised: false, independent: false, gone: false };
  /** Whether the last that we heard was AdminDown. */
  private switchedOff = false;
  /** The PIM neighbour that last had the address. */
  neighbor: NeighborView | undefined;
  /** When and why it left, if the session was still Up. */
  private farewell: { readonly at: number; readonly cause: string } | undefined;

  constructor(
    api: Api,
    private readonly owner: NextHopOwner,
    ip: IpInterface,
    readonly hop: WatchedHop,
  ) {
    const { address: remote } = hop;
    super(api, owner.echoes, ip, { local: addressOn(ip, remote) ?? ip.address, remote });
    const timing = timingOn(api, ip);
    this.grace = api.clock.timer(() => this.graceEnded());
    this.paceEchoes(timing.interval * timing.multiplier);
    this.follow(owner.sessions.join(ip, this));
    this.review(neighborAt(api, ip, remote));
  }

  /** Why the next hop is not used. */
  get cause(): string {
    return this.changes.at(-1)?.cause ?? 'it has not answered yet';
  }

  /** A PIM neighbour carries flows, so it must promise that its switch forwards those too. */
  review(neighbor: NeighborView | undefined): void {
    const { ip, hop, noEcho } = this;
    if (neighbor) {
      this.neighbor = neighbor;
      noEcho.unpromised = !offersEcho(neighbor);
      noEcho.gone = false;
    }
    if (noEcho.unpromised || noEcho.independent || noEcho.gone) this.closeEcho();
    else this.openEcho({ ip, address: hop.address, routable: hop.address });
    this.expectSession();
  }

  /** §3.2: with its Hellos gone, only an Up session can vouch for a router that ran PIM. */
  left(cause: string): void {
    if (this.session.state === 'up') this.farewell = { at: this.api.clock.now(), cause };
    else this.abandon(cause);
  }

  override heard(packet: BfdControl): void {
    super.heard(packet);
    this.switchedOff = packet.state === 'admin-down';
    // §4.3.1: a session that outlives its control plane fails only when forwarding does.
    if (packet.controlPlaneIndependent !== this.noEcho.independent) {
      this.noEcho.independent = packet.controlPlaneIndependent;
      this.review(undefined);
    }
    if (!this.switchedOff) return this.expectSession();
    const { farewell } = this;
    if (farewell && this.api.clock.now() - farewell.at < FAREWELL_MS) this.abandon(farewell.cause);
    if (!this.grace.running || this.failed) return;
    this.grace.stop();
    this.standIn();
  }

  override close(): void {
    this.grace.stop();
    super.close();
  }

  protected override follow(session: Session): void {
    super.follow(session);
    this.switchedOff = false;
    if (session.state === 'up') this.recovered();
    else this.expectSession();
  }

  protected override echoReturned(): void {
    if (this.switchedOff && this.hop.usable) this.standIn();
  }

  protected giveUp(cause: string): void {
    if (!this.api.ip.reachesSwitch) return this.awaitSwitch();
    if (!this.hop.usable) return;
    this.owner.countWithdrawal();
    this.announce('unreachable', `withdrawn: ${cause}`);
    this.hop.setUsable(false);
  }

  protected recovered(): void {
    this.grace.stop();
    this.wasDeaf = false;
    if (this.noEcho.gone) {
      this.noEcho.gone = false;
      this.review(undefined);
    }
    if (this.hop.usable) return;
    this.announce('reachable', 'in use');
    this.hop.setUsable(true);
  }

  /** Unless it has said AdminDown, a next hop in use is never left with nothing to watch it. */
  private expectSession(): void {
    const watched = this.session.state === 'up' || this.standingIn || this.grace.running;
    if (this.hop.usable && !watched && !this.failed && !this.switchedOff)
      this.grace.start(startupMs(timingOn(this.api, this.ip)));
  }

  private abandon(cause: string): void {
    this.noEcho.gone = true;
    this.closeEcho();
    if (this.failed || !this.hop.usable) return;
    this.grace.stop();
    this.record('down', cause);
    this.fail(cause);
  }

  private awaitSwitch(): void {
    this.wasDeaf = true;
    this.grace.start(SWITCH_POLL_MS);
  }

  private graceEnded(): void {
    const graceMs = startupMs(timingOn(this.api, this.ip));
    if (!this.api.ip.reachesSwitch) return this.awaitSwitch();
    if (this.wasDeaf) {
      this.wasDeaf = false;
      return void this.grace.start(graceMs);
    }
    this.standIn();
    if (this.standingIn) return;
    const cause = `no session came up in ${graceMs / 1000}s`;
    this.record('down', cause);
    this.fail(cause);
  }

  private announce(type: string, what: string): void {
    const { ip, hop } = this;
    const message = `The routes through ${hop.address} on ${ip.name} are ${what}`;
    this.api.emit({ type: `next-hop-${type}`, interface: ip.name, message });
  }
}
