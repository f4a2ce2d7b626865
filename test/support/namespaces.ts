import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

export const ROOT = join(__dirname, '../..');
export const isRoot = process.platform === 'linux' && process.getuid?.() === 0;

/** `describe`, or a skip that says what is missing. In CI, nothing may be missing. */
export function describeIf(possible: boolean, needs: string, name: string, body: () => void) {
  if (!possible && process.env.CI) throw new Error(`"${name}" needs ${needs}`);
  if (!possible) process.stderr.write(`SKIPPED "${name}": it needs ${needs}\n`);
  (possible ? describe : describe.skip)(name, body);
}

/** Repeats `check` until it stops throwing. */
export async function eventually(check: () => unknown, ms = 40_000) {
  for (const end = Date.now() + ms; ; await sleep(50)) {
    try {
      return void (await check());
    } catch (error) {
      if (Date.now() > end) throw error;
    }
  }
}

/** A program running in a namespace. */
export class Program {
  output = '';
  readonly exited: Promise<number | null>;

  constructor(readonly child: ChildProcess) {
    for (const stream of [child.stdout!, child.stderr!])
      stream.on('data', (data) => (this.output += data));
    this.exited = once(child, 'close').then(([status]) => status);
  }

  says(text: string) {
    return eventually(() => expect(this.output).toContain(text));
  }

  /** The last whole line that is JSON. */
  get latest() {
    return JSON.parse(
      this.output
        .split('\n')
        .slice(0, -1)
        .findLast((line) => /^[[{]/.test(line))!,
    );
  }

  stop(signal: NodeJS.Signals = 'SIGTERM') {
    this.child.kill(signal);
    return this.exited;
  }
}

/** A network namespace of our own, with a scratch folder and the programs started in it. */
export class Namespace {
  readonly name: string;
  readonly directory = mkdtempSync(join(tmpdir(), 'p4pim-'));
  private readonly programs: Program[] = [];

  constructor(label: string) {
    this.name = `p4pim${process.pid}${label}`;
    chmodSync(this.directory, 0o755);
    execFileSync('ip', ['netns', 'add', this.name]);
    this.ip('link set lo up');
  }

  ip(...commands: string[]) {
    return execFileSync('ip', ['-n', this.name, '-batch', '-'], {
      input: commands.join('\n'),
      encoding: 'utf8',
    });
  }

  /** A veth pair from `own` here to `other` in `peer`. */
  link(own: string, peer: Namespace, other: string) {
    this.ip(
      `link add ${own} type veth peer name ${other} netns ${peer.name}`,
      `link set ${own} up`,
    );
    peer.ip(`link set ${other} up`);
  }

  write(name: string, contents: string | object) {
    const path = join(this.directory, name);
    writeFileSync(path, typeof contents === 'string' ? contents : JSON.stringify(contents));
    return path;
  }

  exec(...command: string[]) {
    return execFileSync('ip', ['netns', 'exec', this.name, ...command], {
      encoding: 'utf8',
      stdio: 'pipe',
    });
  }

  start(...command: string[]) {
    const program = new Program(
      spawn('ip', ['netns', 'exec', this.name, ...command], { cwd: ROOT }),
    );
    this.programs.push(program);
    return program;
  }

  /** Runs one of the project's TypeScript files. */
  script(path: string, ...args: string[]) {
    return this.start(process.execPath, '--import', 'tsx', join(ROOT, path), ...args);
  }

  p4pim(...args: string[]) {
    return this.script('src/cli/main.ts', ...args);
  }

  async close() {
    await Promise.all(this.programs.map((program) => program.stop('SIGKILL')));
    if (process.env.LAB_LOG) for (const { output } of this.programs) process.stderr.write(output);
    execFileSync('ip', ['netns', 'delete', this.name]);
    rmSync(this.directory, { recursive: true });
  }
}
