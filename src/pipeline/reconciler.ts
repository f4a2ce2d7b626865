import type { Timer } from '../core/clock';
import type { Environment } from '../core/environment';
import type { Update } from '../p4runtime/entities';
import { Code, type Outcome, codeName } from '../p4runtime/status';
import { type Batch, type Row, type Store, type StoreHost, TABLE_FULL, type Write } from './store';
import type { TargetProfile } from './targets';

const FIRST_RETRY_MS = 200;
const LAST_RETRY_MS = 10_000;

export interface ReconcilerLink {
  stores(): readonly Store[];
  /** Must not keep the array. */
  write(updates: readonly Update[]): Promise<Outcome[]>;
  /** Before rows are compared. */
  derive(): void;
  /** After they have been, whether or not anything was written. */
  progressed(): void;
  /** The switch does not hold what we thought, and no write is on its way. */
  reread(): void;
}

/** Writes the rows that differ, in batches, and retries those that the switch refuses. */
export class Reconciler implements StoreHost {
  updates = 0;
  refusedUpdates = 0;
  private readonly pumpTimer: Timer;
  private readonly retryTimer: Timer;
  private retryMs = FIRST_RETRY_MS;
  private urgent: Row[] = [];
  /** The batches on their way. Undefined while paused, and replaced so that late answers are ignored. */
  private inFlight: Set<readonly Write[]> | undefined;
  private mistaken = false;
  /** Waiting for the writes on their way, in order to read the switch again. */
  private draining = false;

  constructor(
    private readonly env: Environment,
    private readonly profile: TargetProfile,
    private readonly link: ReconcilerLink,
  ) {
    this.pumpTimer = env.clock.timer(() => this.pump());
    this.retryTimer = env.clock.timer(() => this.retry());
  }

  get isRunning(): boolean {
    return this.inFlight !== undefined;
  }

  /** Nothing more will be written until something changes or is retried. */
  get isIdle(): boolean {
    return this.inFlight?.size === 0 && !this.pumpTimer.running;
  }

  /** Call only with a true picture of the switch. */
  resume(): void {
    this.inFlight = new Set();
    this.mistaken = this.draining = false;
    this.wake();
  }

  pause(): void {
    this.inFlight = undefined;
    this.urgent = [];
    this.pumpTimer.stop();
    this.retryTimer.stop();
  }

  wake(): void {
    if (this.inFlight && !this.pumpTimer.running) this.pumpTimer.start(0);
  }

  /** Has a queued row written ahead of all others, however many batches are on their way. */
  hurry(row: Row): void {
    if (!this.inFlight) return;
    this.urgent.push(row);
    // Overdue, so that it also goes ahead of deriving the flows that the same event touched.
    this.pumpTimer.startAt(0);
  }

  stalled(store: Store, reason: string, news: boolean): void {
    this.env.drop('switch', reason === TABLE_FULL ? 'table-full' : 'write-refused');
    if (!news) return;
    const message = `The switch cannot take a change to ${store.name}: ${reason}. It will be retried`;
    this.env.emit({ type: 'switch-refused', message });
  }

  private pump(): void {
    const { inFlight } = this;
    if (!inFlight) return;
    if (this.draining) return inFlight.size ? undefined : this.link.reread();
    this.link.derive();
    const first: Batch = { updates: [], writes: [] };
    for (const row of this.urgent.splice(0)) row.store.collect(row, first);
    this.send(first, inFlight);

    const spent = this.env.clock.timeSlice();
    const stores = this.link.stores();
    for (let batches = 0; inFlight.size < this.profile.window; batches++) {
      if (!stores.some((store) => store.hasQueued)) break;
      if (batches > 0 && spent()) {
        this.wake();
        break;
      }
      this.send(this.fill(stores, spent), inFlight);
    }
    if (this.mistaken || stores.some((store) => store.hasWaiting)) {
      this.retryTimer.lowerTo(this.retryMs);
    } else if (this.isIdle) {
      this.retryMs = FIRST_RETRY_MS;
    }
    this.link.progressed();
  }

  private fill(stores: readonly Store[], spent: () => boolean): Batch {
    const batch: Batch = { updates: [], writes: [] };
    let compared = 0;
    for (const store of stores) {
      while (store.hasQueued) {
        if (batch.updates.length >= this.profile.batchSize) return batch;
        if (++compared % 256 === 0 && spent()) return batch;
        store.collectNext(batch);
      }
    }
    return batch;
  }

  private send({ updates, writes }: Batch, inFlight: Set<readonly Write[]>): void {
    if (!updates.length) return;
    inFlight.add(writes);
    this.updates += updates.length;
    void this.link.write(updates).then((outcomes) => {
      if (this.inFlight !== inFlight) return;
      inFlight.delete(writes);
      for (const write of writes)
        write.row.store.complete(write, this.errorIn(outcomes[write.index]!));
      this.wake();
    });
    // The link has copied them. Left here, they would survive the next minor collection.
    updates.length = 0;
  }

  private errorIn({ code, message }: Outcome): string | undefined {
    if (code === Code.OK) return undefined;
    this.refusedUpdates++;
    if (code === Code.ALREADY_EXISTS || code === Code.NOT_FOUND) this.mistaken = true;
    return `${codeName(code)} ${message}`.trim();
  }

  private retry(): void {
    this.retryMs = Math.min(2 * this.retryMs, LAST_RETRY_MS);
    this.draining = this.mistaken;
    this.wake();
    for (const store of this.link.stores()) store.retry(this.profile.batchSize);
  }
}
