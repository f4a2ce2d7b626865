import { execFile } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError, OperationError } from '../../core/errors';
import { Child } from './child';
import { Dataplane } from './dataplane';
import { requireBmv2 } from './locate';
import { claimPort, isListening, LOOPBACK, releasePort } from './ports';

export interface Bmv2Options {
  /** Default 1. */
  readonly deviceId?: number;
  /** Default 510. */
  readonly cpuPort?: number;
  /** P4Runtime's TCP port on loopback. Default: any that is free. */
  readonly grpcPort?: number;
  /** The Linux interface of each port. It takes root, and cannot go with `transmit`. */
  readonly interfaces?: ReadonlyMap<number, string>;
  /** Takes each frame that the switch sends. With `receive`, these are ports that need no root. */
  readonly transmit?: (port: number, frame: Uint8Array) => void;
  /** Told if the switch ends before `stop`. */
  readonly onExit?: (error: OperationError) => void;
  /** Paths of PEM files for P4Runtime. With `ca`, clients need a certificate that it signed. */
  readonly tls?: { readonly cert: string; readonly key: string; readonly ca?: string };
}

const START_MS = 20_000;
/** Ports are 9 bits wide, and 511 drops. */
const MAX_PORT = 510;

/** BMv2's defaults allow only 4,096 outgoing interfaces, summed over all multicast groups. */
const LIMITS = { 'max-mc-groups': 65536, 'max-l1-entries': 2 ** 20, 'max-l2-entries': 2 ** 20 };

const helpTexts = new Map<string, Promise<string>>();

/** Which flags there are depends on the release, and on how it was built. */
function helpOf(program: string): Promise<string> {
  if (!helpTexts.has(program)) {
    const asked = new Promise<string>((resolve) =>
      execFile(program, ['--help'], { timeout: START_MS }, (_, out, err) => resolve(out + err)),
    );
    helpTexts.set(program, asked);
  }
  return helpTexts.get(program)!;
}

function check({ deviceId = 1, cpuPort = MAX_PORT, interfaces, transmit, tls }: Bmv2Options): void {
  const within = (what: string, value: number, low: number, high: number): void => {
    if (Number.isInteger(value) && value >= low && value <= high) return;
    throw new InputError(`${what} must be from ${low} to ${high}, not ${value}`);
  };
  within('The device id', deviceId, 0, Number.MAX_SAFE_INTEGER);
  within('The CPU port', cpuPort, 1, MAX_PORT);
  for (const [port, name] of interfaces ?? []) within(`The port of ${name}`, port, 0, MAX_PORT);
  if (interfaces?.has(cpuPort)) throw new InputError(`Port ${cpuPort} is the CPU port`);
  if (interfaces?.size && transmit) {
    throw new InputError("BMv2's ports are either all interfaces or all in memory");
  }
  for (const name of interfaces?.values() ?? []) checkInterface(name);
  for (const path of tls ? [tls.cert, tls.key, tls.ca] : []) {
    if (path !== undefined && !existsSync(path)) throw new InputError(`There is no file ${path}`);
  }
}

/** BMv2 would run on without the port. */
function checkInterface(name: string): void {
  const list = '/proc/net/dev';
  if (
    !existsSync(list) ||
    readFileSync(list, 'utf8')
      .split(/[\s:]+/)
      .includes(name)
  )
    return;
  throw new InputError(`There is no interface ${name}`);
}

/**
 * One target flag that BMv2 cannot parse makes it ignore them all, and listen on every address.
 * So only flags that it lists are passed, and none that a user typed.
 */
function targetFlags(
  help: string,
  flags: Record<string, string | number | true | undefined>,
): string[] {
  return Object.entries(flags).flatMap(([flag, value]) => {
    if (value === undefined) return [];
    if (help.includes(`--${flag} `)) return value === true ? `--${flag}` : `--${flag}=${value}`;
    const said = help.trim().split('\n')[0];
    throw new OperationError(`This BMv2 has no --${flag}. Its --help begins: ${said}`);
  });
}

/** A running `simple_switch_grpc`, with no program loaded, that listens on loopback. */
export class Bmv2Switch {
  /** Where its P4Runtime server is. */
  address = '';
  private child: Child | undefined;
  private dataplane: Dataplane | undefined;
  private readonly tcpPorts: number[] = [];
  private stopped = false;

  /** Resolves when the switch takes connections. */
  static async start(options: Bmv2Options = {}): Promise<Bmv2Switch> {
    check(options);
    const bmv2 = new Bmv2Switch(options);
    try {
      await bmv2.launch(requireBmv2());
    } catch (error) {
      await bmv2.stop();
      throw error;
    }
    return bmv2;
  }

  private constructor(private readonly options: Bmv2Options) {}

  get pid(): number | undefined {
    return this.child?.pid;
  }

  /** A frame arrives on an in-memory port. It is lost until `portsReady`. */
  receive(port: number, frame: Uint8Array): void {
    this.dataplane?.receive(port, frame);
  }

  /** Resolves when the in-memory ports are up, moments after the first program is pushed. */
  async portsReady(): Promise<void> {
    await this.dataplane?.whenReady();
  }

  /** Like pulling the plug: the switch has nothing to save. */
  async stop(): Promise<void> {
    this.stopped = true;
    this.dataplane?.close();
    await this.child?.kill();
    this.tcpPorts.splice(0).forEach(releasePort);
  }

  private async claim(wanted?: number): Promise<number> {
    const port = await claimPort(wanted);
    this.tcpPorts.push(port);
    return port;
  }

  private async launch(program: string): Promise<void> {
    const { deviceId = 1, cpuPort = MAX_PORT, interfaces = [], transmit, tls } = this.options;
    const help = await helpOf(program);
    const grpcPort = await this.claim(this.options.grpcPort);
    this.address = `${LOOPBACK}:${grpcPort}`;
    const framesAt = transmit && `${LOOPBACK}:${await this.claim()}`;
    const listeners = [...this.tcpPorts];

    const general = ['--no-p4', '--device-id', deviceId];
    for (const [port, name] of interfaces) general.push('-i', `${port}@${name}`);
    // Left alone, these two are the same for every switch, and the second to start would fail.
    if (help.includes('--thrift-port')) general.push('--thrift-port', await this.claim());
    if (help.includes('--notifications-addr')) {
      general.push('--notifications-addr', 'inproc://bmv2');
    }
    const target = targetFlags(help, {
      'grpc-server-addr': this.address,
      'cpu-port': cpuPort,
      'dp-grpc-server-addr': framesAt,
      'grpc-server-ssl': tls && true,
      'grpc-server-cert': tls?.cert,
      'grpc-server-key': tls?.key,
      'grpc-server-cacert': tls?.ca,
      'grpc-server-with-client-auth': tls?.ca ? true : undefined,
      ...(help.includes('--max-mc-groups') && LIMITS),
    });

    const child = (this.child = new Child(program, [...general.map(String), '--', ...target]));
    await untilListening(child, listeners);
    if (framesAt) this.dataplane = new Dataplane(framesAt, BigInt(deviceId), transmit);
    void child.ended.then(async (how) => {
      if (this.stopped) return;
      await this.stop();
      this.options.onExit?.(new OperationError(`BMv2 at ${this.address} ended: ${how}`));
    });
  }
}

async function untilListening(child: Child, ports: number[]): Promise<void> {
  const deadline = Date.now() + START_MS;
  for (const port of ports) {
    while (!(await isListening(port))) {
      const how = await Promise.race([child.ended, sleep(20)]);
      if (how !== undefined) throw new OperationError(`BMv2 did not start: ${how}`);
      if (Date.now() > deadline) {
        throw new OperationError(`BMv2 did not listen on port ${port} within ${START_MS / 1000} s`);
      }
    }
  }
}
