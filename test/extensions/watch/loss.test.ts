import { FAMILY_CASES } from '../../support/lab';
import { findsTheLossyLink, legs, line, losing, rtp, watching } from './support';

const run = (from: number, to: number) => Array.from({ length: to - from }, (_, i) => from + i);

describe.each(FAMILY_CASES)('IPv$family', ({ ssm, asm }) => {
  test('1% loss on one link of four shows where it begins', () => findsTheLossyLink(ssm, 1000));

  test.each([
    ['the numbers wrap', run(65_500, 65_600), { lost: 0, gaps: 0, jumps: 1 }],
    [
      'a gap spans the wrap',
      [...run(65_500, 65_534), ...run(65_539, 65_600)],
      { lost: 5, gaps: 1 },
    ],
    ['a burst is lost', [...run(0, 10), ...run(3010, 3300)], { lost: 3000, gaps: 1 }],
    ['every other packet is lost', run(0, 100).map((n) => 2 * n), { lost: 99, gaps: 99 }],
    ['two packets swap', [0, 1, 3, 2, ...run(4, 20)], { lost: 0, gaps: 0, reordered: 1 }],
    ['a packet is very late', [0, ...run(2, 60), 1, ...run(60, 200)], { lost: 0, reordered: 1 }],
    ['one is late and one lost', [0, 2, 3, 1, ...run(5, 20)], { lost: 1, reordered: 1 }],
    ['one comes twice and one is lost', [0, 1, 1, ...run(3, 20)], { lost: 1, reordered: 1 }],
    ['the sender restarts', [...run(100, 150), ...run(30_000, 30_050)], { lost: 0, jumps: 2 }],
  ])('%s', async (_, numbers, expected) => {
    const { lab } = await watching(line(1), ssm);
    for (const number of numbers) {
      rtp(lab, ssm, number);
      await lab.runFor(2);
    }
    await lab.runFor('2s');
    expect(legs(lab, 'r1')).toMatchObject([expected]);
  });

  test('streams, FEC and a new SSRC are each followed apart', async () => {
    const { lab } = await watching(line(1), ssm);
    for (const n of run(0, 100)) {
      if (n !== 20) rtp(lab, ssm, n, { ssrc: 1 });
      if (n !== 30) rtp(lab, ssm, n + 500, { ssrc: 2 });
      if (n !== 40) rtp(lab, ssm, n + 90, { ssrc: 0, port: 5006 });
      rtp(lab, ssm, n < 50 ? n : n + 70, { ssrc: n < 50 ? 7 : 8, port: 5008 });
      await lab.runFor(10);
    }
    await lab.runFor('2s');
    expect(legs(lab, 'r1')).toMatchObject([{ lost: 3, jumps: 5, limit: null }]);
  });

  test('a source on a shared tree is measured at every hop', async () => {
    const more = { rp: [{ address: 'r1' }], 'spt-switchover': 'never' };
    const { lab, send } = await watching(line(3, undefined, more), asm, { source: undefined });
    const truth = losing(lab, 'r1-r2', (n) => n % 100 === 50);
    send('5s');
    await lab.runFor('7s');
    for (const router of ['r2', 'r3'])
      expect(legs(lab, router).reduce((sum, { lost }) => sum + lost, 0)).toBe(5);
    expect(truth.lost).toBe(5);
  });
});

const SSM = '232.1.1.1';

test('a sender that steps a little way back hides no later loss', async () => {
  const { lab, send } = await watching(line(2), SSM);
  send('3s', { pps: 500, rtp: { 'first-sequence': 0 } });
  await lab.runFor('3s');
  const truth = losing(lab, 'r1-r2', (n) => n > 200 && n % 50 === 25);
  send('8s', { rtp: { 'first-sequence': 0 } });
  await lab.runFor('10s');
  expect(legs(lab, 'r2')).toMatchObject([{ lost: truth.lost }]);
});

test('streams that share a cell are said to, and show no loss', async () => {
  const { lab } = await watching(line(1), SSM);
  for (const n of run(0, 20)) {
    for (const ssrc of run(0, 17)) rtp(lab, SSM, n + 40 * ssrc, { ssrc });
    await lab.runFor(100);
  }
  expect(legs(lab, 'r1')).toMatchObject([
    { lost: 0, limit: expect.stringMatching(/share a cell/) },
  ]);
});

test('packets that are not RTP have a rate and no loss', async () => {
  const { lab, send, within } = await watching(line(2), SSM);
  send('3s', { rtp: false });
  expect(await within('2s')).toEqual([]);
  expect(legs(lab, 'r2')).toMatchObject([{ lost: null, limit: 'no RTP has come' }]);
});

test('fragmented packets are not taken for lost', async () => {
  const file = line(2);
  Object.assign(file.links['r1-r2'], { mtu: 1280 });
  const { lab, send, within } = await watching(file, SSM);
  send('8s');
  await lab.runFor('1s');
  send('2s', { size: 1400, 'dont-fragment': false });
  await lab.runFor('1500ms');
  expect(legs(lab, 'r2')).toMatchObject([{ limit: expect.stringMatching(/^fragments/) }]);
  expect(await within('5s')).toEqual([]);
  expect(legs(lab, 'r2')).toMatchObject([{ lost: 0, limit: null }]);
});

test('a new controller keeps the count, and raises no alarm for it', async () => {
  const { lab, send, within } = await watching(line(2), SSM);
  losing(lab, 'r1-r2', (n) => [50, 51, 90, 350, 2500].includes(n));
  send('30s');
  await within('3s');
  lab.apply({ 'stop-controller': 'r2' });
  await lab.runFor('1s');
  lab.apply({ 'start-controller': 'r2' });
  expect(await within('18s')).toEqual([]);
  expect(legs(lab, 'r2')).toMatchObject([{ lost: 4, jumps: 1 }]);
  expect(await within('6s')).toEqual(['losing-alarm']);
  expect(legs(lab, 'r2')).toMatchObject([{ lost: 5 }]);
});

test('a slot that is used again starts from nothing', async () => {
  const { lab, send } = await watching(line(2), SSM);
  losing(lab, 'r1-r2', (n) => n >= 50 && n < 150);
  send('10s');
  await lab.runFor('3s');
  expect(legs(lab, 'r2')).toMatchObject([{ lost: 100 }]);
  // The extension starts afresh, and so gives the flow the same slot.
  for (const watch of [null, [{ rtp: true }]]) {
    lab.apply({ configure: 'r2', set: { watch } });
    await lab.runFor('2s');
  }
  expect(legs(lab, 'r2')).toMatchObject([{ lost: 0, gaps: 0, jumps: 1 }]);
});

test('a reload keeps the counts', async () => {
  const { lab, send, within } = await watching(line(2), SSM);
  losing(lab, 'r1-r2', (n) => n === 50);
  send('10s');
  await within('2s');
  lab.apply({ configure: 'r2', set: { watch: [{ rtp: true, 'min-rate': '200pps' }] } });
  expect(await within('2s')).toEqual(['slow-alarm']);
  expect(legs(lab, 'r2')).toMatchObject([{ lost: 1, alarms: ['slow', 'losing'] }]);
});
