import { type Address, FAMILIES, familyOf, unspecified } from '../core/address';
import { type InterfaceId, type Mac, NO_INTERFACE } from '../core/interface';
import { type Prefix, covers } from '../core/prefix';
import type { CloneSession, TableEntry } from '../p4runtime/entities';
import { EntityStore, Holding, type StoreContext } from './entity-store';
import { type TableName, prefixMatch, tableEntry } from './entries';
import { CPU_SESSION } from './generated/names';
import type { PuntMeters } from './meters';
import type { SwitchInterface } from './types';

const TABLES: readonly TableName[] = [
  'cpu_ports',
  'output_interfaces',
  'output_ports',
  'interface_macs',
  'input_interfaces',
  'local_addresses_v4',
  'local_addresses_v6',
  'register_filter_v4',
  'register_filter_v6',
  'rp_addresses_v4',
  'rp_addresses_v6',
];

/** An address passes if it is in no `deny` prefix and, where `allow` is given, in one of those. */
export interface RegisterFilter {
  readonly allow?: readonly Prefix[] | undefined;
  readonly deny?: readonly Prefix[] | undefined;
}

/** One that was read from the switch is a number. */
const toMac = (value: unknown): Mac =>
  typeof value === 'string'
    ? value
    : Number(value).toString(16).padStart(12, '0').match(/../g)!.join(':');

const portEntry = (oif: InterfaceId, port: number): TableEntry =>
  tableEntry('output_ports', { oif }, 'set_port', { port });

/** The small tables that say who we are: the CPU port, interfaces and addresses. */
export class BaseTables {
  readonly tables: ReadonlyMap<string, EntityStore>;
  readonly sessions: EntityStore<CloneSession>;
  private readonly interfaces = new Map<InterfaceId, { link: SwitchInterface; holding: Holding }>();
  private readonly local = this.holding();
  private readonly rps = this.holding();
  private readonly filter = this.holding();

  constructor(
    context: StoreContext,
    private readonly meters: PuntMeters,
    readonly cpuPort: number,
  ) {
    this.tables = new Map(TABLES.map((name) => [name, new EntityStore(context, name)]));
    this.holding().replace([tableEntry('cpu_ports', { port: cpuPort }, 'from_cpu', {})]);
    this.sessions = new EntityStore<CloneSession>(context, 'clone_sessions', 1);
    this.sessions.put({ cloneSession: CPU_SESSION, replicas: [{ port: cpuPort }] });
  }

  interface(id: InterfaceId): SwitchInterface | undefined {
    return this.interfaces.get(id)?.link;
  }

  /** In a restart this knows inherited interfaces too. */
  portOf(id: InterfaceId): number | undefined {
    const ports = this.tables.get('output_ports')!;
    return ports.get(ports.keyOf(portEntry(id, 0)))?.params!.port as number | undefined;
  }

  /** The interfaces that the switch holds, whoever wrote them. */
  installedInterfaces(): SwitchInterface[] {
    const rows = (table: TableName): TableEntry[] => this.tables.get(table)!.installedValues();
    const ports = new Map(
      rows('output_ports').map(({ match, params }) => [Number(match!.oif), Number(params!.port)]),
    );
    return rows('output_interfaces').flatMap(({ match, params }) => {
      const id = Number(match!.oif);
      const port = ports.get(id);
      if (id === NO_INTERFACE || port === undefined) return [];
      const vlan = Number(params!.vlan) || undefined;
      return [{ id, port, vlan, mac: toMac(params!.mac), mtu: Number(params!.mtu) }];
    });
  }

  /** In a restart, what arrives where an interface used to be is no longer taken for its own. */
  disownMoved(): void {
    const inputs = this.tables.get('input_interfaces')!;
    for (const entry of inputs.inheritedValues())
      if (this.interfaces.has(Number(entry.params!.iif))) inputs.disown(inputs.keyOf(entry));
  }

  setInterface(link: SwitchInterface): void {
    const { id, port, vlan = 0, mac, mtu } = link;
    const holding = this.interfaces.get(id)?.holding ?? this.holding();
    this.interfaces.set(id, { link, holding });
    this.meters.add(id);
    holding.replace([
      tableEntry('input_interfaces', { port, vlan }, 'set_input', { iif: id }),
      tableEntry('interface_macs', { iif: id, mac }, 'our_mac', {}),
      tableEntry('output_interfaces', { oif: id }, 'set_output', { mac, vlan, mtu }),
      portEntry(id, port),
    ]);
  }

  deleteInterface(id: InterfaceId): void {
    this.interfaces.get(id)?.holding.replace([]);
    this.interfaces.delete(id);
    this.meters.remove(id);
  }

  setLocalAddresses(addresses: readonly Address[]): void {
    this.local.replace(
      addresses.map((address) =>
        tableEntry(`local_addresses_v${familyOf(address)}`, { address }, 'local_address', {}),
      ),
    );
  }

  setRpAddresses(addresses: readonly Address[]): void {
    this.rps.replace(
      addresses.map((address) =>
        tableEntry(`rp_addresses_v${familyOf(address)}`, { address }, 'rp_address', {}),
      ),
    );
  }

  setRegisterFilter({ allow, deny = [] }: RegisterFilter = {}): void {
    const rule = (prefix: Prefix, denied: number): TableEntry =>
      tableEntry(
        `register_filter_v${familyOf(prefix.address)}`,
        { prefix: prefixMatch(prefix) },
        'filter_register',
        { deny: denied },
      );
    const everything = FAMILIES.map((family) => ({ address: unspecified(family), length: 0 }));
    // The table takes the longest match, but a denial wins whatever its length.
    const allowed = allow?.filter((prefix) => !deny.some((denied) => covers(denied, prefix)));
    this.filter.replace([
      ...(allowed ? everything : []).map((prefix) => rule(prefix, 1)),
      ...(allowed ?? []).map((prefix) => rule(prefix, 0)),
      ...deny.map((prefix) => rule(prefix, 1)),
    ]);
  }

  private holding(): Holding {
    return new Holding(({ table }) => this.tables.get(table)!);
  }
}
