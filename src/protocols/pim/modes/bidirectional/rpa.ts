import { type Address, type Family, familyOf } from '../../../../core/address';
import type { InterfaceId } from '../../../../core/interface';
import { InterfaceSet } from '../../../../core/interface-set';
import { contains } from '../../../../core/prefix';
import { OWN_ADDRESS, UNREACHABLE } from '../../assert/metric';
import type { PimInterface } from '../../neighbors/interface';
import { hashedPath } from '../../state/path-choice';
import type { Pim } from '../../pim';
import type { Path } from '../../state/rpf';
import type { RouteMetric, RpaView } from '../../views';
import { Election } from './election';

/** Yields to routers as near as we are. A further one may route through us, and close a loop. */
const handicapped = ({ preference, metric }: RouteMetric): RouteMetric => ({
  preference,
  metric: metric + 1,
});

/** RFC 5015 §3.1.2: the state of one Rendezvous Point Address. */
export class Rpa implements RpaView {
  readonly family: Family;
  readonly elections = new Map<PimInterface, Election>();
  /** RPF_interface(RPA), with RPF_DF(RPA) as its neighbour. Absent at an RP on a loopback. */
  path: Path | undefined;
  /** The interfaces on which we are the DF. */
  df = InterfaceSet.EMPTY;
  /** Those on which another router is. */
  yielded = InterfaceSet.EMPTY;
  local = false;
  onRpl = false;
  /** The path as the MRIB has it. */
  private route: Path | undefined;

  constructor(
    private readonly pim: Pim,
    readonly address: Address,
    private readonly onElection: () => void,
  ) {
    this.family = familyOf(address);
  }

  /** Reads the MRIB and the elections again. Says whether forwarding has changed. */
  refresh(): boolean {
    const { path, df, yielded, local, onRpl } = this;
    this.followRoute();
    const where = (test: (election: Election) => boolean): InterfaceSet =>
      InterfaceSet.from([...this.elections.values()].filter(test).map(({ link }) => link.id));
    this.df = where(({ amDf }) => amDf);
    this.yielded = where((election) => election.df !== undefined);
    const link = this.route?.interface;
    const elected = link && this.elections.get(link)?.df;
    const neighbor = elected && link.neighbors.get(elected.address);
    if (link !== path?.interface || neighbor !== path?.neighbor)
      this.path = this.route && { ...this.route, neighbor };
    const sameRoles = this.df.equals(df) && this.yielded.equals(yielded);
    return this.path !== path || !sameRoles || this.local !== local || this.onRpl !== onRpl;
  }

  /** §3.3: where packets are accepted. */
  get accept(): InterfaceSet {
    return this.df.plus(this.upstream);
  }

  /** RPF_interface(RPA), as a set. */
  get upstream(): InterfaceSet {
    return this.path ? InterfaceSet.of(this.path.interface.id) : InterfaceSet.EMPTY;
  }

  dfOn(id: InterfaceId): Address | undefined {
    const link = this.pim.interface(id, this.family);
    const election = link && this.elections.get(link);
    return election?.amDf ? election.link.address : election?.df?.address;
  }

  stop(): void {
    for (const election of this.elections.values()) election.stop();
  }

  private followRoute(): void {
    const { address, pim, route: old } = this;
    const { route, paths, local, connected } = pim.rpf.resolve(address);
    const links = [...pim.interfaces()].filter(({ family }) => family === this.family);
    // §3.3.1: an RP whose address is on a link is like any other router on that link.
    const own = local
      ? links.find(({ ip }) => ip.addresses.some(({ subnet }) => contains(subnet, address)))
      : undefined;
    const kept = paths.find(({ neighbor }) => neighbor && neighbor === old?.neighbor);
    this.route = own
      ? { interface: own, nextHop: address, neighbor: undefined }
      : (kept ?? hashedPath(paths, address));
    this.local = local;
    this.onRpl = own !== undefined || connected;

    const upstream = this.route?.interface;
    const mute = upstream && pim.bidir.rpls.get(upstream)?.isMute;
    const routed = local ? OWN_ADDRESS : upstream ? route! : UNREACHABLE;
    const electing = new Set(links.filter((link) => !(this.onRpl && link === upstream)));
    for (const [link, election] of this.elections) {
      if (electing.has(link)) continue;
      election.stop();
      this.elections.delete(link);
    }
    for (const link of electing) {
      const yields = (mute || link.drained) && routed !== UNREACHABLE;
      const offered = link === upstream ? UNREACHABLE : yields ? handicapped(routed) : routed;
      const election = this.elections.get(link);
      if (election) election.setMetric(offered);
      else this.elections.set(link, new Election(address, link, offered, this.onElection));
    }
    // A link-local next hop may be the same on another link.
    if (old && (old.nextHop !== this.route?.nextHop || old.interface !== upstream))
      this.elections.get(old.interface)?.apply('dfSuspect');
  }
}
