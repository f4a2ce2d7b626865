import { join } from 'node:path';
import { silentLogger } from '../../../src/core/environment';
import { merged } from '../../../src/web/browser/history';
import { LabWeb } from '../../../src/lab/web/lab-web';
import { layOut } from '../../../src/lab/web/layout';
import { MAX_RATES, ReceiverMeter } from '../../../src/lab/web/meter';
import { MAX_GROUPS, Recorder } from '../../../src/lab/web/recorder';
import { newLab, row } from '../../support/lab';
import { diamond, metro, record } from '../../support/web';

function withCut() {
  const file = diamond();
  file.events.push({ at: '8s', cut: 'head-north' });
  return file;
}

test('recording changes nothing in the run, and finds the gaps that the report does', async () => {
  const [plain, lab] = [newLab(withCut()), newLab(withCut())];
  const report = await plain.run();
  const { receivers } = (await record(lab)).history();
  expect(lab.report()).toEqual(report);
  expect(receivers).toHaveLength(2);
  for (const { host, gaps } of receivers) {
    const { outageMs, lost } = row(report, host);
    expect(gaps).toMatchObject([{ ms: expect.closeTo(outageMs, 2), lost }]);
  }
});

test('a history fetched in parts is the same as one fetched whole', async () => {
  const lab = newLab(withCut());
  const recorder = await record(lab, 0);
  let history = recorder.history();
  while (lab.now < 10_000) {
    await lab.runFor(330);
    history = merged(history, recorder.history(history.cursor));
  }
  expect(history).toEqual(recorder.history());
});

test('an endless run keeps only its latest rates and gaps', () => {
  const meter = new ReceiverMeter('tv', '232.1.1.1', 50, { value: 0 });
  const flow = { host: 'tv', source: '198.18.1.1', group: '232.1.1.1', duplicate: false };
  for (let i = 1; i <= 3 * MAX_RATES; i++) {
    if (i % 2) meter.add({ ...flow, seq: i, timeMs: 50 * i });
    meter.sample(50 * i);
  }
  const { rates, gaps } = meter.after(0);
  expect([rates.length, gaps.length]).toEqual([MAX_RATES, 200]);
  expect(meter.rates.fromMs).toBe(2 * MAX_RATES * 50);
});

test("of many groups, each event's first is recorded, and the page says that there are more", () => {
  const file = diamond();
  file.events.unshift({ at: '1s', join: '239.9.0.0', host: 'tv', count: 50_000 });
  const recorder = new Recorder(newLab(file));
  expect(recorder.scene.groups).toHaveLength(MAX_GROUPS);
  expect(recorder.scene.groups).toEqual(expect.arrayContaining(['232.1.1.1', '239.1.1.1']));
  expect(recorder.history().partial).toBe(true);
});

test('the layout is repeatable, and names parallel links, stubs and islands', () => {
  const drawn = (file: object) => layOut(newLab(file).plan.topology, undefined);
  expect(drawn(metro())).toEqual(drawn(metro()));
  const both = { members: ['a', 'b'] };
  const links = {
    one: both,
    two: both,
    three: both,
    stub: { members: ['b'] },
    far: { members: ['c'] },
  };
  const drawing = drawn({ routers: ['a', 'b', 'c'], links });
  expect(drawing.links.filter(({ label }) => label)).toHaveLength(5);
  expect(new Set(drawing.links.map(({ legs }) => JSON.stringify(legs))).size).toBe(5);
});

test('--html refuses a name that cannot be written, or that is a lab file', () => {
  const lab = newLab(diamond());
  expect(() => new LabWeb(lab, 'mine.yaml')).toThrow('expected a name ending in .html');
  expect(() => new LabWeb(lab, join(__dirname, 'absent/run.html'))).toThrow('no such folder');
});

test('only its own page can cut a link', async () => {
  const lab = newLab(diamond());
  await lab.start();
  const web = new LabWeb(lab);
  const url = await web.serve(0, silentLogger);
  const post = (path: string, body: object, headers = {}) =>
    fetch(`${url}web/${path}`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...headers },
      body: JSON.stringify(body),
    });
  try {
    const link = { link: 'studio' };
    const foreign = { origin: 'http://example.com' };
    expect((await post('cut', link, foreign)).status).toBe(403);
    expect((await post('cut', link, { 'sec-fetch-site': 'same-site' })).status).toBe(403);
    expect((await post('cut', link, { 'content-type': 'text/plain' })).status).toBe(415);
    expect((await fetch(`${url}web/saved`, { headers: foreign })).status).toBe(403);
    expect(await (await post('cut', { link: 'studo' })).text()).toContain('did you mean');
    expect((await post('send', {})).status).toBe(409);
    expect(lab.link('studio').state).toBe('up');
    expect((await post('cut', link)).status).toBe(200);
    expect(lab.link('studio').state).toBe('cut');

    const policy = (await fetch(url)).headers.get('content-security-policy');
    expect(policy).toMatch(/^default-src 'none'; script-src 'sha256-.*frame-ancestors 'none'$/);
    expect(policy).not.toContain('unsafe');
  } finally {
    await web.close();
  }
});
