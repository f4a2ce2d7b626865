import type { RouterConfig } from '../../config/router';
import { FAMILIES, type Family } from '../../core/address';
import { errorMessage } from '../../core/environment';
import { InputError, OperationError } from '../../core/errors';
import {
  type ClientTls,
  LinkWatcher,
  P4RuntimeClient,
  type PipelineConfig,
  type Transport,
  grpcTransport,
} from '../../p4runtime';
import { GetForwardingPipelineConfigRequestResponseType as Part } from '../../p4runtime/generated/p4runtime';
import { cookieOf, fetchPipeline } from '../../p4runtime/pipeline-config';
import { featuresLackedBy } from '../../pipeline/features';
import { loadProgram } from '../../pipeline/program';
import { TARGETS } from '../../pipeline/targets';
import { readTls } from '../../daemon/daemon';
import { loadRouterFile } from '../../daemon/load';
import { Bench } from './bench';
import { contents, wipe } from './contents';
import * as entities from './entities';
import * as packets from './packets';

const DEADLINE_MS = 10_000;

export interface SelftestOptions {
  /** What leaves the first port arrives on the second. */
  readonly loop?: readonly [number, number];
  readonly force?: boolean;
  /** How long a packet may take. */
  readonly patienceMs?: number;
}

export interface CheckResult {
  readonly name: string;
  readonly result: 'passed' | 'failed' | 'skipped';
  readonly detail: string;
}

/** A check that may describe what it found, or else why there is none. */
type Check = readonly [name: string, run: (() => Promise<string | void>) | string];

/** Only reads. */
async function whyInService(
  transport: Transport,
  client: P4RuntimeClient,
  deviceId: number,
  program: PipelineConfig,
): Promise<string | undefined> {
  const request = { deviceId: BigInt(deviceId), responseType: Part.P4INFO_AND_COOKIE };
  const running = await fetchPipeline(transport, request, DEADLINE_MS);
  if (!running?.p4info && !running?.cookie?.cookie) return undefined;
  if (running.cookie?.cookie !== cookieOf(program)) return 'it runs another program';
  const { length } = await contents(client);
  return length > 0 ? `it holds ${length} ${length === 1 ? 'entry' : 'entries'}` : undefined;
}

/** Stratum gives a port's P4Runtime number as its ifindex. */
function portNumbers({ interfaces, switch: to }: RouterConfig, tls?: ClientTls): Check[1] {
  const named = Object.entries(interfaces).filter(([, { gnmiName }]) => gnmiName !== undefined);
  if (named.length === 0) return 'no interface has a gnmi-name';
  return async () => {
    const watcher = new LinkWatcher({ address: to.address!, tls, interfaces: [] });
    try {
      for (const [name, { gnmiName, port }] of named) {
        const actual = await watcher.ifindex(gnmiName!);
        if (actual !== port)
          throw new Error(`${name} has port ${port}, but ${gnmiName} is ${actual}`);
      }
    } finally {
      watcher.close();
    }
  };
}

function pipelineChecks(bench: Bench, loop: SelftestOptions['loop']): Check[] {
  const { client, cpuPort } = bench;
  const inBoth = (name: string, run: (bench: Bench, family: Family) => Promise<void>): Check[] =>
    FAMILIES.map((family) => [`${name}, IPv${family}`, () => run(bench, family)]);
  const lacksMofrr = featuresLackedBy(client.p4info).some(({ name }) => name === 'mofrr');
  const mofrr = [
    ...inBoth('MoFRR by silence', packets.checkSilence),
    ...inBoth('MoFRR by RTP', packets.checkRtp),
  ];
  return [
    ['table entries', () => entities.checkTables(client)],
    ['multicast groups', () => entities.checkGroups(client, cpuPort)],
    ['clone sessions', () => entities.checkCloneSessions(client, cpuPort)],
    ['meters', () => entities.checkMeters(client)],
    ['counters', () => entities.checkCounters(client)],
    ...inBoth('packet-out to packet-in', packets.checkPacketIn),
    ...inBoth('replication', packets.checkReplication),
    ...(lacksMofrr ? [['MoFRR', 'the pipeline lacks the feature mofrr'] as const] : mofrr),
    ...(loop
      ? inBoth('forwarding', (_, family) => packets.checkLoop(bench, family, loop))
      : [['forwarding', 'needs --loop'] as const]),
  ];
}

async function attempt([name, run]: Check): Promise<CheckResult> {
  if (typeof run === 'string') return { name, result: 'skipped', detail: run };
  try {
    return { name, result: 'passed', detail: (await run()) ?? '' };
  } catch (error) {
    return { name, result: 'failed', detail: errorMessage(error) };
  }
}

/** Tests the switch that a router file names, and leaves it with the pipeline and no entries. */
export async function* testSwitch(
  file: string,
  { loop, force = false, patienceMs = 3000 }: SelftestOptions = {},
): AsyncGenerator<CheckResult> {
  const config = loadRouterFile(file);
  const { address, deviceId, target, cpuPort = TARGETS[target].cpuPort } = config.switch;
  if (!address)
    throw new InputError(`${file} has no switch.address, so there is no switch to test`);
  if (loop?.includes(cpuPort)) throw new InputError(`--loop: ${cpuPort} is the switch's CPU port`);
  const pipeline = loadProgram(config.switch);
  const tls = config.switch.tls && readTls(config.switch.tls);
  const transport = grpcTransport(address, { tls });
  // As a standby it pushes nothing while another controller has the switch.
  const client = new P4RuntimeClient({ transport, deviceId, pipeline, standby: !force });
  const failing = (error: unknown): never => {
    throw new OperationError(`cannot use the switch at ${address}: ${errorMessage(error)}`);
  };
  const refuse = (why: string): never => {
    throw new OperationError(
      `the switch at ${address} seems to be in service: ${why}. --force tests it anyway, and wipes it`,
    );
  };
  try {
    const why = force
      ? undefined
      : await whyInService(transport, client, deviceId, pipeline).catch(failing);
    if (why) refuse(why);
    await client.connect().catch(failing);
    if (!client.isPrimary) refuse('another controller has it');
    // Once deposed, it must not come back to wipe what the other controller has written.
    client.once('backup', () => client.close()).once('disconnected', () => client.close());
    await wipe(client).catch(failing);
    yield { name: 'connect and load the pipeline', result: 'passed', detail: address };
    for (const check of pipelineChecks(new Bench(client, cpuPort, patienceMs), loop)) {
      yield await attempt(check);
      if (!client.isPrimary) failing('the connection ended, or another controller took over');
      await wipe(client).catch(failing);
    }
    yield await attempt(['port numbers over gNMI', portNumbers(config, tls)]);
  } finally {
    client.close();
  }
}
