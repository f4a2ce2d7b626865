import type { BfdControl, IpInterface, NeighborView, Timer, WatchedHop } from '../api';
import { addressOn, neighborAt } from './addresses';
import { type Echoes, offersEcho } from './echoes';
import { Liveness, type Session } from './liveness';
import type { Sessions } from './sessions';
import { type Api, startupMs, timingOn } from './settings';

const SWITCH_POLL_MS = 1000;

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
  private readonly noEcho = { unpromised: false, independent: false };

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
    if (hop.usable) this.grace.start(startupMs(timing));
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
    if (neighbor) this.noEcho.unpromised = !offersEcho(neighbor);
    const { ip, hop, noEcho } = this;
    if (noEcho.unpromised || noEcho.independent) this.closeEcho();
    else this.openEcho({ ip, address: hop.address, routable: hop.address });
  }

  override heard(packet: BfdControl): void {
    super.heard(packet);
    // §4.3.1: a session that outlives its control plane fails only when forwarding does.
    if (packet.controlPlaneIndependent !== this.noEcho.independent) {
      this.noEcho.independent = packet.controlPlaneIndependent;
      this.review(undefined);
    }
    if (packet.state !== 'admin-down' || !this.grace.running || this.failed) return;
    this.grace.stop();
    this.standIn();
  }

  override close(): void {
    this.grace.stop();
    super.close();
  }

  protected override follow(session: Session): void {
    super.follow(session);
    if (session.state === 'up') this.recovered();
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
    if (this.hop.usable) return;
    this.announce('reachable', 'in use');
    this.hop.setUsable(true);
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
