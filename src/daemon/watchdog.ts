import type { Clock } from '../core/clock';
import { Code } from '../p4runtime/status';
import { RpcError, type Transport } from '../p4runtime/transport';

const LOOK_MS = 100;
const PROBE_DEADLINE_MS = 5000;
/** `why` reads twice with a second between, and is to answer within two. */
const API_PATIENCE_MS = 600;

/**
 * Tells a frozen switch from a busy one sooner than the session does, for those who cannot wait.
 * While their work is pending it asks the switch a trivial question, which a busy one still answers.
 */
export class Watchdog {
  /** The switch's transport, with reads that give up as `hurry` asks. */
  readonly transport: Transport;
  private hurried = 0;
  /** The question that is unanswered. Its age is counted in looks, which a stall of our own delays. */
  private probe: { silentMs: number } | undefined;

  /** A controller that is not primary is reading the whole switch, and must not be hurried. */
  constructor(
    private readonly inner: Transport,
    private readonly clock: Clock,
    isPrimary: () => boolean,
  ) {
    this.transport = {
      description: inner.description,
      call: (...args) => inner.call(...args),
      stream: (client) => inner.stream(client),
      close: () => inner.close(),
      read: (...args) =>
        this.hurried > 0 && isPrimary()
          ? this.unlessSilent(API_PATIENCE_MS, () => inner.read(...args))
          : inner.read(...args),
    };
  }

  /** Reads that start during `work` fail soon if the switch is silent. */
  async hurry<T>(work: () => T | Promise<T>): Promise<T> {
    this.hurried++;
    try {
      return await work();
    } finally {
      this.hurried--;
    }
  }

  /** Rejects once the switch has answered nothing for `patienceMs`, and then starts no work. */
  unlessSilent<T>(patienceMs: number, work: () => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const gaveUp = (): boolean => {
        if ((this.probe?.silentMs ?? 0) < patienceMs) return false;
        reject(new RpcError(Code.DEADLINE_EXCEEDED, 'the switch does not answer'));
        return true;
      };
      if (gaveUp()) return;
      const timer = this.clock.after(LOOK_MS, () => {
        this.ask();
        if (!gaveUp()) timer.start(LOOK_MS);
      });
      void work()
        .then(resolve, reject)
        .finally(() => timer.stop());
    });
  }

  private ask(): void {
    if (this.probe) return;
    const probe = (this.probe = { silentMs: 0 });
    const timer = this.clock.after(LOOK_MS, () => {
      probe.silentMs += LOOK_MS;
      timer.start(LOOK_MS);
    });
    const ended = (): void => {
      timer.stop();
      this.probe = undefined;
    };
    this.inner.call('Capabilities', new Uint8Array(), PROBE_DEADLINE_MS).then(ended, ended);
  }
}
