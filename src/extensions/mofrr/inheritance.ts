import {
  type Flow,
  type FlowView,
  type InterfaceId,
  NO_INTERFACE,
  type NeighborView,
} from '../api';
import type { Datapath } from './datapath';
import type { Fuses } from './fuses';
import type { Protection } from './protection';
import { FLOW_TABLES, type FlowRow, SEEN, decodeRow } from './rows';
import type { Api } from './settings';
import type { Slot } from './slots';

/** A neighbour answers a new controller's Hello within Triggered_Hello_Delay, which is 5s. */
const GRACE_MS = 8000;
const POLL_MS = 1000;

/** A row that an earlier controller left for one flow. */
export interface Legacy {
  readonly flow: Flow;
  readonly row: FlowRow;
  readonly slot: Slot | undefined;
  /** Undefined where the row does not tell, because both sides were delivering. */
  readonly active: InterfaceId | undefined;
}

const nameOf = ({ source, group }: Flow): string => `${source ?? '*'} ${group}`;

/** Whether the row lets through what comes in by `id`, at least when nothing else does. */
export const admits = ({ row, active }: Legacy, id: InterfaceId): boolean =>
  row.action === 'mofrr_select' ? id === active : id === row.a || id === row.b;

/** Whether PIM, having a route and a neighbour for it, takes the flow from where the row does not. */
function isContradicted(legacy: Legacy, flow: FlowView): boolean {
  const { entry } = flow;
  const { path, root } = flow.onOwnTree ? flow : (flow.shared ?? flow);
  if (!entry || entry.oifs.isEmpty) return false;
  const sure = path?.neighbor !== undefined || root?.connected || root?.local;
  return !!sure && !admits(legacy, entry.iif);
}

/**
 * The rows that an earlier controller left. Each is untouched until its paths are relearnt, or
 * until the route says otherwise.
 */
export class Inheritance {
  private readonly legacies = new Map<string, Legacy>();
  private readonly reserved: (() => void)[] = [];
  private patient = true;

  constructor(
    private readonly api: Api,
    private readonly datapath: Datapath,
    refreshAll: () => void,
  ) {
    const { neighborFuses, routeFuses } = datapath;
    const [neighbors, routes] = [neighborFuses.inherited(), routeFuses.inherited()];
    for (const id of neighbors) this.reserve(neighborFuses, id);
    for (const id of routes) this.reserve(routeFuses, id);
    for (const table of FLOW_TABLES) {
      for (const found of api.pipeline.table(table).inherited) {
        const [flow, row] = decodeRow(table, found);
        let [slot, active]: [Slot?, InterfaceId?] = [];
        if (row.action === 'mofrr_select') {
          this.reserve(neighborFuses, row.neighbor_id);
          this.reserve(routeFuses, row.route_id);
          active = neighbors.has(row.neighbor_id) || routes.has(row.route_id) ? row.b : row.a;
        } else {
          slot = datapath.slots.claim(row);
          if (row.expected !== SEEN.both) active = row.expected === SEEN.onlyA ? row.a : row.b;
        }
        datapath.count(flow, 1);
        this.legacies.set(nameOf(flow), { flow, row, slot, active });
      }
    }
    if (this.legacies.size + this.reserved.length === 0) return;
    api.clock.after(GRACE_MS, () => {
      this.patient = false;
      refreshAll();
    });
    this.watchHold();
  }

  find(flow: Flow): Legacy | undefined {
    return this.legacies.size === 0 ? undefined : this.legacies.get(nameOf(flow));
  }

  /** Removes the flow's row if it stands in the way. */
  review(flow: FlowView): void {
    const legacy = this.find(flow);
    if (!legacy || !isContradicted(legacy, flow)) return;
    this.legacies.delete(nameOf(flow));
    this.datapath.discard(flow, legacy.slot);
    this.api.refresh(flow);
  }

  /** The neighbours on the side that was in use. */
  primaries(flow: FlowView, { active }: Legacy): NeighborView[] {
    return [...this.api.interfaces()].flatMap((link) =>
      link.family === flow.family && link.id === active ? [...link.neighbors.values()] : [],
    );
  }

  /** Gives the row to its flow, unless a neighbour that it needs may be yet to say Hello. */
  handOver(protection: Protection, legacy: Legacy): boolean {
    const { flow, primary, secondary } = protection;
    const { row, slot } = legacy;
    const known = [NO_INTERFACE, primary?.interface.id, secondary?.interface.id];
    const missing = [row.a, row.b].filter((id) => !known.includes(id));
    const up = missing.length === 0 ? [] : [...this.api.interfaces()].map(({ id }) => id);
    const activeIsDown = missing.some((id) => id === legacy.active && !up.includes(id));
    if (this.patient && !activeIsDown && missing.some((id) => up.includes(id))) return false;
    this.legacies.delete(nameOf(flow));
    this.datapath.adopt(protection, row, slot);
    return true;
  }

  private reserve({ ids }: Fuses, id: number): void {
    if (ids.claim(id)) this.reserved.push(() => ids.release(id));
  }

  /** What no flow has taken by the end of the restart hold is removed from the switch. */
  private watchHold(): void {
    const { api, datapath } = this;
    if (FLOW_TABLES.some((table) => api.pipeline.table(table).inherited.length > 0))
      return void api.clock.after(POLL_MS, () => this.watchHold());
    const left = [...this.legacies.values()];
    this.legacies.clear();
    for (const { flow } of left) {
      const live = api.flow(flow);
      if (live) api.refresh(live);
    }
    api.pipeline.whenWritten(() => {
      for (const free of this.reserved.splice(0)) free();
      for (const { flow, slot } of left) {
        datapath.count(flow, -1);
        if (slot) datapath.retire(slot);
      }
      datapath.offerRoom();
    });
  }
}
