import { appendFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { type Namespace, SEARCH_PATH, type Service } from './netns';

export interface GuestInterface {
  /** Its name inside the guest. */
  readonly name: string;
  /** A TAP in the namespace. */
  readonly tap: string;
  readonly mac: string;
}

export interface GuestOptions {
  readonly name: string;
  readonly interfaces?: readonly GuestInterface[];
  readonly memoryMb?: number;
}

/** Runs each script whose number comes in on the console, and reports its exit status there. */
const initScript = (directory: string): string => `#!/bin/sh
export PATH='${SEARCH_PATH}' HOME=/run
mount -t proc proc /proc
mount -t sysfs sysfs /sys
mount -t tmpfs tmpfs /run
mount -t hostfs -o '${directory}' hostfs '${directory}'
cd '${directory}'
stty -echo
echo 'finished 0 0'
while read -r n; do
  { sh -e "$n.sh" >"$n.out" 2>&1 </dev/null; echo "finished $n $?"; } &
done
`;

/**
 * A user-mode Linux kernel, which has IPv4 multicast routing whether or not this machine's has.
 * It sees this machine's files read-only, so it can run any installed program, Node included.
 */
export class Guest {
  /** The one directory that both sides can write, and where the guest's commands start. */
  readonly directory: string;
  private readonly kernel: Service;
  private readonly waiting = new Map<number, (status: number) => void>();
  private lastScript = 0;

  private constructor(namespace: Namespace, options: GuestOptions) {
    const { name, interfaces = [], memoryMb = 256 } = options;
    this.directory = join(namespace.rig.directory, name);
    mkdirSync(this.directory);
    const init = join(this.directory, 'init');
    writeFileSync(init, initScript(this.directory), { mode: 0o755 });
    const command = [
      // The kernel is many processes. In a PID namespace of their own, they all die with the first.
      ...'unshare --pid --fork --kill-child linux.uml'.split(' '),
      ...'rootfstype=hostfs rootflags=/ ro quiet con=null con0=fd:0,fd:1'.split(' '),
      ...[`mem=${memoryMb}M`, `init=${init}`, `uml_dir=${this.directory}`],
      ...interfaces.map(({ tap, mac }, i) => `vec${i}:transport=tap,ifname=${tap},mac=${mac}`),
    ];
    this.kernel = namespace.spawn(name, command, { piped: true });
    createInterface({ input: this.kernel.child.stdout! })
      .on('line', (line) => {
        const [, script, status] = /finished (\d+) (\d+)/.exec(line) ?? [];
        if (script) this.waiting.get(Number(script))?.(Number(status));
        else if (namespace.rig.services.length > 0)
          appendFileSync(this.kernel.logFile, `${line}\n`);
      })
      .on('close', () => this.waiting.forEach((finish) => finish(NaN)));
  }

  static async boot(namespace: Namespace, options: GuestOptions): Promise<Guest> {
    const guest = new Guest(namespace, options);
    await guest.finished(0);
    await guest.sh(
      'ip link set lo up',
      ...(options.interfaces ?? []).map(({ name }, i) => `ip link set vec${i} name ${name} up`),
    );
    return guest;
  }

  /** Runs shell lines in the guest and gives their output. Rejects if one fails. */
  async sh(...lines: string[]): Promise<string> {
    const script = ++this.lastScript;
    writeFileSync(join(this.directory, `${script}.sh`), lines.join('\n'));
    this.kernel.child.stdin!.write(`${script}\n`);
    const status = await this.finished(script);
    const output = readFileSync(join(this.directory, `${script}.out`), 'utf8');
    if (status !== 0) throw new Error(`Exit status ${status}: ${lines.join('; ')}\n${output}`);
    return output;
  }

  async powerOff(): Promise<void> {
    await this.kernel.stop();
  }

  private async finished(script: number): Promise<number> {
    const status = this.kernel.crashed
      ? NaN
      : await new Promise<number>((finish) => this.waiting.set(script, finish));
    this.waiting.delete(script);
    if (Number.isNaN(status)) throw new Error(`The guest died:\n${this.kernel.log.slice(-2000)}`);
    return status;
  }
}
