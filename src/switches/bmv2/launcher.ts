/** The command behind bmv2/start.js. */
import { Command, CommanderError } from 'commander';
import { InputError, OperationError } from '../../core/errors';
import { type Bmv2Options, Bmv2Switch } from './switch';

type Flags = Bmv2Options & Partial<Bmv2Options['tls']> & { interface?: string[] };

function parseInterfaces(specs: string[]): Map<number, string> {
  const interfaces = new Map<number, string>();
  for (const spec of specs) {
    const [, port, name] = /^(\d+)@([^/]+)$/.exec(spec) ?? [];
    if (!name) throw new InputError(`"${spec}" is not PORT@IFACE, such as 1@eth0`);
    if (interfaces.has(Number(port))) throw new InputError(`Port ${port} is given twice`);
    interfaces.set(Number(port), name);
  }
  return interfaces;
}

function parse(args: string[]): Bmv2Options {
  const command = new Command('node bmv2/start.js')
    .description('Runs simple_switch_grpc on loopback, with room for many multicast groups.')
    .option('-i, --interface <PORT@IFACE...>', 'attach a Linux interface')
    .option('--device-id <N>', 'P4Runtime device id', Number, 1)
    .option('--cpu-port <N>', 'port of packets to and from the controller', Number, 510)
    .option('--grpc-port <N>', 'TCP port of P4Runtime; 0 picks a free one', Number, 9559)
    .option('--cert <FILE>', "the switch's TLS certificate")
    .option('--key <FILE>', 'its private key')
    .option('--ca <FILE>', 'demand client certificates signed by this authority')
    .exitOverride()
    .parse(args, { from: 'user' });
  const { interface: specs = [], cert, key, ca, ...numbers } = command.opts<Flags>();
  const tls = cert && key ? { cert, key, ca } : undefined;
  if (!tls && (cert ?? key ?? ca) !== undefined) throw new InputError('TLS needs --cert and --key');
  return { ...numbers, interfaces: parseInterfaces(specs), tls };
}

function fail(error: unknown): void {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode && 2;
  } else if (error instanceof InputError || error instanceof OperationError) {
    console.error(error.message);
    process.exitCode = error instanceof InputError ? 2 : 1;
  } else {
    throw error;
  }
}

export async function launch(args: string[]): Promise<void> {
  try {
    const bmv2 = await Bmv2Switch.start({ ...parse(args), onExit: fail });
    for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => void bmv2.stop());
    console.error(`BMv2 (pid ${bmv2.pid}) is listening on ${bmv2.address}`);
  } catch (error) {
    fail(error);
  }
}
