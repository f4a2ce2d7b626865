import { type Command, InvalidArgumentError, Option } from 'commander';
import { errorMessage } from '../../core/environment';
import { InputError } from '../../core/errors';
import type { ServerTls } from '../../p4runtime';
import type { Restrictions } from '../../switches/builtin';
import { loggerFor, wholeNumber } from '../options';
import { exitAfter } from '../output';

interface SwitchOptions {
  readonly interface?: Map<number, string>;
  readonly ports?: string;
  readonly deviceId: number;
  readonly cpuPort: number;
  readonly grpcServerAddr: string;
  readonly grpcServerCert?: string;
  readonly grpcServerKey?: string;
  readonly grpcServerCacert?: string;
  readonly restrictions: Restrictions;
  readonly maxMcGroups: number;
  readonly maxL1Entries: number;
}

const MAX_PORT = 510;

function addInterface(text: string, earlier = new Map<number, string>()): Map<number, string> {
  const [, port, name] = /^(\d+)@(.+)$/.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError('Expected PORT@IFACE, such as 1@eth0.');
  const number = wholeNumber(0, MAX_PORT)(port!);
  if (earlier.has(number)) throw new InvalidArgumentError(`Port ${number} is given twice.`);
  return earlier.set(number, name);
}

/** The ports of `-i`, and those of the `--ports` file: one PORT@IFACE a line, with `#` comments. */
async function readPorts({
  interface: fixed,
  ports: file,
}: SwitchOptions): Promise<Map<number, string>> {
  const ports = new Map(fixed);
  if (file === undefined) return ports;
  const { readText } = await import('../../system/files/index.js');
  for (const [index, line] of readText(file).split('\n').entries()) {
    const text = line.replace(/#.*/, '').trim();
    try {
      if (text) addInterface(text, ports);
    } catch (error) {
      throw new InputError(`${file}:${index + 1}: ${errorMessage(error)}`);
    }
  }
  return ports;
}

async function readTls(options: SwitchOptions): Promise<ServerTls | undefined> {
  const { grpcServerCert: cert, grpcServerKey: key, grpcServerCacert: ca } = options;
  if (!cert && !key && !ca) return undefined;
  if (!cert || !key) throw new InputError('TLS needs --grpc-server-cert and --grpc-server-key');
  const { readText } = await import('../../system/files/index.js');
  return { cert: readText(cert), key: readText(key), ca: ca && readText(ca) };
}

async function run(options: SwitchOptions, command: Command): Promise<void> {
  const log = await loggerFor(command);
  const tls = await readTls(options);
  const { serveGrpc } = await import('../../p4runtime/index.js');
  const { LinuxSwitch } = await import('../../switches/builtin/index.js');
  const { SystemClock } = await import('../../system/system-clock.js');
  const { deviceId, cpuPort, restrictions } = options;
  const interfaces = await readPorts(options);
  const multicastCapacity = { groups: options.maxMcGroups, nodes: options.maxL1Entries };
  const clock = new SystemClock();
  const settings = { deviceId, cpuPort, restrictions, interfaces, multicastCapacity };
  const device = new LinuxSwitch({ ...settings, clock, log });
  const reload = (): void =>
    void readPorts(options)
      .then((ports) => device.setInterfaces(ports))
      .then(
        () => log.info('The new ports are running', { ports: device.ports.size }),
        (error) =>
          log.error(`The new ports are refused, and the old still run: ${errorMessage(error)}`),
      );
  if (options.ports !== undefined) process.on('SIGHUP', reload);
  try {
    const server = await serveGrpc(device.service, options.grpcServerAddr, { tls });
    const stopped = new Promise((stop) => process.once('SIGINT', stop).once('SIGTERM', stop));
    log.info(`Device ${deviceId} is listening on ${server.address}`, { ports: interfaces.size });
    await stopped;
    for (const [number, { name, counts }] of device.ports) {
      log.info(`Port ${number} (${name}) is closing`, { ...counts });
    }
    if (device.drops.size > 0) log.info('Dropped by the switch', Object.fromEntries(device.drops));
    await server.close();
  } finally {
    device.close();
    clock.dispose();
  }
}

export function register(program: Command): void {
  const count = wholeNumber(1, 2 ** 31);
  program
    .command('switch')
    .description('run the built-in P4 switch on Linux interfaces')
    .option('-i, --interface <port@iface>', 'make an interface a port; repeat it', addInterface)
    .option('--ports <file>', 'more ports, one PORT@IFACE a line; SIGHUP reads it again')
    .option('--device-id <n>', 'P4Runtime device id', wholeNumber(0, Number.MAX_SAFE_INTEGER), 1)
    .option('--cpu-port <n>', "the controller's port", wholeNumber(1, MAX_PORT), MAX_PORT)
    .option('--grpc-server-addr <host:port>', 'where to serve P4Runtime', '127.0.0.1:9559')
    .option('--grpc-server-cert <file>', 'serve TLS with this PEM certificate')
    .option('--grpc-server-key <file>', "the certificate's PEM key")
    .option('--grpc-server-cacert <file>', 'demand client certificates signed by this authority')
    .addOption(
      new Option('--restrictions <target>', 'refuse what this target refuses')
        .choices(['bmv2', 'stratum'])
        .default('bmv2'),
    )
    .option('--max-mc-groups <n>', 'room for multicast groups', count, 65536)
    .option('--max-l1-entries <n>', 'room for replica instances, over all groups', count, 2 ** 20)
    .action((options: SwitchOptions, command: Command) => exitAfter(run(options, command)));
}
