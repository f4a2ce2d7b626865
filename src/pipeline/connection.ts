import type { Timer } from '../core/clock';
import { type Environment, errorMessage } from '../core/environment';
import type { P4RuntimeClient } from '../p4runtime/client';
import { ProgramRefused } from '../p4runtime/program-loader';
import type { Reconciler } from './reconciler';
import type { SwitchTables } from './tables';
import type { ConnectionState, PipelineListener } from './types';

/** After this long without the switch, the protocols may have lost state that it still needs. */
const LONG_OUTAGE_MS = 5000;
const REREAD_MS = 1000;
/** How often the hold is checked for an early end. */
const HOLD_CHECK_MS = 1000;

/** Follows the client's session: reads the switch on each connection, and runs the restart hold. */
export class Connection {
  state: ConnectionState = 'disconnected';
  error: string | undefined;
  synchronizations = 0;
  readonly holdTimer: Timer;
  private readonly holdCheck: Timer;
  private readonly rereadTimer: Timer;
  /** Whether the next read is of a switch whose entries may be better than our own. */
  private restarting = true;
  private lostAt = 0;
  private reading: symbol | undefined;

  constructor(
    private readonly env: Environment,
    private readonly client: P4RuntimeClient,
    private readonly tables: SwitchTables,
    private readonly reconciler: Reconciler,
    private readonly listener: Pick<PipelineListener, 'state' | 'found' | 'inherited'>,
    public restartHold: number,
  ) {
    this.holdTimer = env.clock.timer(() => this.endRestart());
    this.holdCheck = env.clock.timer(() => this.checkHold());
    this.rereadTimer = env.clock.timer(() => this.synchronize(false));
    client.on('primary', ({ pushed }) => this.elected(pushed));
    client.on('backup', () => this.deposed());
    client.on('disconnected', (error) => this.lost(error));
    client.on('loading', () => this.loading());
    client.on('closed', () => this.stop());
  }

  /** Reads the switch, unless it is known to be `empty`, and has it repaired. */
  synchronize(empty: boolean): void {
    const reading = (this.reading = Symbol());
    const current = (): boolean => this.reading === reading;
    this.reconciler.pause();
    this.tables
      .read(this.client, empty, current)
      .then(() => current() && this.synchronized())
      .catch((error) => {
        if (!current()) return;
        this.report(`Cannot read the switch: ${errorMessage(error)}`);
        this.rereadTimer.start(REREAD_MS);
      });
  }

  /** Called as writes are answered. */
  progressed(): void {
    if (this.state === 'synchronizing' && this.tables.essential.every((store) => store.isIdle)) {
      this.enter('primary');
    }
  }

  endRestart(message = 'Removing the inherited entries that are not wanted'): void {
    if (!this.tables.isHolding) return;
    this.dropHold();
    this.env.emit({ type: 'restart-ended', message });
  }

  private elected(pushed: boolean): void {
    if (this.env.clock.now() - this.lostAt >= LONG_OUTAGE_MS) this.restarting = true;
    if (pushed) this.dropHold();
    const how = pushed ? 'and loaded the pipeline' : 'which has the pipeline already';
    this.env.emit({ type: 'switch-connected', message: `Connected to the switch, ${how}` });
    this.error = undefined;
    this.synchronize(pushed);
    // After a mere hiccup Hellos and BFD need not wait for the read.
    this.enter(pushed || this.restarting ? 'synchronizing' : 'primary');
  }

  private synchronized(): void {
    this.synchronizations++;
    this.error = undefined;
    this.reconciler.resume();
    if (!this.restarting) return;
    this.beginRestart();
    this.listener.found?.(this.tables.found());
  }

  private beginRestart(): void {
    this.restarting = false;
    const found = this.restartHold > 0 ? this.tables.hold() : 0;
    if (found === 0) return this.dropHold();
    this.holdTimer.start(this.restartHold);
    this.holdCheck.start(HOLD_CHECK_MS);
    const message = `Keeping the ${found} entries found in the switch while their state is relearnt`;
    this.env.emit({ type: 'restart-began', message });
    this.listener.inherited?.(this.tables.flows.inherited());
  }

  private checkHold(): void {
    if (this.state !== 'primary' || this.tables.stores.some((store) => store.needsHold)) {
      this.holdCheck.start(HOLD_CHECK_MS);
    } else this.endRestart('Everything found in the switch has been relearnt');
  }

  private deposed(): void {
    this.suspend();
    this.dropHold();
    this.restarting = true;
    this.error = undefined;
    this.env.emit({
      type: 'switch-standby',
      message: 'Another controller has the switch; standing by',
    });
    this.enter('standby');
  }

  private loading(): void {
    this.suspend();
    this.enter('synchronizing');
  }

  private lost({ message, cause }: Error): void {
    if (this.state !== 'disconnected') this.lostAt = this.env.clock.now();
    this.suspend();
    if (cause instanceof ProgramRefused)
      this.report(`Leaving the switch as it is: ${cause.message}`, 'pipeline-refused');
    else this.report(`Cannot reach the switch, and will keep trying: ${message}`);
    this.enter('disconnected');
  }

  private stop(): void {
    this.suspend();
    this.holdTimer.stop();
    this.holdCheck.stop();
    this.state = 'disconnected';
  }

  private suspend(): void {
    this.reading = undefined;
    this.rereadTimer.stop();
    this.reconciler.pause();
  }

  private dropHold(): void {
    this.holdTimer.stop();
    this.holdCheck.stop();
    this.tables.release();
  }

  private report(message: string, type = 'switch-unreachable'): void {
    if (message !== this.error) this.env.emit({ type, message });
    this.error = message;
  }

  private enter(state: ConnectionState): void {
    if (state === this.state) return;
    this.state = state;
    this.listener.state(state);
  }
}
