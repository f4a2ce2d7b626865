import { execFile } from 'node:child_process';
import { CLI, call } from '../daemon/support';
import { eventually, until } from '../support/rig/wait';
import { setting, useFixtures } from '../upgrade/release';
import * as monitoring from './monitoring';
import { Network } from './network';
import { type Command, PAGE, sections, shows } from './page';

// The tests share one network and run in order, as an operator would work through the page.
const { folder, bundled } = useFixtures();
const network = new Network(folder);
const { head, core, edge } = network.routers;
const ran = new Set<Command>();

beforeAll(() => {
  core.settings.switch.pipeline = setting(bundled);
  return network.start();
});
afterAll(() => network.close());

/** What stands in for the commands that are not ours. The page types them all on `core`. */
const STAND_INS: Record<string, () => unknown> = {
  'systemctl start p4pim': () => core.start(),
  'systemctl stop p4pim': () => core.stop(),
  'systemctl restart p4pim': () => exited().then(() => core.start()),
  async 'systemctl reboot'() {
    await exited();
    await core.newSwitch();
    await core.start();
  },
  'npm install --prefix /opt/p4pim ./p4pim-NEW.tgz'() {
    delete core.settings.switch.pipeline;
    core.write();
  },
};
const exited = () => until('`p4pim stop` to end the process', () => !core.api);

function p4pim({ router, line, expected }: Command) {
  const { folder: etc, api } = network.routers[router];
  const args = line.split(' ').map((word) => word.replace('/etc/p4pim', etc));
  // With no router to call, the address is one that is refused, so the default is never tried.
  const env = { ...process.env, P4PIM_API: api ?? 'stopped' };
  return new Promise<{ status: unknown; output: string }>((resolve) => {
    const options = { env, timeout: 90_000 };
    const child = execFile(process.execPath, [CLI, ...args.slice(1)], options, (error, out, err) =>
      resolve({ status: error ? (error.code ?? error.signal) : 0, output: out + err }),
    );
    let traced = '';
    if (args[1] !== 'trace') return;
    child.stdout!.on('data', (text) => {
      if (!child.killed && shows((traced += text), expected)) child.kill('SIGINT');
    });
  });
}

async function run(command: Command) {
  const { router, line, expected } = command;
  const attempt = async () => {
    const { status, output } = await p4pim(command);
    const refused = expected.some((text) => text.includes('refused:'));
    if (status !== Number(refused) || !shows(output, expected))
      throw new Error(
        `${router}$ ${line}\n${output}status ${status}, not:\n${expected.join('\n')}`,
      );
  };
  if (router === 'core' && line in STAND_INS) await STAND_INS[line]();
  else if (!line.startsWith('p4pim ')) throw new Error(`"${line}" has no stand-in`);
  // Only a question may be asked again.
  else await (/^p4pim (show|why) /.test(line) ? eventually(attempt) : attempt());
  ran.add(command);
}

/** Follows a section. `byHand` has, by step number, what happens before that step's commands. */
async function follow(title: string, byHand: Record<number, () => unknown> = {}) {
  for (const [i, commands] of sections.get(title)!.entries()) {
    if (commands.length === 0) expect(byHand).toHaveProperty(String(i + 1));
    await byHand[i + 1]?.();
    for (const command of commands) await run(command);
  }
}

const raiseMetric = () => network.prefer('blue');
const lowerMetric = () => network.prefer('red').then(() => network.delivers('red'));

describe('planned work loses no packet', () => {
  const planned = (title: string, byHand?: Record<number, () => unknown>) =>
    test(title, async () => {
      expect(await network.lostDuring(() => follow(title, byHand))).toEqual([]);
    });

  planned('Upgrade the controller');
  planned('Upgrade the pipeline', { 1: raiseMetric, 4: lowerMetric });
  planned('Reboot a router', { 2: raiseMetric, 7: lowerMetric });
  planned('Drain a link', {
    1: raiseMetric,
    async 3() {
      network.unplugged.add('red');
      await network.clock.sleep(200);
      network.unplugged.clear();
    },
    5: lowerMetric,
  });
  planned('Replace a switch', { 1: raiseMetric, 3: () => core.newSwitch(), 7: lowerMetric });
});

const metricsOf = async (name: string) =>
  monitoring.scraped((await call(network.routers[name].api!, '/metrics')).text, name);

/** Waits until a metric that an alert reads has this value. */
const reads = (router: string, name: string, value: number, labels = {}) =>
  eventually(async () =>
    expect(await metricsOf(router)).toContainEqual({
      name: `p4pim_${name}`,
      labels: expect.objectContaining(labels),
      value: String(value),
    }),
  );

describe('with the flow watched', () => {
  beforeAll(() => Promise.all([core, edge].map((r) => r.reload({ watch: [{ rtp: true }] }))));
  afterEach(() => network.faults.clear());

  test('Find where packets are lost', async () => {
    network.faults.set('red', (sequence) => sequence % 10 === 0);
    await follow('Find where packets are lost');
  });

  test('Find a dead channel', async () => {
    network.faults.set('feed', () => true);
    await reads('edge', 'watch_flow_alarm', 1, { alarm: 'silent' });
    await follow('Find a dead channel');
  });

  test('P4pimFlowUnprotected', async () => {
    network.faults.set('blue', () => true);
    await edge.reload({ mofrr: [{ secondary: '198.18.4.1' }] });
    await reads('edge', 'watch_flow_alarm', 1, { alarm: 'unprotected' });
    await follow('P4pimFlowUnprotected');
  });

  test('a router has every metric and label that the rules and the dashboard name', async () => {
    // A refusal has no series until it has happened.
    network.report([]);
    await until('a refusal', async () =>
      (await metricsOf('edge')).some(({ name }) => name === 'p4pim_drops_total'),
    );
    const samples = await metricsOf('edge');
    const queries = [...monitoring.ruleQueries, ...monitoring.panelQueries];
    expect(queries.flatMap((query) => monitoring.unknownNames(query, samples))).toEqual([]);
  });

  monitoring.describeWithPromtool("a healthy router's metrics", () => {
    test('raise no alert', async () => {
      await reads('edge', 'watch_flow_alarm', 0, { alarm: 'unprotected' });
      await reads('edge', 'watch_flow_alarm', 0, { alarm: 'silent' });
      const input_series = (await metricsOf('edge'))
        .filter(({ name }) => /^(p4pim_|up$)/.test(name))
        .map((sample) => ({ series: monitoring.seriesOf(sample), values: `${sample.value}x2` }));
      // ALERTS has the pending ones too.
      const promql_expr_test = [{ expr: 'ALERTS', eval_time: '2m', exp_samples: [] }];
      const tests = [{ interval: '1m', input_series, promql_expr_test }];
      expect(monitoring.testRules(tests)).toContain('SUCCESS');
    });
  });
});

describe("the routers' alerts", () => {
  test.each(['P4pimTableFull', 'P4pimExtensionFailed'])('%s', (title) => follow(title));

  test('P4pimReloadFailed', async () => {
    edge.write({ name: 'another' });
    await call(edge.api!, '/v1/reload', '{}');
    await reads('edge', 'reload_failed', 1);
    await follow('P4pimReloadFailed', { 2: () => edge.write({ name: 'edge' }) });
    await reads('edge', 'reload_failed', 0);
  });

  test('P4pimLeftDrained', async () => {
    await call(edge.api!, '/v1/drain', '{"interface": "blue", "timeout": "1s"}');
    await reads('edge', 'interface_drained', 1, { interface: 'blue' });
    await follow('P4pimLeftDrained');
    await reads('edge', 'interface_drained', 0, { interface: 'blue' });
  });

  test('P4pimNeighborLost', async () => {
    head.settings.interfaces.blue.shutdown = true;
    await head.reload();
    await reads('edge', 'neighbors', 0, { interface: 'blue' });
    await follow('P4pimNeighborLost');
  });

  test('P4pimDown', async () => {
    await core.stop('SIGKILL');
    await follow('P4pimDown');
  });

  test('P4pimNoPrimary', async () => {
    await core.powerOff();
    await reads('core', 'primary', 0);
    await follow('P4pimNoPrimary');
  });
});

test('the page has no command that was not run', () => {
  const steps = [...sections.values()].flat();
  const missed = steps.flat().filter((command) => !ran.has(command));
  expect(missed.map(({ line }) => line)).toEqual([]);
  // Nor one outside a numbered step, in another kind of block, or in the prose.
  expect(PAGE.match(/^ *\w*\$ /gm)).toHaveLength(ran.size);
  const blocks = [...PAGE.matchAll(/```(\w*)\n.*?```/gs)].map(([, kind]) => kind);
  expect(blocks.filter((kind) => kind !== 'console')).toEqual(['text', 'yaml']);
  const prose = PAGE.split('## What is tested')[0];
  expect(prose.match(/`(p4pim|systemctl|npm) [^`]*`/g)).toBeNull();
});
