import { type ChildProcess, fork } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { atEnd } from './cleanup';
import type { Answer, Question, Usage } from './controller-process';

/** A controller in a process of its own, so that its time and memory are its own too. */
export class Controller {
  /** The type of each protocol event so far. */
  readonly events: string[] = [];
  private readonly child: ChildProcess;
  private readonly ended: Promise<unknown>;
  private readonly waiting: ((usage: Usage) => void)[] = [];

  constructor(routerFile: object) {
    const directory = mkdtempSync(join(tmpdir(), 'p4pim-bench-'));
    const file = join(directory, 'router.yaml');
    writeFileSync(file, JSON.stringify(routerFile));
    this.child = fork(join(__dirname, 'controller-process.js'), [file]);
    this.child.on('message', (answer: Answer) => {
      if ('event' in answer) this.events.push(answer.event);
      else this.waiting.shift()!(answer.usage);
    });
    this.ended = new Promise((resolve) => this.child.once('exit', resolve));
    this.child.once('exit', (status) => {
      rmSync(directory, { recursive: true });
      if (status !== 0 && !this.child.killed) throw new Error('The controller has died');
    });
    atEnd(() => this.stop());
  }

  get pid(): number {
    return this.child.pid!;
  }

  /** With `collect`, after a full garbage collection. */
  ask(question: Question): Promise<Usage> {
    this.child.send(question);
    return new Promise((resolve) => this.waiting.push(resolve));
  }

  async kill(): Promise<void> {
    this.child.kill('SIGKILL');
    await this.ended;
  }

  async stop(): Promise<void> {
    if (this.child.connected) this.child.disconnect();
    await this.ended;
  }
}
