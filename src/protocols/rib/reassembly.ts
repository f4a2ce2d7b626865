import type { Timer } from '../../core/clock';
import type { Environment } from '../../core/environment';
import type { InterfaceId } from '../../core/interface';
import { joinFragments } from '../../wire/fragment';
import { type IpPacket, decodeIp } from '../../wire/ip';
import { isScoped } from './links';

const TIMEOUT_MS = 15_000;
/** The largest packet, through the smallest MTU that IPv4 hosts must accept. */
const MAX_FRAGMENTS = 128;

interface Partial {
  readonly timer: Timer;
  readonly pieces: IpPacket[];
  bytes: number;
  /** Known once the last fragment is here. */
  size?: number;
}

const startOf = (piece: IpPacket): number => piece.fragment!.offset;
const endOf = (piece: IpPacket): number => startOf(piece) + piece.payload.length;

/** Puts together the fragments of packets sent to us, such as other routers' large Registers. */
export class Reassembly {
  private readonly partials = new Map<string, Partial>();

  constructor(
    private readonly env: Environment,
    private readonly limit: () => number,
  ) {}

  get size(): number {
    return this.partials.size;
  }

  /** The whole packet, once `piece` completes it. Throws a WireError if that is no valid packet. */
  add(id: InterfaceId, piece: IpPacket): IpPacket | undefined {
    const { source, destination, protocol, fragment } = piece;
    if (this.limit() === 0) return void this.env.drop('reassembly', 'limit');
    const scope = isScoped(source) ? id : 0;
    const key = [scope, source, destination, piece.family === 4 && protocol, fragment!.id].join();
    const partial = this.partials.get(key) ?? this.open(key);
    const { pieces } = partial;
    const [start, end] = [startOf(piece), endOf(piece)];
    const clash = pieces.find((other) => startOf(other) < end && start < endOf(other));
    if (clash && startOf(clash) === start && endOf(clash) === end) {
      return void this.env.drop('reassembly', 'duplicate');
    }
    const size = fragment!.more ? partial.size : end;
    const reach = Math.max(end, partial.size ?? 0, ...pieces.map(endOf));
    const misfit = size !== undefined && (reach > size || size !== (partial.size ?? size));
    // RFC 5722: an overlap ends the whole packet.
    if (clash || misfit || start === end) return void this.close(key, 'overlap');
    if (pieces.length === MAX_FRAGMENTS) return void this.close(key, 'too-many-fragments');
    // A copy, as a view would hold on to whatever buffer the frame came in.
    pieces.push(decodeIp(new Uint8Array(piece.bytes)));
    partial.size = size;
    partial.bytes += end - start;
    if (partial.bytes !== size) return undefined;
    this.close(key);
    pieces.sort((a, b) => startOf(a) - startOf(b));
    return joinFragments(
      pieces[0]!,
      pieces.map(({ payload }) => payload),
    );
  }

  /** The oldest makes way: it is the least likely ever to be finished. */
  private open(key: string): Partial {
    for (const oldest of this.partials.keys()) {
      if (this.partials.size < this.limit()) break;
      this.close(oldest, 'limit');
    }
    const timer = this.env.clock.after(TIMEOUT_MS, () => this.close(key, 'timeout'));
    const partial: Partial = { timer, pieces: [], bytes: 0 };
    this.partials.set(key, partial);
    return partial;
  }

  private close(key: string, reason?: string): void {
    this.partials.get(key)!.timer.stop();
    this.partials.delete(key);
    if (reason) this.env.drop('reassembly', reason);
  }
}
