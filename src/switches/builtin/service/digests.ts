import type { Timer } from '../../../core/clock';
import type * as p4 from '../../../p4runtime/generated/p4runtime';
import { Code } from '../../../p4runtime/status';
import { toBytes } from '../runtime/limbs';
import { checkPresence, type Context, DELETE, type Entities } from './context';
import { refuse } from './rules';

const DEFAULT_LIST_SIZE = 1024;
/** Samples that wait or are unacknowledged. More are dropped. */
const MAX_HELD = 65536;

/** One digest: its configuration, the list being gathered, and those not yet acknowledged. */
export class Digest {
  private entry: p4.DigestEntry | undefined;
  private readonly samples = new Map<string, number[][]>();
  private readonly suppressed = new Set<string>();
  private readonly unacknowledged = new Map<bigint, { keys: string[]; expiry: Timer }>();
  private readonly timeout: Timer;
  private listId = 1n;

  constructor(
    private readonly context: Context,
    readonly name: string,
    private readonly isStruct: boolean,
  ) {
    this.timeout = context.clock.timer(() => this.flush());
  }

  write(type: number, entry: p4.DigestEntry): void {
    checkPresence(type, this.entry !== undefined, `The configuration of ${this.name}`);
    this.entry = type === DELETE ? undefined : entry;
    if (this.entry) return;
    this.samples.clear();
    for (const listId of this.unacknowledged.keys()) this.acknowledge(listId);
  }

  read(): Entities {
    return [{ digestEntry: this.entry ?? refuse(Code.NOT_FOUND, `${this.name} is not set up`) }];
  }

  add(members: number[][]): void {
    const key = members.join();
    const full = this.suppressed.size + this.samples.size >= MAX_HELD;
    if (!this.entry || this.suppressed.has(key) || full) return;
    this.samples.set(key, members);
    const { maxListSize, maxTimeoutNs = 0 } = this.entry.config ?? {};
    if (this.samples.size >= (maxListSize || DEFAULT_LIST_SIZE)) this.flush();
    // In BMv2 a timeout below 1 ms is no timeout.
    else if (maxTimeoutNs >= 1e6 && !this.timeout.running) this.timeout.start(maxTimeoutNs / 1e6);
  }

  acknowledge(listId: bigint): void {
    const list = this.unacknowledged.get(listId);
    list?.expiry.stop();
    for (const key of list?.keys ?? []) this.suppressed.delete(key);
    this.unacknowledged.delete(listId);
  }

  private flush(): void {
    this.timeout.stop();
    if (!this.entry || this.samples.size === 0) return;
    const { clock, rules } = this.context;
    const { digestId, config } = this.entry;
    const listId = rules.stratum ? this.listId : this.listId++;
    const data = [...this.samples.values()].map((sample) => {
      const members = sample.map((limbs) => ({ bitstring: toBytes(limbs) }));
      return this.isStruct ? { struct: { members } } : members[0]!;
    });
    if (config?.ackTimeoutNs && !rules.stratum) {
      const keys = [...this.samples.keys()];
      for (const key of keys) this.suppressed.add(key);
      const expiry = clock.after(config.ackTimeoutNs / 1e6, () => this.acknowledge(listId));
      this.unacknowledged.set(listId, { keys, expiry });
    }
    this.samples.clear();
    const timestamp = 1000 * this.context.microseconds();
    this.context.notify({ digest: { digestId, listId, data, timestamp } });
  }
}
