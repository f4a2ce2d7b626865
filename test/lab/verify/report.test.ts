import { type VerifyReport, formatVerifyReport, verify, verifyHtml } from '../../../src/lab';
import { GROUP, ONE_ROUTER } from './support';

describe('one router, under each fault and a few pairs', () => {
  let report: VerifyReport;
  beforeAll(async () => {
    report = await verify(ONE_ROUTER, { faults: 2, maxPairs: 3, maxOutage: '2m', threads: 1 });
  });

  test('has each kind of fault', () => {
    const ofLink = ['down studio', 'cut studio', 'cut studio from r1', 'flap studio'];
    const ofRouter = ['power-off r1', 'kill r1', 'restart r1', 'standby r1'];
    const others = ['pause camera', 'lose report from tv on lounge'];
    expect(report.matrix.map(({ fault }) => fault)).toEqual(
      expect.arrayContaining([...ofLink, ...ofRouter, ...others]),
    );
  });

  test('a receiver with no path is no violation', () => {
    expect(report).toMatchObject({ ok: true, violations: [], errors: [] });
    const cells = Object.fromEntries(report.matrix.map(({ fault, cells }) => [fault, cells[0]]));
    expect(cells['cut lounge']).toMatchObject({ cutOff: true, violated: false, outageMs: 0 });
    expect(cells['pause camera']).toMatchObject({ cutOff: false, outageMs: 0 });
  });

  test('says how many pairs were not run', () => {
    const faults = report.matrix.length;
    const pairs = 2 * faults * (faults - 1);
    expect(report).toMatchObject({
      scenarios: { run: faults + 3, total: faults + pairs },
      stopped: 'limit',
      notRun: { faults: [], pairs: pairs - 3 },
    });
    expect(formatVerifyReport(report)).toContain(`Not run: ${pairs - 3} pairs.`);
  });

  test('the page has a row for each fault, and no markup from the names in it', () => {
    const text = `<img src="x" alt='&'>`;
    const violation = { kind: 'outage', host: text, source: text, group: text } as const;
    const html = verifyHtml(
      {
        ...report,
        notes: [text],
        receivers: [{ ...report.receivers[0], ...violation }],
        violations: [{ ...violation, faults: [text], message: text }],
        errors: [{ kind: 'router', timeMs: 0, router: text, message: text, faults: [text] }],
        matrix: report.matrix.map((row) => ({ ...row, fault: text })),
      },
      text,
    );
    const row = '<th scope="row">&#60;img src=&#34;x&#34; alt=&#39;&#38;&#39;&#62;</th>';
    expect(html.split(row)).toHaveLength(report.matrix.length + 1);
    expect(html).not.toContain('<img');
    expect(html).toContain('>no path<');
  });
});

test('a run that is out of budget names the faults that it did not run', async () => {
  const report = await verify(ONE_ROUTER, { budget: 1, threads: 1 });
  const unrun = report.matrix.filter(({ cells }) => cells[0].outageMs === null);
  expect(report.stopped).toBe('budget');
  expect(report.notRun.faults).toEqual(unrun.map(({ fault }) => fault));
  expect(unrun).toHaveLength(report.scenarios.total - report.scenarios.run);
  expect(formatVerifyReport(report)).toMatch(/budget ran out .*\nNot run: \d+ single faults \(/);
  expect(verifyHtml(report)).toContain('>not run<');
});

const [JOIN, SEND] = ONE_ROUTER.events;
const apart = { studio: { members: ['camera', 'r1'] }, lounge: { members: ['r2', 'tv'] } };

test.each([
  ['no host sends', { events: [JOIN] }],
  ['no host joins a group', { events: [SEND] }],
  ['no host joins what another sends', { events: [JOIN, { ...SEND, send: '232.1.1.2' }] }],
  ['no host joins what another sends', { expect: [{ host: 'tv', group: GROUP, received: 0 }] }],
  ['no receiver has a path to its source', { routers: ['r1', 'r2'], links: apart }],
])('there is no traffic to judge if %s', async (cause, keys) => {
  await expect(verify({ ...ONE_ROUTER, ...keys })).rejects.toThrow(`to judge: ${cause}`);
});

test.each([
  [{ faults: 3 }, 'faults: expected 1 or 2'],
  [{ threads: 0 }, 'threads: expected a whole number'],
  [{ maxPairs: -1 }, 'maxPairs: expected 0 or more'],
  [{ budget: 'soon' }, 'a duration such as 10s, found soon'],
])('the option %j is refused', async (options, message) => {
  await expect(verify(ONE_ROUTER, options as never)).rejects.toThrow(message);
});
