import { type Address, addressBytes, familyOf } from '../core/address';
import { IdPool } from '../core/id-pool';
import { type InterfaceId, NO_INTERFACE } from '../core/interface';
import type { RegisterTunnel } from '../forwarding/entry';
import type { BaseTables } from './base';
import { EntityStore, Holding, type StoreContext } from './entity-store';
import { tableEntry, toAddress } from './entries';
import { FIRST_TUNNEL } from './generated/names';
import type { PuntMeters } from './meters';
import type { UnicastTables } from './unicast';

export interface Tunnel {
  /** The instance of its replicas. */
  readonly id: number;
  readonly ends: RegisterTunnel;
  readonly holding: Holding;
  users: number;
  oif: InterfaceId;
  /** The CPU port while there is no route, only so that the replica has somewhere to be counted. */
  port: number;
}

const REGISTER_FIRST_WORD = 0x2100;
const REGISTER_HEADER_SIZE = 8;
const PIM_PROTOCOL = 103;

/** RFC 7761 §4.9: over the Register's first 8 bytes and, in IPv6, the pseudo-header. */
function registerChecksum({ from, rp }: RegisterTunnel): number {
  let sum = REGISTER_FIRST_WORD;
  if (familyOf(rp) === 6) {
    sum += REGISTER_HEADER_SIZE + PIM_PROTOCOL;
    [...addressBytes(from), ...addressBytes(rp)].forEach(
      (byte, i) => (sum += i % 2 ? byte : byte << 8),
    );
  }
  while (sum > 0xffff) sum = (sum & 0xffff) + (sum >>> 16);
  return ~sum & 0xffff;
}

export const tunnelKey = ({ from, rp }: RegisterTunnel): string => `${from}>${rp}`;

/** Register tunnels, each shared by the groups that use it and following the route to its RP. */
export class Tunnels {
  readonly store: EntityStore;
  /** For each RP that has one below its interface's. */
  readonly pathMtus = new Map<Address, number>();
  private ids: IdPool;
  private readonly byKey = new Map<string, Tunnel>();
  private readonly byId = new Map<number, Tunnel>();

  constructor(
    context: StoreContext,
    private readonly base: BaseTables,
    private readonly unicast: UnicastTables,
    private readonly meters: PuntMeters,
  ) {
    this.store = new EntityStore(context, 'register_tunnels');
    this.ids = new IdPool(FIRST_TUNNEL, this.store.capacity);
  }

  get(id: number): Tunnel | undefined {
    return this.byId.get(id);
  }

  /** Undefined when there are no more ids. */
  acquire(ends: RegisterTunnel): Tunnel | undefined {
    let tunnel = this.byKey.get(tunnelKey(ends));
    if (!tunnel) {
      const id = this.ids.take();
      if (id === undefined) return undefined;
      tunnel = this.create(id, ends);
    }
    tunnel.users++;
    return tunnel;
  }

  /** Like `acquire`, for an id that was found in the switch. */
  adopt(id: number): Tunnel | undefined {
    let tunnel = this.byId.get(id);
    if (!tunnel) {
      const key = this.store.keyOf({ table: this.store.name, match: { tunnel: id } });
      const { action, params } = this.store.row(key)?.installed ?? {};
      if (!params || !this.ids.claim(id)) return undefined;
      const family = action === 'register_v4' ? 4 : 6;
      tunnel = this.create(id, {
        from: toAddress(params.from, family),
        rp: toAddress(params.rp, family),
      });
    }
    tunnel.users++;
    return tunnel;
  }

  release(tunnel: Tunnel): void {
    if (--tunnel.users === 0) this.remove(tunnel);
  }

  /** Takes the size of another program's table. The switch must then be read. */
  resize(): void {
    this.ids = new IdPool(FIRST_TUNNEL, this.store.capacity);
  }

  reset(): void {
    for (const tunnel of this.byId.values()) this.remove(tunnel);
  }

  /** Follows the routes again, and returns the tunnels that now leave by another port. */
  reroute(): Tunnel[] {
    return [...this.byId.values()].filter((tunnel) => {
      const { port } = tunnel;
      this.route(tunnel);
      return tunnel.port !== port;
    });
  }

  private create(id: number, ends: RegisterTunnel): Tunnel {
    const holding = new Holding(() => this.store);
    const tunnel = { id, ends, holding, users: 0, oif: NO_INTERFACE, port: this.base.cpuPort };
    this.byId.set(id, tunnel);
    if (!this.byKey.has(tunnelKey(ends))) this.byKey.set(tunnelKey(ends), tunnel);
    this.meters.add(id);
    this.route(tunnel);
    return tunnel;
  }

  private remove(tunnel: Tunnel): void {
    const key = tunnelKey(tunnel.ends);
    if (this.byKey.get(key) === tunnel) this.byKey.delete(key);
    this.byId.delete(tunnel.id);
    this.ids.release(tunnel.id);
    this.meters.remove(tunnel.id);
    tunnel.holding.replace([]);
  }

  private route(tunnel: Tunnel): void {
    const { from, rp } = tunnel.ends;
    const { oif = NO_INTERFACE, mac } = this.unicast.pathTo(rp) ?? {};
    const pathMtu = this.pathMtus.get(rp) ?? Infinity;
    tunnel.oif = oif;
    tunnel.port = this.base.portOf(oif) ?? this.base.cpuPort;
    tunnel.holding.replace([
      tableEntry('register_tunnels', { tunnel: tunnel.id }, `register_v${familyOf(rp)}`, {
        from,
        rp,
        oif,
        mac: mac ?? 0,
        unresolved: Number(mac === undefined),
        path_mtu: pathMtu < (this.base.interface(oif)?.mtu ?? 0) ? pathMtu : 0,
        checksum: registerChecksum(tunnel.ends),
      }),
    ]);
  }
}
