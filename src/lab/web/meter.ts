import type { Address } from '../../core/address';
import type { Arrival } from '../host/host';
import { type Gap, MAX_GAPS, type Rate, type Receiver } from '../../web/browser/model';
import { type Cursor, Track } from '../../web/track';

export const MAX_RATES = 2400;

/** The rate and the gaps of one group at one host. */
export class ReceiverMeter {
  readonly rates: Track<Rate>;
  private readonly gaps: Track<Gap>;
  private readonly sources = new Map<Address, { seq: number; timeMs: number }>();
  private packets = 0;
  private duplicates = 0;
  private sinceMs = 0;

  constructor(
    private readonly host: string,
    private readonly group: Address,
    /** The rate is counted over at least this long. */
    private readonly windowMs: number,
    cursor: Cursor,
  ) {
    this.rates = new Track(MAX_RATES, cursor);
    this.gaps = new Track(MAX_GAPS, cursor);
  }

  add({ source, seq, timeMs, duplicate }: Arrival): void {
    if (duplicate) return void this.duplicates++;
    this.packets++;
    const last = this.sources.get(source) ?? { seq, timeMs };
    if (seq > last.seq + 1) {
      this.gaps.add({ t: last.timeMs, ms: timeMs - last.timeMs, lost: seq - last.seq - 1 });
    }
    this.sources.set(source, { seq: Math.max(seq, last.seq), timeMs });
  }

  sample(nowMs: number): void {
    const { sinceMs, packets, duplicates } = this;
    if (nowMs - sinceMs < this.windowMs) return;
    const pps = Math.round((10_000 * packets) / (nowMs - sinceMs)) / 10;
    this.rates.set({ t: sinceMs, pps, duplicates });
    [this.sinceMs, this.packets] = [nowMs, 0];
  }

  after(cursor: number): Receiver {
    const { host, group } = this;
    return { host, group, rates: this.rates.after(cursor), gaps: this.gaps.after(cursor) };
  }
}
