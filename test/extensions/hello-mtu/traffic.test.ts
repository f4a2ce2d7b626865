import type { Lab } from '../../../src/lab';
import { IP_ETHER_TYPE, encodeFrame, multicastMac } from '../../../src/wire/ethernet';
import { encodeIp } from '../../../src/wire/ip';
import { encodePim } from '../../../src/wire/pim/codec';
import { ALL_PIM_ROUTERS } from '../../../src/wire/pim/messages';
import { FAMILY_CASES, newLab, pimIn, watch } from '../../support/lab';

const CHANNELS = 100;
const ETHERNET_HEADER = 14;

describe.each(FAMILY_CASES)('IPv$family', ({ family, ssm }) => {
  /** `edge` joins many channels through `head`, whose MTU on their link is the smallest. */
  function network({ on = true } = {}) {
    const core = (mtu: number, enabled = true) => ({
      interfaces: { core: { mtu, 'hello-mtu': enabled } },
    });
    return newLab({
      'all-routers': { 'pim-timers': { 'join-prune-interval': '5s' } },
      routers: { head: core(1300), edge: core(1500, on), other: core(1400) },
      hosts: ['camera', 'tv'],
      links: {
        studio: { members: ['camera', 'head'] },
        core: {
          members: ['head', 'edge', 'other'],
          subnet: family === 4 ? '198.18.1.0/24' : '2001:db8:1::/64',
        },
        lounge: { members: ['edge', 'tv'] },
      },
    });
  }

  const view = (lab: Lab) =>
    lab
      .router('edge')
      .controller!.extensions!.views()
      .find(({ name }) => name === 'hello-mtu')!
      .rows()[0];

  /** A Hello from a fourth router, with the option's value as given. */
  async function advertise(lab: Lab, value: number[], holdtime = 100) {
    const source = family === 4 ? '198.18.1.9' : 'fe80::9';
    const destination = ALL_PIM_ROUTERS[family];
    const options = [{ type: 65100, value: Uint8Array.from(value) }];
    const payload = encodePim({ type: 'hello', holdtime, options }, source, destination);
    const frame = encodeFrame({
      destination: multicastMac(destination),
      source: '02:00:00:00:00:09',
      etherType: IP_ETHER_TYPE[family],
      payload: encodeIp({ source, destination, protocol: 103, ttl: 1, payload }),
    });
    lab.link('core').inject(frame, 'other');
    await lab.runFor('100ms');
  }
  const mtuValue = (mtu: number) => [0, 0, mtu >> 8, mtu & 255];

  test.each([true, false])(
    'with hello-mtu %s, Joins fit a neighbour that drops larger frames, or do not',
    async (on) => {
      const lab = network({ on });
      const hellos = watch(lab, 'core', pimIn);
      const oversized: number[] = [];
      lab
        .link('core')
        .dropIf(
          ({ bytes }) => bytes.length - ETHERNET_HEADER > 1300 && oversized.push(bytes.length) > 0,
        );
      lab.apply({ at: '3s', join: ssm, host: 'tv', source: 'camera', count: CHANNELS });
      lab.apply({ at: '10s', send: ssm, host: 'camera', pps: 1, for: '1s', count: CHANNELS });
      await lab.runUntil('12s');
      const flowing = lab.report().receivers.filter(({ received }) => received > 0).length;
      expect([oversized.length === 0, flowing === CHANNELS]).toEqual([on, on]);

      const { message } = hellos.find(({ from }) => from === 'edge')!;
      const values =
        message.type === 'hello' &&
        message.options.filter(({ type }) => type === 65100).map(({ value }) => [...value]);
      expect(values).toEqual(on ? [mtuValue(1500)] : []);
    },
  );

  test('the sending MTU rises as the neighbours that lowered it go', async () => {
    const lab = network();
    await lab.runUntil('6s');
    await advertise(lab, mtuValue(1290), 2);
    expect(view(lab)).toMatchObject({
      mtu: 1500,
      sendingMtu: 1290,
      limitedBy: [family === 4 ? '198.18.1.9' : 'fe80::9'],
    });
    await lab.runFor('2s');
    expect(view(lab).sendingMtu).toBe(1300);
    lab.apply({ 'stop-controller': 'head', goodbye: true });
    await lab.runFor('1s');
    expect(view(lab).sendingMtu).toBe(1400);
    lab.apply({ configure: 'other', set: { interfaces: { core: { 'hello-mtu': false } } } });
    await lab.runFor('1s');
    expect(view(lab)).toMatchObject({ sendingMtu: 1500, limitedBy: [] });
  });

  test('a value below the floor, or of another length, is ignored and counted', async () => {
    const lab = network();
    const floor = family === 4 ? 576 : 1280;
    await lab.runUntil('6s');
    await advertise(lab, mtuValue(floor - 1));
    await advertise(lab, [5, 5]);
    expect(view(lab).sendingMtu).toBe(1300);
    expect(
      lab
        .router('edge')
        .controller!.drops.list()
        .filter(({ protocol }) => protocol === 'hello-mtu'),
    ).toEqual(
      expect.arrayContaining(
        ['below-floor', 'bad-length'].map((reason) => ({
          protocol: 'hello-mtu',
          reason,
          count: 1,
        })),
      ),
    );
    await advertise(lab, mtuValue(floor));
    expect(view(lab).sendingMtu).toBe(floor);
  });

  test('a reload applies to the neighbours already there', async () => {
    const lab = network({ on: false });
    await lab.runUntil('6s');
    lab.apply({ configure: 'edge', set: { interfaces: { core: { 'hello-mtu': true } } } });
    await lab.runFor('100ms');
    expect(view(lab).sendingMtu).toBe(1300);
    lab.apply({ configure: 'edge', set: { 'hello-mtu-floor': 1350 } });
    await lab.runFor('100ms');
    expect(view(lab).sendingMtu).toBe(1400);
  });
});
