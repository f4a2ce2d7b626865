import type { ProtocolEvent } from '../core/environment';
import type { Datagram, InterfaceId } from '../core/interface';
import type { Flow } from '../forwarding/entry';
import type { TooBigReport } from '../pipeline/types';
import type { Tree } from '../protocols/pim/state/tree';
import type { IpPacket } from '../wire/ip';

/** Sees a router at work. It must change nothing, and keep no packet past `end`. */
export interface Tap {
  /** What comes until `end` is caused by one frame from the switch, or one report of `flow`. */
  begin(id: InterfaceId, flow: Flow | undefined): void;
  end(): void;
  received(interfaceName: string, packet: IpPacket): void;
  sent(interfaceName: string, datagram: Datagram): void;
  dropped(protocol: string, reason: string): void;
  tooBig(report: TooBigReport): void;
  /** The tree has been derived again, and may be unchanged. */
  derived(tree: Tree): void;
  event(event: ProtocolEvent): void;
}

/** The taps on one router. Call them as `active?.…`, so that with none nothing is evaluated. */
export class Taps {
  active: Tap | undefined;
  private readonly all = new Set<Partial<Tap>>();

  constructor(private readonly onError: (error: unknown) => void) {}

  /** Returns the function that removes it. */
  add(tap: Partial<Tap>): () => void {
    this.all.add(tap);
    this.active ??= {
      begin: (id, flow) => this.tell((each) => each.begin?.(id, flow)),
      end: () => this.tell((each) => each.end?.()),
      received: (name, packet) => this.tell((each) => each.received?.(name, packet)),
      sent: (name, datagram) => this.tell((each) => each.sent?.(name, datagram)),
      dropped: (protocol, reason) => this.tell((each) => each.dropped?.(protocol, reason)),
      tooBig: (report) => this.tell((each) => each.tooBig?.(report)),
      derived: (tree) => this.tell((each) => each.derived?.(tree)),
      event: (event) => this.tell((each) => each.event?.(event)),
    };
    return () => {
      this.all.delete(tap);
      if (this.all.size === 0) this.active = undefined;
    };
  }

  /** A tap's fault must not cut short the work that it was watching. */
  private tell(call: (tap: Partial<Tap>) => void): void {
    for (const tap of this.all) {
      try {
        call(tap);
      } catch (error) {
        this.onError(error);
      }
    }
  }
}
