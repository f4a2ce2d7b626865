import { type RibConfig, UNNAMED } from '../../config/rib';
import type { SwitchSettings } from '../../config/switch';
import { maxInterfaceId } from '../../config/target-checks';
import { type Address, type Family, familyOf, isLinkLocal, readAddress } from '../../core/address';
import type { InterfaceId, Mac } from '../../core/interface';
import type { InterfaceAddress } from '../../core/prefix';
import { Random } from '../../core/random';
import { BY_MAC, BY_NAME, type Numbered, numbered } from './interface-ids';

/** An interface, with its defaults worked out. */
export interface Link {
  readonly id: InterfaceId;
  readonly name: string;
  readonly port: number;
  readonly vlan: number | undefined;
  readonly mac: Mac;
  readonly mtu: number;
  readonly shutdown: boolean;
  /** Of both families. Each family's primary address comes before its others. */
  readonly addresses: readonly InterfaceAddress[];
}

type LinksConfig = Pick<RibConfig, 'name' | 'interfaces'> & {
  readonly switch?: Pick<SwitchSettings, 'target'>;
};

/** Locally administered, and the same for an active controller, its standby and its successor. */
function defaultMac(router: string, name: string): Mac {
  // Two streams, as one has only 32 bits of seed.
  const [high, low] = [1, 2].map((seed) => new Random(seed).fork(`${router} ${name}`).uint32());
  const octets = [2, high!, low! >>> 24, low! >>> 16, low! >>> 8, low!];
  return octets.map((octet) => (octet & 0xff).toString(16).padStart(2, '0')).join(':');
}

/** The modified EUI-64 address of RFC 4291, appendix A. */
export function linkLocalFrom(mac: Mac): InterfaceAddress {
  const octets = mac.split(':').map((octet) => parseInt(octet, 16));
  const bytes = new Uint8Array(16);
  bytes.set([0xfe, 0x80]);
  bytes.set([octets[0]! ^ 2, octets[1]!, octets[2]!, 0xff, 0xfe, ...octets.slice(3)], 8);
  return { address: readAddress(bytes, 0, 6), subnet: { address: 'fe80::', length: 64 } };
}

export const isScoped = (address: Address): boolean =>
  familyOf(address) === 6 && isLinkLocal(address);

export const addressesOf = (link: Pick<Link, 'addresses'>, family: Family): InterfaceAddress[] =>
  link.addresses.filter(({ address }) => familyOf(address) === family);

function withLinkLocal(addresses: readonly InterfaceAddress[], mac: Mac): InterfaceAddress[] {
  const [ipv4, ipv6] = [addressesOf({ addresses }, 4), addressesOf({ addresses }, 6)];
  if (ipv6.length === 0) return ipv4;
  const primary = ipv6.find(({ address }) => isScoped(address)) ?? linkLocalFrom(mac);
  return [...ipv4, primary, ...ipv6.filter((other) => other !== primary)];
}

/** The configured interfaces, and which of them have carrier. */
export class Links {
  private named = new Map<string, Link>();
  private numbered = new Map<InterfaceId, Link>();
  /** Interfaces that were found in the switch, and that are none of ours. */
  private strays: readonly Numbered[] = [];
  private readonly down = new Set<string>();

  get all(): Link[] {
    return [...this.named.values()];
  }

  byName(name: string): Link | undefined {
    return this.named.get(name);
  }

  byId(id: InterfaceId): Link | undefined {
    return this.numbered.get(id);
  }

  isUp(link: Link): boolean {
    return !link.shutdown && this.hasCarrier(link);
  }

  hasCarrier(link: Link): boolean {
    return !this.down.has(link.name);
  }

  /** Says whether that was news. */
  setCarrier(name: string, up: boolean): boolean {
    if (up) return this.down.delete(name);
    return !this.down.has(name) && Boolean(this.down.add(name));
  }

  /** The links that `config` asks for. An id stays with its name, or else with its port and VLAN. */
  plan(config: LinksConfig): Link[] {
    const links = Object.entries(config.interfaces).map(([name, settings]) => {
      // Two unnamed routers on one link must still differ.
      const router = config.name === UNNAMED ? settings.address[0]!.address : config.name;
      const { port, vlan, mtu, shutdown, mac = defaultMac(router, name) } = settings;
      const addresses = withLinkLocal(settings.address, mac);
      return { name, port, vlan, mac, mtu, shutdown, addresses };
    });
    const last = maxInterfaceId(config.switch?.target);
    return numbered(links, [...this.all, ...this.strays], BY_NAME, last);
  }

  /** The present links, with the ids that they were `found` to have in the switch. */
  planAsFound(config: LinksConfig, found: readonly Numbered[]): Link[] {
    const links = numbered(this.all, found, BY_MAC, maxInterfaceId(config.switch?.target));
    const ours = new Set(links.map(({ id }) => id));
    this.strays = found.filter(({ id }) => !ours.has(id));
    return links;
  }

  replace(links: readonly Link[]): void {
    this.named = new Map(links.map((link) => [link.name, link]));
    this.numbered = new Map(links.map((link) => [link.id, link]));
    this.strays = this.strays.filter(({ id }) => !this.numbered.has(id));
    for (const name of this.down) if (!this.named.has(name)) this.down.delete(name);
  }

  configure(config: LinksConfig): void {
    this.replace(this.plan(config));
  }
}
