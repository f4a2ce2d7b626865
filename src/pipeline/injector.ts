import { familyOf, isRoutableGroup } from '../core/address';
import type { Environment } from '../core/environment';
import type { InterfaceId } from '../core/interface';
import type { Flow } from '../forwarding/entry';
import { framed, summarize } from './frames';
import type { SwitchTables } from './tables';

const MAX_WAITING = 16_384;

interface Injection extends Flow {
  go(): void;
}

/**
 * Holds injected packets until the entries that they can match are in the switch. Other flows'
 * changes cannot affect a packet, so it does not wait for those.
 */
export class Injector {
  private waiting: Injection[] = [];

  constructor(
    private readonly env: Environment,
    private readonly tables: SwitchTables,
    private readonly send: (iif: InterfaceId, frame: Uint8Array) => void,
  ) {}

  add(iif: InterfaceId, bytes: Uint8Array): void {
    const ip = summarize(bytes);
    if (!ip || !isRoutableGroup(ip.destination)) return this.env.drop('switch', 'bad-injection');
    const frame = framed(ip.packet);
    this.hold({ source: ip.source, group: ip.destination }, () => this.send(iif, frame));
  }

  /** Calls `go` when a packet of the flow could be sent. */
  hold({ source, group }: Flow, go: () => void): void {
    if (this.waiting.length >= MAX_WAITING) return this.env.drop('switch', 'injection-limit');
    this.waiting.push({ source, group, go });
  }

  /** Sends what can go. With the reconciler `idle`, nothing is worth waiting for. */
  release(idle: boolean): void {
    if (!this.waiting.length) return;
    const { essential, tunnels } = this.tables;
    if (!idle && ![...essential, tunnels.store].every((store) => store.isIdle)) return;
    this.waiting = this.waiting.filter((injection) => {
      if (!idle && !this.isInPlace(injection)) return true;
      injection.go();
      return false;
    });
  }

  clear(): void {
    this.waiting = [];
  }

  private isInPlace({ source, group }: Injection): boolean {
    const { flows } = this.tables;
    const rows = [flows.row({ source, group }), flows.row({ source: undefined, group })];
    return (
      flows.ranges[familyOf(group)].isInPlace &&
      rows.every(
        (row) => !row || (row.state === 'settled' && row.group?.replicas.isSettled !== false),
      )
    );
  }
}
