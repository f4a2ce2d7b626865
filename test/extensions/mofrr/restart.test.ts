import { FAMILY_CASES } from '../../support/lab';
import { RED_FIRST, joined, planes, registerSize, view } from './support';

const LINKS = { ...RED_FIRST, 'red-fibre': { delay: '61ms' } };
const rows = (lab: any, family: number) =>
  lab.router('edge').controller.pipeline.client.readTable(`mofrr_sources_v${family}`);

async function readRows(lab: any, family: number) {
  const reading = rows(lab, family);
  await lab.runFor('10ms');
  return (await reading).map(({ params }: any) => params);
}

describe.each(FAMILY_CASES)('IPv$family', ({ ssm, family }) => {
  test.each([false, true])('rtp: a new controller keeps the row (standby: %s)', async (standby) => {
    const file = planes({ detect: 'rtp' }, { links: LINKS, edge: { standby } });
    const { lab, send, play, got } = await joined(file, ssm);
    const before = await readRows(lab, family);
    send('10s', { pps: 20, rtp: true });
    await play('500ms', { 'stop-controller': 'edge' }, { 'start-controller': 'edge' });
    await lab.runFor('8s');
    expect(view(lab)).toMatchObject([{ interface: 'red-edge', state: 'protected', cause: null }]);
    expect(await readRows(lab, family)).toEqual(before);
    await play('2s', { cut: 'red-fibre' });
    expect(got()).toMatchObject({ received: 200, duplicates: 0 });
    await lab.runFor('2m');
    expect(await readRows(lab, family)).toMatchObject([{ slot: before[0].slot }]);
  });
});

const SSM = '232.1.1.1';

test('silence: a new controller stays off the path that had failed', async () => {
  const file = planes({ detect: 'silence', after: '80ms', revert: 'never' }, { links: LINKS });
  const { lab, send, play, got, switchovers } = await joined(file, SSM);
  send('12s', { pps: 20 });
  await play('1500ms', { cut: 'red-fibre' });
  const { lost } = got();
  await play('500ms', { 'stop-controller': 'edge' }, { 'start-controller': 'edge' });
  await lab.runFor('10s');
  expect(view(lab)).toMatchObject([{ interface: 'blue-edge', state: 'secondary-silent' }]);
  expect(got()).toMatchObject({ lost, duplicates: 0, lastSeq: 239 });
  expect(switchovers).toHaveLength(1);
});

test('link: a new controller is protected as the old one was', async () => {
  const { lab, send, play, got } = await joined(planes({}, { links: RED_FIRST }), SSM);
  send('10s', { pps: 20 });
  await play('510ms', { 'stop-controller': 'edge' }, { 'start-controller': 'edge' });
  await lab.runFor('8s');
  await play('2s', { down: 'red-edge' });
  expect(got()).toMatchObject({ received: 200, duplicates: 0 });
});

test('a slot that no flow takes over is kept from new flows, and then freed', async () => {
  const { lab, play } = await joined(planes({ detect: 'rtp' }), SSM);
  await play('5s', { 'stop-controller': 'edge' }, { leave: SSM, host: 'tv' });
  await play(
    '6s',
    { 'start-controller': 'edge' },
    { join: '232.1.1.2', host: 'tv', source: 'camera' },
  );
  const both = await readRows(lab, 4);
  expect(new Set(both.map(({ slot }: any) => slot)).size).toBe(2);
  expect(new Set(both.map(({ window }: any) => window)).size).toBe(2);
  await lab.runFor('2m');
  expect(await readRows(lab, 4)).toHaveLength(1);
  const metrics = lab.router('edge').controller!.extensions.metrics();
  const slots = registerSize(lab, 'mofrr_activity');
  expect(metrics.find(({ name }) => name === 'slots_free')!.value).toBe(slots - 1);
});
