import fs from 'node:fs';
import { join } from 'node:path';
import { metricsOf } from '../../src/api/metrics';
import { type ProtocolEvent, silentLogger } from '../../src/core/environment';
import { loadRouterFile } from '../../src/daemon/load';
import { Code, P4RuntimeClient, RpcError, type Transport } from '../../src/p4runtime';
import * as p4 from '../../src/p4runtime/generated/p4runtime';
import { Router } from '../../src/router/router';
import { show } from '../../src/show/show';
import { pipeline as foreignProgram } from '../p4runtime/sample';
import { builtinDevice, frameFor, udp } from '../pipeline/bench';
import { type Files, LACKS, setting, useFixtures } from './release';

const { folder, bundled, tna, extension } = useFixtures();
const TTL_THRESHOLD = { extensions: ['./examples/extension/ttl-threshold.js'] };
const INTERFACES = {
  red: { port: 1, address: '198.18.1.9/24' },
  blue: {
    port: 2,
    address: '198.18.2.9/24',
    'static-joins': [{ group: '232.1.1.1', source: '198.18.1.1' }],
  },
};

function configOf(pipeline?: Files, { switch: more, ...rest }: any = {}) {
  const path = join(folder, 'router.json');
  const settings = { ...more, pipeline: pipeline && setting(pipeline) };
  fs.writeFileSync(path, JSON.stringify({ interfaces: INTERFACES, ...rest, switch: settings }));
  return loadRouterFile(path);
}

/** The program of 0.1.0, with a change to its P4Info. */
function altered(name: string, change: (p4info: any) => void): Files {
  const p4info = JSON.parse(fs.readFileSync(bundled.p4info, 'utf8'));
  change(p4info);
  fs.writeFileSync(join(folder, name), JSON.stringify(p4info));
  return { ...bundled, p4info: join(folder, name) };
}

const withoutMofrr = altered('lean.json', (p4info) => {
  for (const kind of ['tables', 'actions', 'registers'])
    p4info[kind] = p4info[kind].filter(({ preamble }: any) => !preamble.alias.startsWith('mofrr_'));
});

/** A switch that changes what it says of its program. */
const answering = (
  transport: Transport,
  change: (config: any, type: number) => void,
): Transport => ({
  description: transport.description,
  read: (...args) => transport.read(...args),
  stream: (end) => transport.stream(end),
  close: () => transport.close(),
  async call(method, request, deadline) {
    const response = await transport.call(method, request, deadline);
    if (method !== 'GetForwardingPipelineConfig') return response;
    const { config } = p4.GetForwardingPipelineConfigResponse.decode(response);
    const copy = structuredClone(config);
    change(copy, p4.GetForwardingPipelineConfigRequest.decode(request).responseType);
    return p4.GetForwardingPipelineConfigResponse.encode({ config: copy });
  },
});

function bench(options = {}) {
  const device = builtinDevice(options);
  const { clock, random } = device.env;
  const during = async <T>(work: Promise<T>) => {
    work.catch(() => {});
    await clock.run(3000);
    return work;
  };
  async function start(config = configOf(), transport = device.connect()) {
    const warnings: string[] = [];
    const events: ProtocolEvent[] = [];
    const log = { ...silentLogger, warn: (text: string) => void warnings.push(text) };
    const extensions = config.allExtensions;
    const router = new Router({ config, clock, random, log, transport, extensions });
    router.onEvent((event) => events.push(event));
    router.start();
    await clock.run(6000);
    const said = (type: string) => events.filter((e) => e.type === type).map((e) => e.message);
    const loads = () => said('switch-connected').filter((text) => text.includes('loaded')).length;
    return { router, warnings, said, loads, program: () => router.pipeline.status().program };
  }
  async function forwards() {
    const packet = udp('198.18.1.1', '232.1.1.1', { size: 333 });
    device.sent.length = 0;
    device.receive(1, frameFor(1, packet));
    await clock.run(1);
    return (
      device.sent
        .filter(({ frame }) => frame.length > 333)
        .map(({ port }) => port)
        .join() === '2'
    );
  }
  const leftBy = async (config: ReturnType<typeof configOf>) => (await start(config)).router.kill();
  return { device, clock, during, start, forwards, leftBy };
}

describe('a controller that finds another program of p4pim', () => {
  test('keeps it, and says once what it lacks', async () => {
    const { start, leftBy, forwards, during, clock } = bench();
    await leftBy(configOf(bundled));
    const { router, warnings, said, loads } = await start();
    router.pipeline.client['session'].drop(new RpcError(Code.UNAVAILABLE, 'a hiccup'));
    await clock.run(1000);
    expect([router.role, loads(), await forwards()]).toEqual(['primary', 0, true]);
    const text = `The switch's pipeline lacks these features: ${LACKS.join(', ')}`;
    expect(warnings).toContain(text);
    expect([said('pipeline-limited'), said('pipeline-adopted').length]).toEqual([[text], 1]);
    const rows = [];
    for await (const row of show(router, 'switch').rows) rows.push(row);
    expect(rows).toMatchObject([{ pipeline: 'adopted', lacks: LACKS }]);
    expect((await during(metricsOf(router))).split('\n')).toEqual(
      expect.arrayContaining([
        'p4pim_pipeline_adopted 1',
        'p4pim_pipeline_feature{feature="bidir-mark"} 0',
        'p4pim_pipeline_feature{feature="mofrr"} 1',
      ]),
    );
  });

  test('loads its own when told to, and only once', async () => {
    const { start, leftBy, forwards, during } = bench();
    await leftBy(configOf(bundled));
    const { router, loads, program } = await start(
      configOf(undefined, { mofrr: [{ detect: 'rtp' }] }),
    );
    const { pim } = router;
    expect([await during(router.loadPipeline()), await during(router.loadPipeline())]).toEqual([
      true,
      false,
    ]);
    expect([loads(), program(), await forwards()]).toEqual([
      1,
      { adopted: false, lacks: [] },
      true,
    ]);
    expect(router.pim).toBe(pim);
  });

  test('loads its own into a switch that comes back empty', async () => {
    const { device, clock, start, leftBy, forwards } = bench();
    await leftBy(configOf(extension, TTL_THRESHOLD));
    const { program } = await start();
    device.powerOff();
    device.powerOn();
    await clock.run(3000);
    expect([program(), await forwards()]).toEqual([{ adopted: false, lacks: [] }, true]);
  });

  test('replaces it at the start if switch.pipeline names another', async () => {
    const { start, leftBy, forwards } = bench();
    await leftBy(configOf());
    const { loads, program } = await start(configOf(bundled));
    expect([loads(), program(), await forwards()]).toEqual([
      1,
      { adopted: false, lacks: LACKS },
      true,
    ]);
  });

  test("goes by that program's sizes and ids", async () => {
    const { start, leftBy, forwards, during } = bench();
    const small = altered('small.json', ({ tables, meters }) => {
      for (const { preamble } of [...tables, ...meters]) preamble.id ^= 1;
      tables.find(({ preamble }: any) => preamble.alias === 'source_groups_v4').size = 7;
    });
    await leftBy(configOf(small));
    const { router } = await start();
    const flows = () =>
      router.pipeline.status().tables.find(({ name }) => name === 'source_groups_v4');
    expect([flows(), await forwards()]).toMatchObject([{ capacity: 7, installed: 1 }, true]);
    await during(router.loadPipeline());
    expect([flows(), await forwards()]).toMatchObject([{ capacity: 131_072, installed: 1 }, true]);
    expect(router.pipeline.status().refusedUpdates).toBe(0);
  });

  test('goes on with it if the switch refuses the new one', async () => {
    const { clock, start, leftBy, forwards, during } = bench();
    await leftBy(configOf(bundled));
    const { router, program } = await start();
    const broken = configOf({ ...bundled, deviceConfig: bundled.p4info });
    await expect(during(router.loadPipeline(broken))).rejects.toThrow(
      /was not loaded: .*cannot load the P4/,
    );
    await clock.run(1000);
    expect([router.config.switch.pipeline, program()!.adopted, await forwards()]).toEqual([
      undefined,
      true,
      true,
    ]);
  });
});

describe('on Tofino', () => {
  const tofino = (role: string) => ({
    switch: { target: 'tofino', address: '127.0.0.1:1', 'cpu-port': 64, role },
  });
  const next = { ...tna, deviceConfig: join(folder, 'recompiled.json') };
  fs.writeFileSync(next.deviceConfig, `${fs.readFileSync(tna.deviceConfig, 'utf8')} `);

  test('the stored program of 0.1.0 stays in the switch', async () => {
    const { start, leftBy, forwards } = bench({ restrictions: 'stratum', cpuPort: 64 });
    await leftBy(configOf(tna, tofino('active')));
    const { loads, program } = await start(configOf(tna, tofino('active')));
    expect([loads(), program(), await forwards()]).toEqual([
      0,
      { adopted: false, lacks: LACKS },
      true,
    ]);
  });

  test('a standby that names another program loads it only when told to', async () => {
    const { clock, start, forwards, during } = bench({ restrictions: 'stratum', cpuPort: 64 });
    const active = await start(configOf(tna, tofino('active')));
    const { router, loads, program } = await start(configOf(next, tofino('standby')));
    expect(program()).toBeUndefined();
    await expect(during(router.loadPipeline())).rejects.toThrow(/not primary/);
    active.router.kill();
    await clock.run(3000);
    expect([loads(), program(), await forwards()]).toEqual([
      0,
      { adopted: true, lacks: LACKS },
      true,
    ]);
    await during(router.loadPipeline());
    expect([loads(), router.role, await forwards()]).toEqual([1, 'primary', true]);
  });
});

describe('a setting that needs more than the pipeline has', () => {
  const MOFRR = { mofrr: [{ detect: 'link' }] };
  const REFUSAL = 'mofrr: the pipeline that the switch runs lacks the feature mofrr';
  const stateOf = (router: Router, name: string) =>
    router.extensions.status().find((one) => one.name === name)!.state;

  test('is refused in a file that names the pipeline', () => {
    expect(() => configOf(withoutMofrr, MOFRR)).toThrow(
      /switch.pipeline: The pipeline .* lacks the feature mofrr, which mofrr: needs$/,
    );
  });

  test('is refused at a reload, which changes nothing', async () => {
    const { start, leftBy, forwards } = bench();
    await leftBy(configOf(withoutMofrr));
    const { router } = await start();
    expect(() => router.reconfigure(configOf(undefined, MOFRR))).toThrow(REFUSAL);
    expect([stateOf(router, 'mofrr'), await forwards()]).toEqual(['off', true]);
  });

  test('is refused at the start while the rest runs, and works once the pipeline is loaded', async () => {
    const { start, leftBy, forwards, during } = bench();
    await leftBy(configOf(withoutMofrr));
    const { router, said, warnings } = await start(configOf(undefined, MOFRR));
    expect([said('setting-refused'), stateOf(router, 'mofrr'), await forwards()]).toEqual([
      [REFUSAL],
      'failed',
      true,
    ]);
    expect(warnings).toContain(REFUSAL);
    router.reconfigure(configOf(undefined, { ...MOFRR, switch: { 'restart-hold': '5s' } }));
    await during(router.loadPipeline());
    expect([stateOf(router, 'mofrr'), await forwards()]).toEqual(['running', true]);
  });

  test('can be rtp under watch, whose alarms work without it', async () => {
    const RTP = { watch: [{ rtp: true }] };
    expect(() => configOf(bundled, RTP)).toThrow('lacks the feature rtp-gaps, which watch: needs');
    const { start, leftBy, forwards, during, clock } = bench();
    await leftBy(configOf(bundled, { watch: [{}] }));
    const { router, said } = await start(configOf(undefined, RTP));
    const legs = () =>
      router.extensions
        .views()
        .find(({ name }) => name === 'watch')!
        .rows();
    expect(said('setting-refused')).toEqual([expect.stringMatching(/^watch: .* rtp-gaps$/)]);
    expect(legs()).toMatchObject([
      { alarms: ['silent'], limit: 'the pipeline lacks the feature rtp-gaps' },
    ]);
    await forwards();
    await clock.run(600);
    expect(legs()).toMatchObject([{ alarms: [] }]);
    await during(router.loadPipeline());
    expect(legs()).toMatchObject([{ limit: 'no RTP has come' }]);
  });

  test("can be an extension's table, on a standby that takes over", async () => {
    const { clock, start, forwards, during } = bench();
    const active = await start(configOf(bundled));
    const { router, said } = await start(
      configOf(extension, { ...TTL_THRESHOLD, switch: { role: 'standby' } }),
    );
    active.router.kill();
    await clock.run(3000);
    expect(said('setting-refused')).toEqual([
      expect.stringMatching(/^extensions: .* lacks: table ttl_threshold/),
    ]);
    expect([stateOf(router, 'ttl-threshold'), await forwards()]).toEqual(['failed', true]);
    await during(router.loadPipeline());
    expect([stateOf(router, 'ttl-threshold'), await forwards()]).toEqual(['running', true]);
  });

  test('makes the protocols start afresh if a new program takes its tables away', async () => {
    const { start, forwards, during } = bench();
    const { router, said } = await start(configOf(undefined, MOFRR));
    await during(router.loadPipeline(configOf(withoutMofrr)));
    expect([said('setting-refused'), stateOf(router, 'mofrr'), await forwards()]).toEqual([
      [REFUSAL],
      'failed',
      true,
    ]);
  });
});

describe('a switch that says little of its program', () => {
  const noP4Info = (config: any) => delete config.p4info;
  const unimplemented = (_: unknown, type: number) => {
    if (type !== p4.GetForwardingPipelineConfigRequestResponseType.COOKIE_ONLY)
      throw new RpcError(Code.UNIMPLEMENTED, 'only the cookie');
  };

  test.each([
    ['no P4Info', noP4Info],
    ['an error in place of the P4Info', unimplemented],
    ['no cookie', (config: any) => delete config.cookie],
  ])('keeps that of 0.1.0 though it gives %s', async (_, change) => {
    const { device, start, leftBy, forwards } = bench();
    await leftBy(configOf(bundled));
    const { loads, program } = await start(configOf(), answering(device.connect(), change));
    expect([loads(), program(), await forwards()]).toEqual([
      0,
      { adopted: true, lacks: LACKS },
      true,
    ]);
  });

  test('is left forwarding if its cookie is unknown, until told otherwise', async () => {
    const { device, start, leftBy, forwards, during } = bench();
    await leftBy(configOf(extension));
    const { router, said } = await start(configOf(), answering(device.connect(), noP4Info));
    expect(said('pipeline-refused')).toEqual([
      expect.stringMatching(/gives no P4Info.*reload --pipeline/),
    ]);
    expect([router.role, await forwards()]).toEqual(['connecting', true]);
    expect(await during(router.loadPipeline())).toBe(true);
    expect([router.role, await forwards()]).toEqual(['primary', true]);
  });
});

test("a later release's program is left to the controller that can drive it", async () => {
  const { device, start, forwards } = bench();
  const later = await start(configOf(bundled));
  const withVrfs = ({ p4info }: any) => {
    const table = p4info?.tables.find(({ preamble }: any) => preamble.alias === 'routes_v4');
    table?.matchFields.push({ ...table.matchFields[0], id: 9, name: 'vrf', matchType: 2 });
  };
  const { router, said } = await start(configOf(), answering(device.connect(), withVrfs));
  expect(said('pipeline-refused')).toEqual([
    expect.stringContaining('exact key vrf of table routes_v4'),
  ]);
  expect([router.role, later.router.role, await forwards()]).toEqual(['standby', 'primary', true]);
});

test("a program that is not p4pim's is replaced, with a warning", async () => {
  const { device, clock, start, forwards, during } = bench();
  const client = new P4RuntimeClient({
    transport: device.connect(),
    clock,
    pipeline: foreignProgram,
  });
  (await during(client.connect())).close();
  const { warnings, loads } = await start();
  expect([warnings, loads(), await forwards()]).toEqual([
    [expect.stringContaining("not p4pim's")],
    1,
    true,
  ]);
});
