// A router and the self-test over real gRPC, against the built-in switch under Stratum's
// restrictions and a mock of Stratum's gNMI on the same port.
import fs from 'node:fs';
import { join } from 'node:path';
import { Server } from '@grpc/grpc-js';
import { type SelftestOptions, testSwitch } from '../../src/tools/selftest/run';
import { silentLogger } from '../../src/core/environment';
import { serveGrpc } from '../../src/p4runtime';
import * as gnmi from '../../src/p4runtime/generated/gnmi';
import { statePath } from '../../src/p4runtime/gnmi/paths';
import { deserialize, serialize } from '../../src/p4runtime/grpc/common';
import { Daemon } from '../../src/daemon/daemon';
import { loadRouterFile } from '../../src/daemon/load';
import { SoftSwitch } from '../../src/switches/builtin';
import { SystemClock } from '../../src/system/system-clock';
import { eventually } from '../support/rig/wait';
import { compiled, useStandIn } from './support';

const standIn = useStandIn();
const CABLE = [4, 260] as const;
const cleanups: (() => unknown)[] = [];
afterEach(async () => {
  for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
});

/** Has the next gRPC server answer gNMI too. Its port 1/0 is number 132. */
function mockGnmi() {
  const calls: any[] = [];
  const get = ({ request }: any, done: any) => {
    const update = [{ path: gnmi.GetRequest.decode(request).path[0], val: { uintVal: 132n } }];
    done(null, gnmi.GetResponse.encode({ notification: [{ update }] }));
  };
  const spy = jest.spyOn(Server.prototype, 'bindAsync').mockImplementation(function (
    this: Server,
    ...args
  ) {
    spy.mockRestore();
    const subscribe = (call: any) => calls.push(call.resume());
    this.register('/gnmi.gNMI/Subscribe', subscribe, serialize, deserialize, 'bidi');
    this.register('/gnmi.gNMI/Get', get, serialize, deserialize, 'unary');
    this.bindAsync(...args);
  });
  return async (stringVal: string) => {
    await eventually(() => expect(calls).not.toEqual([]));
    const update = [{ path: statePath('1/0', 'oper-status'), val: { stringVal } }];
    for (const call of calls) call.write(gnmi.SubscribeResponse.encode({ update: { update } }));
  };
}

async function stratum() {
  const clock = new SystemClock();
  const sent: number[] = [];
  const transmit = (port: number, frame: Uint8Array) => {
    sent.push(port);
    if (port === CABLE[0]) device.receive(CABLE[1], frame);
  };
  const device = new SoftSwitch({
    clock,
    deviceId: 1,
    cpuPort: 320,
    restrictions: 'stratum',
    transmit,
  });
  const setLink = mockGnmi();
  const server = await serveGrpc(device.service, '127.0.0.1:0');
  cleanups.push(
    () => clock.dispose(),
    () => server.close(),
  );
  const file = (settings: object = {}, port = 132) => {
    const path = join(standIn.deviceConfig, 'router.json');
    const pipeline = { p4info: standIn.p4info, 'device-config': '.' };
    const router = {
      switch: { target: 'tofino', address: server.address, pipeline, ...settings },
      interfaces: { red: { port, 'gnmi-name': '1/0', address: '198.18.1.1/24' } },
    };
    fs.writeFileSync(path, JSON.stringify(router));
    return path;
  };
  return { file, sent, setLink, server };
}

async function run(file: string, role = 'primary') {
  const daemon = new Daemon(loadRouterFile(file), silentLogger);
  cleanups.push(() => daemon.close());
  await daemon.open();
  daemon.router.start();
  await eventually(() => expect(daemon.router.role).toBe(role));
  return daemon;
}

async function selftest(file: string, options?: SelftestOptions) {
  const others: Record<string, string> = {};
  let passed = 0;
  for await (const { name, result, detail } of testSwitch(file, options)) {
    if (result === 'passed') passed++;
    else others[name] = `${result}: ${detail}`;
  }
  return { passed, others };
}

test('a router loads the pipeline, follows gNMI, and is succeeded by its standby', async () => {
  const { file, sent, setLink } = await stratum();
  const active = await run(file());
  const { links } = active.router.rib;
  for (const state of ['LOWER_LAYER_DOWN', 'UP']) {
    await setLink(state);
    await eventually(() => expect(links.isUp(links.all[0]!)).toBe(state === 'UP'));
  }
  await eventually(() => expect(sent).toContain(132));
  expect(active.router.pipeline.status().refusedUpdates).toBe(0);
  const standby = await run(file({ role: 'standby' }), 'standby');
  active.close();
  await eventually(() => expect(standby.router.role).toBe('primary'));
});

describe('the self-test', () => {
  test('passes, and sends only out of the looped port', async () => {
    const { file, sent } = await stratum();
    expect(await selftest(file(), { loop: CABLE })).toEqual({ passed: 17, others: {} });
    expect(sent).toEqual([CABLE[0], CABLE[0]]);
  });

  test('finds a missing cable and a wrong port number', async () => {
    const { file } = await stratum();
    const lost = 'failed: the packet did not come back within 1000 ms';
    expect((await selftest(file({}, 133), { loop: [5, 6], patienceMs: 1000 })).others).toEqual({
      'forwarding, IPv4': lost,
      'forwarding, IPv6': lost,
      'port numbers over gNMI': 'failed: red has port 133, but 1/0 is 132',
    });
  });

  test('leaves a switch that is in service alone, unless it is forced', async () => {
    const { file } = await stratum();
    const daemon = await run(file());
    const { pipeline } = daemon.router;
    await expect(selftest(file())).rejects.toThrow(/in service: it holds \d+ entries/);
    expect(pipeline.status()).toMatchObject({ state: 'primary', synchronizations: 1 });
    daemon.close();
    await expect(selftest(file())).rejects.toThrow(/in service: it holds \d+ entries/);
    const other = {
      pipeline: { p4info: compiled('p4info.json'), 'device-config': compiled('bmv2.json') },
    };
    await expect(selftest(file(other))).rejects.toThrow(/in service: it runs another program/);
    expect((await selftest(file(other), { force: true })).others).toEqual({
      forwarding: 'skipped: needs --loop',
    });
  });

  test('neither deposes a controller nor fights one that arrives', async () => {
    const { file } = await stratum();
    const first = testSwitch(file());
    await first.next();
    await expect(selftest(file())).rejects.toThrow(/in service: another controller has it/);
    const { router } = await run(file());
    await first.next();
    await expect(first.next()).rejects.toThrow(/another controller took over/);
    expect(await router.pipeline.client.readTable('input_interfaces')).toHaveLength(1);
  });

  test('says when the switch cannot be reached', async () => {
    const { file, server } = await stratum();
    await server.close();
    await expect(selftest(file())).rejects.toThrow(`cannot use the switch at ${server.address}`);
  });
});
