// Runs other suites again, with every router on `target: tofino` and the TNA program's P4Info, and
// every switch under Stratum's restrictions. The packets still go through the v1model program.
import { Code, P4RuntimeClient, type Update } from '../../src/p4runtime';
import { RED_FIRST, planes, joined, view } from '../extensions/mofrr/support';
import { useStandIn } from './support';

const mockPipeline = useStandIn();

jest.mock('../../src/lab/plan/router', () => {
  const actual = jest.requireActual('../../src/lab/plan/router');
  const planRouter = (...args: unknown[]) => {
    const plan = actual.planRouter(...args);
    // The lab wires its own CPU port.
    const settings = { target: 'tofino', cpuPort: 510, pipeline: mockPipeline };
    const config = { ...plan.config, switch: { ...plan.config.switch, ...settings } };
    return { ...plan, stratum: true, config };
  };
  return { ...actual, planRouter };
});

/** What a controller hears when it is killed or deposed in the middle of a write. */
const INTERRUPTED: number[] = [Code.UNAVAILABLE, Code.PERMISSION_DENIED, Code.CANCELLED];
const faults: unknown[] = [];
const { write } = P4RuntimeClient.prototype;

/** The stand-in's arrays are larger than the chip's, so the switch would not notice. */
function isInRange({ p4info }: P4RuntimeClient, { entity }: Update) {
  if ('meter' in entity) return entity.index < p4info.meters.get(entity.meter).size;
  if ('counter' in entity) return entity.index < p4info.counters.get(entity.counter).size;
  return true;
}

beforeAll(() => {
  P4RuntimeClient.prototype.write = async function (this: P4RuntimeClient, batch) {
    // The reconciler empties its array as soon as this returns.
    const updates = [...batch];
    if (!this.p4info.tables.get('cpu_ports').name.startsWith('Tna'))
      faults.push('not the TNA program');
    const outcomes = await write.call(this, updates);
    for (const [i, { code, message }] of outcomes.entries()) {
      const refused = code !== Code.OK && !INTERRUPTED.includes(code);
      if (refused || !isInRange(this, updates[i])) faults.push([updates[i], message]);
    }
    return outcomes;
  };
});
afterEach(() => expect(faults.splice(0).slice(0, 3)).toEqual([]));

test("MoFRR's times are written in the chip's units", async () => {
  const { lab } = await joined(planes({ detect: 'silence', after: '128ms' }), '232.1.1.1');
  const reading = lab.router('edge').controller!.pipeline.client.readTable('mofrr_sources_v4');
  await lab.runFor('100ms');
  expect(await reading).toMatchObject([{ params: { after: 125_000 } }]);
});

test('MoFRR does not merge paths that enter on two pipes, and says why', async () => {
  const file = planes({ detect: 'silence' }, { links: RED_FIRST });
  // Ports are numbered in the order of the links, so these push blue into the second pipe.
  const { 'blue-edge': blue, ...others } = file.links;
  const idle = Array.from({ length: 128 }, (_, i) => `idle${i}`);
  const spare = idle.map((host) => [`to-${host}`, { members: ['edge', host] }]);
  const links = { ...others, ...Object.fromEntries(spare), 'blue-edge': blue };
  const hosts = [...file.hosts, ...idle];
  const { lab, send, got } = await joined({ ...file, hosts, links }, '232.1.1.1');
  const { interfaces } = lab.router('edge').controller!.config;
  expect(['red-edge', 'blue-edge'].map((name) => interfaces[name].port >> 7)).toEqual([0, 1]);
  expect(view(lab)).toMatchObject([
    { state: 'unprotected', reason: "the other paths enter on another of the switch's pipes" },
  ]);
  send('100ms', { pps: 100 });
  await lab.runFor('200ms');
  expect(got()).toMatchObject({ received: 10, duplicates: 0 });
});

describe.each([
  'lab/scenarios',
  'field/any-source',
  'extensions/mofrr/traffic',
  'extensions/mofrr/shared-tree',
  'extensions/mofrr/restart',
  'extensions/drlb/handover',
  'extensions/pim-bfd/neighbors',
  'protocols/pim/modes/bidirectional/lab',
])('%s', (suite) => void jest.requireActual(`../${suite}.test`));
