import { type Service, grpcTransport } from '../../src/p4runtime';
import type { UnaryMethod } from '../../src/p4runtime/transport';
import type { Case, Figures } from '../case';
import { cpuOfTree } from '../support/machine';
import { Testbed, bmv2Device, builtinDevice } from '../support/testbed';

const channels = (tiny: boolean): number => (tiny ? 200 : 100_000);
/** As many requests on their way as the controller allows itself. */
const WINDOW = 4;
const DEADLINE_MS = 60_000;

async function live(tiny: boolean): Promise<Figures> {
  const testbed = await Testbed.start(bmv2Device);
  const { pid } = testbed.device;
  const join = testbed.prepare(channels(tiny));
  const before = cpuOfTree(pid);
  let after = NaN;
  const time = await join(() => (after = cpuOfTree(pid)));
  return { ...time, switchCpuMs: after - before, perSecond: (channels(tiny) * 1000) / time.wallMs };
}

type Call = readonly [UnaryMethod, Uint8Array];

/** The very bytes that a controller sends for these joins, taken from a run on the built-in switch. */
async function record(
  count: number,
): Promise<{ claim: Uint8Array; setup: Call[]; writes: Call[] }> {
  const calls: Call[] = [];
  let claim: Uint8Array = new Uint8Array();
  let latest: Uint8Array = claim;
  const tap = (service: Service): Service => ({
    read: (request) => service.read(request),
    call(method, request) {
      if (calls.length === 0) claim = latest;
      calls.push([method, Uint8Array.from(request)]);
      return service.call(method, request);
    },
    stream(client) {
      const server = service.stream(client);
      return {
        send: (message) => server.send((latest = Uint8Array.from(message))),
        close: (error) => server.close(error),
      };
    },
  });
  const testbed = await Testbed.start((transmit) => builtinDevice(transmit, tap));
  const setupLength = calls.length;
  await testbed.prepare(count)();
  await testbed.controller.stop();
  const setup = calls.slice(0, setupLength).filter(([method]) => !method.startsWith('Get'));
  return { claim, setup, writes: calls.slice(setupLength) };
}

async function prepared(tiny: boolean): Promise<Figures> {
  const { claim, setup, writes } = await record(channels(tiny));
  const { settings, pid } = await bmv2Device(() => {});
  const transport = grpcTransport(settings.address);
  await new Promise((send, close) => transport.stream({ send, close }).send(claim));
  for (const call of setup) await transport.call(...call, DEADLINE_MS);
  const [queue, before, start] = [writes.values(), cpuOfTree(pid), performance.now()];
  const worker = async (): Promise<void> => {
    for (const call of queue) await transport.call(...call, DEADLINE_MS);
  };
  await Promise.all(Array.from({ length: WINDOW }, worker));
  const wallMs = performance.now() - start;
  const perSecond = (channels(tiny) * 1000) / wallMs;
  return { wallMs, switchCpuMs: cpuOfTree(pid) - before, perSecond, requests: writes.length };
}

export const bmv2Writes: Case = {
  name: 'bmv2-writes',
  variants: {
    p4pim: { needs: ['bmv2'], measure: live },
    prepared: { needs: ['bmv2'], measure: prepared },
  },
  targets: [
    {
      what: 'Share of the prepared rate',
      value: ['p4pim.perSecond', 'prepared.perSecond'],
      atLeast: 0.5,
    },
  ],
};
