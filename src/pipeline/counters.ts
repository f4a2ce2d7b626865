import type { Flow, FlowCounters } from '../forwarding/entry';
import type { P4RuntimeClient } from '../p4runtime/client';
import type { Counts } from '../p4runtime/entities';
import type { CounterName } from './entries';
import { type FlowRow, NO_SLOT } from './flow-store';
import type { FlowTables } from './flows';
import { CLASS, DROP } from './generated/names';
import type { FlowDetail } from './types';

/** BMv2 holds writes back during a Read, so each is kept short. */
const FLOWS_IN_A_READ = 500;

const ZERO: Counts = { packets: 0, bytes: 0 };

const kebab = (name: string): string => name.toLowerCase().replaceAll('_', '-');

const isCounted = (row: FlowRow | undefined): row is FlowRow =>
  row?.installed !== undefined && row.slot !== NO_SLOT;

export class Counters {
  constructor(
    private readonly client: P4RuntimeClient,
    private readonly flows: FlowTables,
  ) {}

  /** Leaves out the flows that are not installed, and stops at a Read that fails. */
  async readFlows(flows: readonly Flow[]): Promise<FlowCounters[]> {
    const counters: FlowCounters[] = [];
    try {
      for (let start = 0; start < flows.length; start += FLOWS_IN_A_READ) {
        const part = flows.slice(start, start + FLOWS_IN_A_READ);
        await this.read(
          part,
          ['flow_accepted', 'flow_wrong_interface'],
          ({ source, group }, [accepted, wrong]) => {
            const { packets, bytes } = accepted!;
            counters.push({ source, group, packets, bytes, wrongInterface: wrong!.packets });
          },
        );
      }
    } catch {
      // The connection's own events report the trouble.
    }
    return counters;
  }

  async readFlow(flow: Flow): Promise<FlowDetail | undefined> {
    let detail: FlowDetail | undefined;
    await this.read(
      [flow],
      ['flow_accepted', 'flow_wrong_interface', 'flow_ttl_expired'],
      (_, [accepted, wrong, expired]) => {
        const { packets, bytes } = accepted!;
        detail = { packets, bytes, wrongInterface: wrong!.packets, ttlExpired: expired!.packets };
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

  private async read(
    flows: readonly Flow[],
    counters: readonly CounterName[],
    visit: (flow: Flow, counts: Counts[]) => void,
  ): Promise<void> {
    const counted = flows.flatMap((flow) => {
      const row = this.flows.row(flow);
      return isCounted(row) ? [{ flow, row, slot: row.slot }] : [];
    });
    if (!counted.length) return;
    const slots = counted.map(({ slot }) => slot);
    const results = await Promise.all(counters.map((counter) => this.cells(counter, slots)));
    for (const { flow, row, slot } of counted) {
      if (row.slot === slot)
        visit(
          flow,
          results.map((cells) => cells.get(slot) ?? ZERO),
        );
    }
  }

  private async cells(
    counter: CounterName,
    indexes: readonly number[],
  ): Promise<Map<number, Counts>> {
    const cells = await this.client.readCounter(counter, indexes);
    return new Map(cells.map((cell) => [cell.index, cell]));
  }
}
