import type { Clock } from '../core/clock';
import type {
  CloneSession,
  CounterEntry,
  MeterEntry,
  MulticastGroup,
  Replica,
  TableEntry,
} from './entities';
import * as p4 from './generated/p4runtime';
import type { ArrayInfo, P4Info } from './p4info';
import { type Init, itemsOf } from './protobuf';
import { decodeTableEntry } from './table-entry';
import { cell } from './update';
import { toBigInt } from './values';
import { WireBuffer } from './wire-buffer';

export interface TableQuery {
  /** Also read each entry's direct counter, if the table has one. */
  readonly counters?: boolean;
}

/** One index of a counter or meter, or several. */
export type Cells = number | readonly number[];

/** A query with no index reads every cell. */
const indexes = (at: Cells | undefined, array: ArrayInfo): (p4.Index | undefined)[] =>
  at === undefined ? [undefined] : [at].flat().map((index) => cell(index, array));

/** The entities of a ReadRequest, which may be encoded already. */
type Query = Init<p4.Entity>[] | Uint8Array;

export const readRequest = (deviceId: p4.ReadRequest['deviceId'], query: Query): Uint8Array =>
  Array.isArray(query)
    ? p4.ReadRequest.encode({ deviceId, entities: query })
    : Buffer.concat([p4.ReadRequest.encode({ deviceId }), query]);

const FIELD = { entities: 2, counterEntry: 7, counterId: 1, index: 2, value: 1 } as const;
const wire = new WireBuffer();

function cellQuery(counter: ArrayInfo, at: readonly number[]): Uint8Array {
  wire.length = 0;
  for (const index of at) {
    const entity = wire.open(FIELD.entities);
    const entry = wire.open(FIELD.counterEntry);
    wire.number(FIELD.counterId, counter.id);
    const inner = wire.open(FIELD.index);
    wire.number(FIELD.value, cell(index, counter).index);
    wire.close(inner);
    wire.close(entry);
    wire.close(entity);
  }
  return wire.take();
}

const decodeReplica = ({ egressPort, port, instance }: p4.Replica): Replica => ({
  port: port ? Number(toBigInt(port)) : (egressPort ?? 0),
  instance,
});

/** The read calls. They need no arbitration, and reject with an `RpcError`. */
export class Reader {
  constructor(
    private readonly clock: Clock,
    private readonly program: () => P4Info,
    private readonly request: (query: Query) => Promise<Uint8Array[]>,
  ) {}

  async scanTable(
    name: string,
    query: TableQuery,
    visit: (entry: TableEntry) => void,
  ): Promise<void> {
    const p4info = this.program();
    const table = p4info.tables.get(name);
    const counterData = query.counters && table.hasCounter ? {} : undefined;
    await this.scan([{ tableEntry: { tableId: table.id, counterData } }], ({ tableEntry }) => {
      if (tableEntry) visit(decodeTableEntry(p4info, tableEntry));
    });
  }

  multicastGroups(): Promise<MulticastGroup[]> {
    return this.collect(
      [{ packetReplicationEngineEntry: { multicastGroupEntry: {} } }],
      (entity) => {
        const group = entity.packetReplicationEngineEntry?.multicastGroupEntry;
        return (
          group && {
            multicastGroup: group.multicastGroupId,
            replicas: group.replicas.map(decodeReplica),
          }
        );
      },
    );
  }

  cloneSessions(): Promise<CloneSession[]> {
    return this.collect([{ packetReplicationEngineEntry: { cloneSessionEntry: {} } }], (entity) => {
      const session = entity.packetReplicationEngineEntry?.cloneSessionEntry;
      if (!session) return undefined;
      return {
        cloneSession: session.sessionId,
        replicas: session.replicas.map(decodeReplica),
        classOfService: session.classOfService,
        truncateTo: session.packetLengthBytes,
      };
    });
  }

  async counter(counter: string, at?: Cells): Promise<CounterEntry[]> {
    const info = this.program().counters.get(counter);
    const pick = ({ counterEntry }: p4.Entity): CounterEntry | undefined => {
      if (!counterEntry) return undefined;
      const { packetCount: packets = 0, byteCount: bytes = 0 } = counterEntry.data ?? {};
      return { counter, index: counterEntry.index?.index ?? 0, packets, bytes };
    };
    if (at === undefined) return this.collect([{ counterEntry: { counterId: info.id } }], pick);
    // Cells are polled, so this is a hot path. The answer is no longer than the question.
    const query = cellQuery(info, typeof at === 'number' ? [at] : at);
    const cells: CounterEntry[] = [];
    for (const response of query.length ? await this.request(query) : []) {
      for (const entity of p4.ReadResponse.decode(response).entities) {
        const found = pick(entity);
        if (found) cells.push(found);
      }
    }
    return cells;
  }

  async meter(meter: string, at?: Cells): Promise<MeterEntry[]> {
    const info = this.program().meters.get(meter);
    const query = indexes(at, info).map((index) => ({ meterEntry: { meterId: info.id, index } }));
    return this.collect(query, ({ meterEntry }) => {
      if (!meterEntry) return undefined;
      const index = meterEntry.index?.index ?? 0;
      if (!meterEntry.config) return { meter, index };
      const { cir, cburst, pir, pburst } = meterEntry.config;
      return { meter, index, rates: { cir, cburst, pir, pburst } };
    });
  }

  private async collect<T>(
    query: Init<p4.Entity>[],
    pick: (entity: p4.Entity) => T | undefined,
  ): Promise<T[]> {
    const items: T[] = [];
    await this.scan(query, (entity) => {
      const item = pick(entity);
      if (item) items.push(item);
    });
    return items;
  }

  /** BMv2 answers in one message however large, so it is decoded in slices of time. */
  private async scan(query: Init<p4.Entity>[], visit: (entity: p4.Entity) => void): Promise<void> {
    const responses = query.length ? await this.request(query) : [];
    let spent = this.clock.timeSlice();
    for (const response of responses) {
      for (const bytes of itemsOf(response)) {
        visit(p4.Entity.decode(bytes));
        if (!spent()) continue;
        await this.clock.sleep(0);
        spent = this.clock.timeSlice();
      }
    }
  }
}
