import { type ChildProcess, execFile, spawn } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { eventually, until } from './wait';

/** `ip` and others live in sbin, which is not on every PATH. */
export const SEARCH_PATH = `${process.env.PATH}:/usr/sbin:/sbin`;
const ROOT = join(__dirname, '../../..');
const env = { ...process.env, PATH: SEARCH_PATH };

/** Commands that run JavaScript text, one of the project's TypeScript files, and the CLI's source. */
export const node = (code: string): string[] => [process.execPath, '-e', code];
export const script = (path: string, ...args: string[]): string[] => [
  process.execPath,
  '--import',
  'tsx',
  join(ROOT, path),
  ...args,
];
export const p4pim = (...args: string[]): string[] => script('src/cli/main.ts', ...args);

export interface SpawnOptions {
  /** Makes standard input and output pipes. Standard error still goes to the log. */
  readonly piped?: boolean;
  /** Makes only standard input a pipe. */
  readonly input?: boolean;
}

/** A program that runs until it is stopped, or until this process dies. */
export class Service {
  readonly child: ChildProcess;
  private readonly ended: Promise<unknown>;
  private stopped = false;
  /** How much of the log `says` has passed. */
  private read = 0;

  constructor(
    readonly logFile: string,
    command: readonly string[],
    { piped, input }: SpawnOptions = {},
  ) {
    const log = openSync(logFile, 'a');
    this.child = spawn('setpriv', ['--pdeathsig', 'KILL', ...command], {
      env,
      detached: true,
      stdio: piped ? ['pipe', 'pipe', log] : [input ? 'pipe' : 'ignore', log, log],
    });
    closeSync(log);
    this.child.stdin?.on('error', () => {}); // `crashed` tells of it.
    this.ended = new Promise((resolve) => this.child.once('exit', resolve).once('error', resolve));
  }

  get log(): string {
    return readFileSync(this.logFile, 'utf8');
  }

  get crashed(): boolean {
    return !this.stopped && (this.child.exitCode ?? this.child.signalCode) !== null;
  }

  async logged(pattern: RegExp): Promise<void> {
    await until(`${pattern} in ${this.logFile}`, () => this.crashed || pattern.test(this.log));
    if (this.crashed) throw new Error(`${this.logFile} ended:\n${this.log.slice(-2000)}`);
  }

  /** Waits for `text` to come after the last that was waited for. The program may have ended. */
  async says(text: string): Promise<void> {
    await eventually(() => {
      const rest = this.log.slice(this.read);
      if (!rest.includes(text)) throw new Error(`No ${text} in:\n${rest.slice(-2000)}`);
    });
    this.read = this.log.indexOf(text, this.read) + text.length;
  }

  /** Waits for the end, and gives the exit status. */
  async exited(): Promise<number | null> {
    await this.ended;
    return this.child.exitCode;
  }

  stop(signal: NodeJS.Signals = 'SIGKILL'): Promise<number | null> {
    this.stopped = true;
    this.child.kill(signal);
    return this.exited();
  }
}

export class Namespace {
  private batches = 0;

  constructor(
    readonly rig: Rig,
    readonly name: string,
    /** The process that holds it open, as `ip link set netns` takes it. */
    readonly pid: number,
  ) {}

  /** Runs a program to its end and gives its output. Rejects if it fails. */
  async run(...command: string[]): Promise<string> {
    const [program, ...args] = this.enter(command);
    return (await promisify(execFile)(program!, args, { env, timeout: 60_000 })).stdout;
  }

  sh(...lines: string[]): Promise<string> {
    return this.run('sh', '-ec', lines.join('\n'));
  }

  ip(...commands: string[]): Promise<string> {
    return this.run(
      'ip',
      '-batch',
      this.rig.write(`${this.name}-${this.batches++}.ip`, `${commands.join('\n')}\n`),
    );
  }

  /** A veth pair from `own` here to `other` in `peer`. */
  async link(own: string, peer: Namespace, other: string): Promise<void> {
    await this.ip(
      `link add ${own} type veth peer name ${other} netns ${peer.pid}`,
      `link set ${own} up`,
    );
    await peer.ip(`link set ${other} up`);
  }

  /** `key` is a path under /proc/sys/net. */
  async sysctl(settings: Record<string, number>): Promise<void> {
    await this.sh(...Object.entries(settings).map(([key, n]) => `echo ${n} >/proc/sys/net/${key}`));
  }

  spawn(label: string, command: readonly string[], options?: SpawnOptions): Service {
    return this.rig.spawn(`${this.name}-${label}`, this.enter(command), options);
  }

  /** Like `spawn`, with a log of its own each time. */
  start(command: readonly string[], options?: SpawnOptions): Service {
    return this.spawn(String(this.rig.services.length), command, options);
  }

  private enter(command: readonly string[]): string[] {
    return ['nsenter', `--net=/proc/${this.pid}/ns/net`, ...command];
  }
}

/**
 * Network namespaces, the programs in them, and a directory for their logs. The namespaces have no
 * names and last only as long as their processes, so even a killed test leaves none behind.
 */
export class Rig {
  readonly directory = mkdtempSync(join(tmpdir(), 'p4pim-rig-'));
  readonly services: Service[] = [];
  /** Set it to keep the logs and captures. */
  keep = Boolean(process.env.P4PIM_KEEP_LOGS);

  async namespace(name: string): Promise<Namespace> {
    const hold = 'ip link set lo up && echo ready && exec sleep infinity';
    const holder = this.spawn(`${name}-namespace`, ['unshare', '--net', 'sh', '-c', hold]);
    await holder.logged(/ready/);
    return new Namespace(this, name, holder.child.pid!);
  }

  spawn(label: string, command: readonly string[], options?: SpawnOptions): Service {
    const service = new Service(join(this.directory, `${label}.log`), command, options);
    this.services.push(service);
    return service;
  }

  /** Puts text, or an object as JSON, in the directory. Gives the path. */
  write(name: string, contents: string | object): string {
    const path = join(this.directory, name);
    writeFileSync(path, typeof contents === 'string' ? contents : JSON.stringify(contents));
    return path;
  }

  async close(): Promise<void> {
    await Promise.all(this.services.splice(0).map((service) => service.stop()));
    if (!this.keep) rmSync(this.directory, { recursive: true, force: true, maxRetries: 3 });
  }
}
