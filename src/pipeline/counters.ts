import type { Clock, Timer } from '../core/clock';
import type { Flow, FlowCounters, FlowTraffic } from '../forwarding/entry';
import type { P4RuntimeClient } from '../p4runtime/client';
import type { Counts } from '../p4runtime/entities';
import type { CounterName } from './entries';
import { type FlowRow, NO_SLOT, countsLegs, legCells } from './flow-store';
import type { FlowTables } from './flows';
import { CLASS, DROP } from './generated/names';
import type { FlowDetail } from './types';

/** BMv2 holds writes back during a Read, so each is kept short. */
const FLOWS_IN_A_READ = 500;
/** The wait between the Reads of a sweep, and between sweeps. */
const SWEEP_STEP_MS = 1000;
const SWEEP_REST_MS = 10_000;

const ZERO: Counts = { packets: 0, bytes: 0 };

const kebab = (name: string): string => name.toLowerCase().replaceAll('_', '-');

const isCounted = (row: FlowRow | undefined): row is FlowRow =>
  row?.installed !== undefined && row.slot !== NO_SLOT;

/** Every reading of a flow, whoever asked for it, narrows down when its last packet came. */
function note(row: FlowRow, packets: number, at: number): void {
  if (at < (row.readAt ?? at)) return;
  if (packets !== row.packets && packets > 0) row.lastPacketAt = row.readAt;
  row.packets = packets;
  row.readAt = at;
}

/** The connection's own events report the trouble. */
const ignore = (): void => {};

export class Counters {
  private readonly sweeper: Timer;
  private unswept: Iterator<FlowRow, undefined> | undefined;
  private sweeping = false;

  constructor(
    private readonly clock: Clock,
    private readonly client: P4RuntimeClient,
    private readonly flows: FlowTables,
  ) {
    this.sweeper = clock.timer(() => this.sweep(this.unswept ?? flows.rows()));
    client.on('primary', () => this.sweeper.start(SWEEP_REST_MS));
    client.on('closed', () => this.sweeper.stop());
  }

  /** Leaves out the flows that are not installed, and stops at a Read that fails. */
  async readFlows(flows: readonly Flow[]): Promise<FlowCounters[]> {
    const counters: FlowCounters[] = [];
    await this.read(flows, ['flow_accepted', 'flow_wrong_interface'], (i, [accepted, wrong]) => {
      const { source, group } = flows[i]!;
      const { packets, bytes } = accepted!;
      counters.push({ source, group, packets, bytes, wrongInterface: wrong!.packets });
    }).catch(ignore);
    return counters;
  }

  /** An answer for each flow, in order: undefined if it is not installed or could not be read. */
  async readTraffic(flows: readonly Flow[], legs = false): Promise<(FlowTraffic | undefined)[]> {
    const traffic = flows.map((): FlowTraffic | undefined => undefined);
    if (!this.client.isPrimary) return traffic;
    const more = legs ? this.legCounters : [];
    await this.read(flows, ['flow_accepted', ...more], (i, [accepted, primary, secondary], row) => {
      traffic[i] = {
        at: row.readAt!,
        since: row.since!,
        lastPacketAt: row.lastPacketAt,
        packets: accepted!.packets,
        bytes: accepted!.bytes,
        legs: primary && { primary: primary.packets, secondary: secondary!.packets },
      };
    }).catch(ignore);
    return traffic;
  }

  async readFlow(flow: Flow): Promise<FlowDetail | undefined> {
    let detail: FlowDetail | undefined;
    await this.read(
      [flow],
      ['flow_accepted', 'flow_wrong_interface', 'flow_ttl_expired', ...this.legCounters],
      (_, [accepted, wrong, expired, , secondary]) => {
        const { packets, bytes } = accepted!;
        detail = { packets, bytes, wrongInterface: wrong!.packets, ttlExpired: expired!.packets };
        if (secondary?.packets) detail = { ...detail, secondary: secondary.packets };
      },
    );
    return detail;
  }

  /** Packets by reason, for the reasons that have any. */
  async readDrops(): Promise<Record<string, number>> {
    const sources = [
      ['ingress_drops', DROP, ''],
      ['egress_drops', DROP, ''],
      ['punts_refused', CLASS, 'punt-limit-'],
    ] as const;
    const drops: Record<string, number> = {};
    for (const [counter, reasons, prefix] of sources) {
      const cells = await this.cells(counter, Object.values(reasons));
      for (const [name, index] of Object.entries(reasons)) {
        const { packets } = cells.get(index) ?? ZERO;
        const key = prefix + kebab(name);
        if (packets) drops[key] = (drops[key] ?? 0) + packets;
      }
    }
    return drops;
  }

  private get legCounters(): CounterName[] {
    return this.client.isPrimary && countsLegs(this.client.p4info) ? ['flow_legs'] : [];
  }

  /** `counters` begins with `flow_accepted`, and `flow_legs` gives two counts. `index` is into `flows`. */
  private async read(
    flows: readonly Flow[],
    counters: readonly CounterName[],
    visit: (index: number, counts: Counts[], row: FlowRow) => void,
  ): Promise<void> {
    for (let start = 0; start < flows.length; start += FLOWS_IN_A_READ) {
      const counted: { index: number; row: FlowRow; slot: number }[] = [];
      flows.slice(start, start + FLOWS_IN_A_READ).forEach((flow, offset) => {
        const row = this.flows.row(flow);
        if (isCounted(row)) counted.push({ index: start + offset, row, slot: row.slot });
      });
      if (!counted.length) continue;
      const slots = counted.map(({ slot }) => slot);
      const askedAt = Math.floor(this.clock.now());
      const results = await Promise.all(
        counters.map((counter) =>
          this.cells(counter, counter === 'flow_legs' ? slots.flatMap(legCells) : slots),
        ),
      );
      for (const { index, row, slot } of counted) {
        if (row.slot !== slot) continue;
        const counts: Counts[] = [];
        results.forEach((cells, i) => {
          if (counters[i] !== 'flow_legs') counts.push(cells.get(slot) ?? ZERO);
          else for (const cell of legCells(slot)) counts.push(cells.get(cell) ?? ZERO);
        });
        note(row, counts[0]!.packets, askedAt);
        visit(index, counts, row);
      }
    }
  }

  /** Reads the flows that nobody else does, a few at a time, so that each has a last packet. */
  private sweep(rest: Iterator<FlowRow, undefined>): void {
    const stale = this.clock.now() - SWEEP_REST_MS / 2;
    const part: Flow[] = [];
    for (let row; part.length < FLOWS_IN_A_READ && (row = rest.next().value);)
      if (isCounted(row) && (row.readAt ?? stale) <= stale) part.push(row.installed!);
    if (part.length > 0 && this.client.isPrimary && !this.sweeping) {
      this.sweeping = true;
      void this.readTraffic(part).then(() => (this.sweeping = false));
    }
    this.unswept = part.length === FLOWS_IN_A_READ ? rest : undefined;
    this.sweeper.start(this.unswept ? SWEEP_STEP_MS : SWEEP_REST_MS);
  }

  private async cells(
    counter: CounterName,
    indexes: readonly number[],
  ): Promise<Map<number, Counts>> {
    const cells = await this.client.readCounter(counter, indexes);
    return new Map(cells.map((cell) => [cell.index, cell]));
  }
}
