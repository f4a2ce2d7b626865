import { type NeighborView, SingleHopSession, type Timer } from '../api';
import { type Echoes, echoPeer, offersEcho } from './echoes';
import { Liveness, type Session } from './liveness';
import type { Api } from './settings';

/** How long a session outlives the neighbour that it removed, to see the path come back. */
const LINGER_MS = 15 * 60_000;
const FIRST_PROBE_GAP_MS = 1000;
/** Probes slow down with the outage, to the usual 30 s of Hellos at its end. */
const PROBE_BACKOFF = 1 / 30;

/** What the owner of a watch does for it. */
export interface WatchOwner {
  readonly echoes: Echoes;
  /** Sends a Hello, unless one has just been sent for this purpose. */
  probe(watch: Watch): void;
  forget(watch: Watch): void;
  countFailure(): void;
}

/** What BFD does to one PIM neighbour. */
export class Watch extends Liveness {
  /** Whether the neighbour is going because of this session, which then stays. */
  isRemoving = false;
  private wasOneWay = false;
  private readonly linger: Timer;

  constructor(
    api: Api,
    private readonly owner: WatchOwner,
    public neighbor: NeighborView,
    open: (watch: Watch) => Session,
  ) {
    const { interface: link, address } = neighbor;
    super(api, owner.echoes, link.ip, { local: link.address, remote: address });
    this.linger = api.clock.timer(() => this.lingered());
    this.follow(open(this));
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
    this.openEcho(echoPeer(neighbor));
    if (neighbor.headless) this.standIn();
  }

  override close(): void {
    this.linger.stop();
    super.close();
  }

  protected override orphaned(): void {
    this.neighbor.setHeadless(true);
  }

  protected override fail(cause: string): void {
    this.wasOneWay = false;
    this.linger.start(FIRST_PROBE_GAP_MS);
    super.fail(cause);
  }

  protected giveUp(cause: string): void {
    this.owner.countFailure();
    this.remove(cause);
  }

  protected recovered(wasFailed: boolean, byEcho: boolean): void {
    const { neighbor } = this;
    const headless = byEcho && this.session.state === 'down' && !neighbor.alive;
    this.linger.stop();
    neighbor.setHeadless(false);
    if (!wasFailed) return;
    neighbor.restore();
    // It has probably removed us too.
    if (this.neighbor.alive) this.neighbor.interface.sendHello();
    else this.owner.forget(this);
    if (headless) this.neighbor.setHeadless(true);
  }

  private remove(cause: string): void {
    this.isRemoving = true;
    this.neighbor.expire(`BFD: ${cause}`, { oneWay: this.session.detection.isRunning });
    this.isRemoving = false;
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
