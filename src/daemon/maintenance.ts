import { type Logger, errorMessage } from '../core/environment';
import { OperationError } from '../core/errors';
import { type Drained, withDrain } from '../router/drained';
import type { Router } from '../router/router';
import { type DrainRequest, drain } from '../show/drain/drain';
import type { DrainReport } from '../show/drain/report';
import { checkSelection } from '../show/show';
import { readState, writeState } from './state-file';

/** The file is polled, because a change made on another machine sends no notice. */
const POLL_MS = 500;

/** Drains a running router, and keeps that equal to the state file, which a standby may share. */
export class Maintenance {
  private recorded: Drained;
  /** Reads and writes take turns, so that an old reading cannot undo a newer change. */
  private turn: Promise<unknown> = Promise.resolve();
  private trouble: string | undefined;
  private timer: NodeJS.Timeout | undefined;
  private closed = false;
  private readonly waits = new Set<(error: Error) => void>();

  constructor(
    private readonly router: Router,
    private readonly path: string,
    private readonly log: Logger,
  ) {
    this.recorded = router.drained;
  }

  /** Throws an `InputError` if the file is damaged. Call it before the router starts. */
  async open(): Promise<void> {
    await this.read();
    this.schedule();
  }

  drain(request: DrainRequest): Promise<DrainReport> {
    const setDrained = (): Promise<void> => this.record(request.interface, true);
    // A stopped router's clock never wakes the wait.
    return new Promise((resolve, reject) => {
      this.checkOpen();
      this.waits.add(reject);
      void drain(this.router, request, { setDrained })
        .then(resolve, reject)
        .finally(() => this.waits.delete(reject));
    });
  }

  /** Resolves with what is still drained. */
  async undrain(name: string | undefined): Promise<Drained> {
    this.checkOpen();
    // One that is no longer configured can still be undrained.
    if (name !== undefined && !this.recorded.interfaces.includes(name))
      checkSelection(this.router, 'undrain', { interface: name }, ['interface']);
    await this.record(name, false);
    return this.recorded;
  }

  close(): void {
    this.closed = true;
    clearTimeout(this.timer);
    for (const end of this.waits) end(new OperationError('the router has stopped'));
  }

  private checkOpen(): void {
    if (this.closed) throw new OperationError('the router has stopped');
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.turn.then(work);
    this.turn = done.catch(() => {});
    return done;
  }

  private record(name: string | undefined, drained: boolean): Promise<void> {
    return this.inTurn(async () => {
      // Another controller may just have changed it. A damaged file is replaced.
      await this.read().catch(() => {});
      const next = withDrain(this.recorded, name, drained);
      await writeState(this.path, next);
      this.apply(next);
    });
  }

  /** A file that has gone, as with a lost mount, changes nothing. */
  private async read(): Promise<void> {
    this.apply((await readState(this.path)) ?? this.recorded);
  }

  private apply(next: Drained): void {
    const { router } = this;
    this.recorded = next;
    if (this.closed) return;
    const [wanted, running] = [new Set(next.interfaces), new Set(router.drained.interfaces)];
    for (const name of wanted)
      if (!running.has(name) && router.rib.links.byName(name)) router.setDrained(true, name);
    router.setDrained(next.router);
    for (const name of running) if (!wanted.has(name)) router.setDrained(false, name);
  }

  private schedule(): void {
    if (!this.closed) this.timer = setTimeout(() => void this.poll(), POLL_MS).unref();
  }

  private async poll(): Promise<void> {
    const trouble = await this.inTurn(() => this.read()).then(() => undefined, errorMessage);
    if (trouble !== undefined && trouble !== this.trouble) this.log.error(trouble);
    this.trouble = trouble;
    this.schedule();
  }
}
