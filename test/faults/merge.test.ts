import type { Lab } from '../../src/lab';
import { joined, planes, view } from '../extensions/mofrr/support';
import { carried, row } from '../support/lab';
import { extensionsOf } from '../support/lab-messages';
import { ANY, VIEWS, expectOutage } from './support';

const RTP = { detect: 'rtp' };
const SKEW = { 'blue-fibre': { delay: '31ms' } };
const SHARED_TREE = { rp: [{ address: 'head' }], 'spt-switchover': 'never' };

const udpAt = (family: number) => 14 + (family === 4 ? 20 : 40);

/** A copy of a data frame for another port. The source port makes up for it in the checksum. */
function onPort(bytes: Uint8Array, family: number, offset: number) {
  const copy = Buffer.from(bytes);
  copy.writeUInt16BE(5004 - offset, udpAt(family));
  copy.writeUInt16BE(5004 + offset, udpAt(family) + 2);
  return copy;
}

/** Has the camera send its packet of that number a second time, after `delayMs`. */
function repeatPacket(lab: Lab, number: number, delayMs: number) {
  const studio = lab.link('studio');
  let seen = 0;
  studio.tap(({ flow, bytes }) => {
    if (flow && seen++ === number) lab.clock.after(delayMs, () => studio.inject(bytes, 'camera'));
  });
}

const crowdedFlows = (lab: Lab) =>
  extensionsOf(lab, 'edge')
    .metrics()
    .find(({ name }) => name === 'flows_crowded')!.value;

describe.each(VIEWS)('IPv$family, topology $topology', ({ family, ssm, asm, topology }) => {
  test('streams of one flow that overtake each other in the window come once each', async () => {
    const file = planes({ ...RTP, window: 64 }, { topology, links: SKEW });
    const { lab, send, play } = await joined(file, ssm);
    const studio = lab.link('studio');
    // Like FEC's two streams, these number more slowly than the video does.
    const video: Uint8Array[] = [];
    studio.tap(({ flow, bytes }) => {
      if (!flow || Buffer.from(bytes).readUInt16BE(udpAt(family) + 2) !== 5004) return;
      if (video.push(bytes) % 4 > 0) return;
      for (const offset of [2, 4])
        studio.inject(onPort(video[video.length / 4 - 1], family, offset), 'camera');
    });
    const arrived: string[] = [];
    lab.link('lounge').tap(({ flow, bytes }) => {
      if (flow) arrived.push(Buffer.from(bytes).toString('hex', udpAt(family)));
    });
    send('1s', { pps: 200, rtp: true });
    await lab.runFor('800ms');
    await play('400ms', { cut: 'red-fibre' });
    expect([new Set(arrived).size, arrived.length]).toEqual([300, 300]);
  });

  test('a flow that outgrows its window is not doubled', async () => {
    const file = planes(
      { ...RTP, window: 64 },
      { topology, links: { 'blue-fibre': { delay: '91ms' } } },
    );
    const { lab, send, got } = await joined(file, ssm);
    send('500ms', { pps: 20, rtp: true });
    await lab.runFor('600ms');
    expect([view(lab)[0].limit, crowdedFlows(lab)]).toEqual([null, 0]);
    send('400ms', { pps: 1000, rtp: true });
    await lab.runFor('600ms');
    expect(got()).toMatchObject({ received: 410, duplicates: 0 });
  });

  test.each([0, 10, 50])('a packet sent again %ims later comes at most twice', async (delayMs) => {
    const { lab, send, got } = await joined(planes(RTP, { topology, links: SKEW }), ssm);
    repeatPacket(lab, 5, delayMs);
    send('200ms', { pps: 100, rtp: true });
    await lab.runFor('500ms');
    expect(carried(lab.report(), 'red-edge')).toBe(21);
    expect(got().received).toBe(20);
    expect(got().duplicates).toBeLessThanOrEqual(1);
  });

  test('a repeated packet does not circle a ring of routers that protect each other', async () => {
    const ring = ['edge', 'red', 'blue'];
    const routers = Object.fromEntries(
      ring.map((name, i) => [name, { mofrr: [{ ...RTP, secondary: ring[(i + 1) % 3] }] }]),
    );
    const links = {
      'edge-fibre': { members: ['head', 'edge'], delay: '1ms' },
      'red-edge': { delay: '3ms' },
      'blue-edge': { delay: '3ms' },
      'red-blue': { members: ['red', 'blue'], delay: '3ms' },
      kitchen: { members: ['red', 'radio'] },
      office: { members: ['blue', 'pc'] },
    };
    const hosts = ['camera', 'tv', 'radio', 'pc'];
    const file = planes(RTP, { topology, routers, links, hosts, forbid: 'loop' });
    const { lab, send, play } = await joined(file, ssm);
    await play('1s', ...['radio', 'pc'].map((host) => ({ join: ssm, host, source: 'camera' })));
    repeatPacket(lab, 5, 0);
    send('200ms', { pps: 100, rtp: true });
    await lab.runFor('1s');
    for (const name of ring) expect(view(lab, name)).toMatchObject([{ state: 'protected' }]);
    const { receivers, errors } = lab.report();
    expect(errors).toEqual([]);
    expect(receivers.map(({ received }) => received)).toEqual([20, 20, 20]);
    for (const { duplicates } of receivers) expect(duplicates).toBeLessThanOrEqual(1);
  });

  describe('two sources on a shared tree', () => {
    async function twoSources(rule: object) {
      const links = { ...SKEW, annex: { members: ['spare', 'head'] } };
      const hosts = ['camera', 'spare', 'tv'];
      const file = planes(rule, { topology, links, hosts, 'all-routers': SHARED_TREE });
      const run = await joined(file, asm, ANY);
      // Twins, as a main and a standby encoder are.
      const rtp = { ssrc: 9, 'first-sequence': 0 };
      for (const host of ['camera', 'spare']) run.send('2s', { host, pps: 50, rtp });
      await run.lab.runFor('1010ms');
      const of = (host: string) => row(run.lab.report(), 'tv', asm, run.lab.address(host, family));
      return { ...run, of };
    }

    test.each(['red-fibre', 'blue-fibre'])('rtp: neither loses when %s is cut', async (cut) => {
      const { play, of } = await twoSources(RTP);
      await play('1200ms', { cut });
      for (const host of ['camera', 'spare'])
        expect(of(host)).toMatchObject({ received: 100, duplicates: 0 });
    });

    test.each(['red-fibre', 'blue-fibre'])('silence: %s loses only one of them', async (link) => {
      const { lab, of } = await twoSources({ detect: 'silence', after: '60ms' });
      lab.link(link).dropIf(({ flow }) => flow?.source === lab.address('camera', family));
      await lab.runFor('1200ms');
      expectOutage(of('camera'), 80);
      expect(of('spare')).toMatchObject({ received: 100, duplicates: 0 });
    });
  });
});

describe.each(['shown', 'hidden'])('topology %s', (topology) => {
  test.each(['red-fibre', 'blue-fibre'])(
    'if only %s fragments, nothing is doubled',
    async (link) => {
      const links = { ...SKEW, [link]: { ...(SKEW as any)[link], mtu: 1280 } };
      const { lab, send, got } = await joined(planes(RTP, { topology, links }), '232.1.1.1');
      send('3s', { pps: 20, rtp: true, size: 1316 });
      await lab.runFor('3100ms');
      expect(got()).toMatchObject({ received: 60, duplicates: 0 });
      expect(view(lab)[0].limit).toMatch(/packets go by silence: the flow has fragments/);
      expect(crowdedFlows(lab)).toBe(1);
      await lab.runFor('6s');
      expect([view(lab)[0].limit, crowdedFlows(lab)]).toEqual([null, 0]);
    },
  );

  test('twin IPv6 senders are told apart by each part of their addresses', async () => {
    const subnets = ['2001:db8:7::/112', '3fff:db8:7::/112', '2001:db8:8::/112'].concat(
      '2001:db8:7:0:1::/112',
      '2001:db8:7::1:0/112',
    );
    const senders = subnets.map((_, i) => `encoder${i}`);
    const studios = senders.map((host, i) => [
      `studio${i}`,
      { members: [host, 'head'], subnet: subnets[i] },
    ]);
    const file = planes(RTP, {
      topology,
      hosts: ['camera', 'tv', ...senders],
      links: { ...SKEW, ...Object.fromEntries(studios) },
      'all-routers': SHARED_TREE,
    });
    const { lab, send, play } = await joined(file, 'ff0e::1:1', ANY);
    const rtp = { ssrc: 9, 'first-sequence': 0 };
    for (const host of senders) send('600ms', { host, pps: 50, rtp });
    await lab.runFor('410ms');
    await play('400ms', { cut: 'red-fibre' });
    expect(lab.report().receivers).toMatchObject(Array(5).fill({ received: 30, duplicates: 0 }));
  });
});
