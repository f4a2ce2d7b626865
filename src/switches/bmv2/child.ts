import { type ChildProcess, spawn } from 'node:child_process';

const OUTPUT_KEPT = 2000;

/** A program that ends when this process does, however that comes about. */
export class Child {
  /** Resolves, when the program has ended, with how and with its last output. */
  readonly ended: Promise<string>;
  private readonly process: ChildProcess;

  constructor(program: string, args: string[]) {
    // Its own process group, so that Ctrl-C reaches us first and the stop is orderly.
    const child = spawn(program, args, { stdio: ['ignore', 'pipe', 'pipe'], detached: true });
    this.process = child;
    let output = '';
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (chunk) => (output = (output + chunk).slice(-OUTPUT_KEPT)));
    }
    this.ended = new Promise((resolve) => {
      child.on('error', (error) => resolve(error.message));
      child.on('close', (status, signal) =>
        resolve(`${signal ?? `exit status ${status}`}\n${output}`.trim()),
      );
    });
    if (child.pid !== undefined) this.watch(child.pid);
  }

  get pid(): number | undefined {
    return this.process.pid;
  }

  async kill(): Promise<void> {
    this.process.kill('SIGKILL');
    await this.ended;
  }

  /** No handler runs on SIGKILL, but our end of a pipe always closes. A shell waits for that. */
  private watch(pid: number): void {
    const watchdog = spawn('/bin/sh', ['-c', 'read _ || kill -KILL "$0"', String(pid)], {
      stdio: ['pipe', 'ignore', 'ignore'],
      detached: true,
    });
    watchdog.on('error', () => void this.kill());
    watchdog.stdin.on('error', () => {});
    this.process.on('exit', () => watchdog.stdin.end('\n'));
  }
}
