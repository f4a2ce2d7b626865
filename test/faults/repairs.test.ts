import { twoUpstreams } from '../protocols/pim/modes/bidirectional/network';
import { joined, planes, view } from '../extensions/mofrr/support';
import { FAMILY_CASES, chain, newLab } from '../support/lab';
import { watchPim } from '../support/lab-messages';
import { pcapOf, scratchFiles, tshark } from '../wire/support';
import { ANY, IGP_MS } from './support';

const scratch = scratchFiles();

describe.each(FAMILY_CASES)('IPv$family', ({ family, ssm, asm }) => {
  test('a BSR and a candidate RP speak up as soon as they can reach each other', async () => {
    const bsr = { 'min-interval': '1s' };
    const routers = {
      r1: { bsr: { ...bsr, 'candidate-bsr': {} } },
      r2: {},
      r3: { bsr: { ...bsr, 'candidate-rp': [{}] } },
    };
    const lab = newLab({ ...chain(3), routers, duration: '5m' });
    const [near, far] = ['r1-r2', 'r2-r3'];
    await lab.runUntil('40s');
    lab.apply({ cut: far });
    // Long enough to miss one of each, and no neighbour times out.
    await lab.runUntil('102s');
    const heard = [watchPim(lab, near, 'bootstrap'), watchPim(lab, near, 'candidate-rp')];
    lab.apply({ restore: far });
    await lab.runUntil('104s');
    expect(heard.map((messages) => messages.length > 0)).toEqual([true, true]);
  });

  test('a router that was timed out says Hello when routing finds the link again', async () => {
    const interfaces = { 'r1-r2': { 'hello-interval': '20s', 'hello-holdtime': '25s' } };
    const file = { ...chain(2), 'all-routers': { interfaces }, 'igp-delay': `${IGP_MS}ms` };
    const { lab, send, play, got } = await joined(file, ssm);
    // It ends long before the next periodic Hello.
    await play('37s', { cut: 'r1-r2', from: 'r1' });
    await play(`${IGP_MS + 100}ms`, { restore: 'r1-r2' });
    send('1s', { pps: 5 });
    await lab.runFor('1100ms');
    expect(got()).toMatchObject({ received: 5 });
  });

  test('a DF keeps its link when a controller that kept forwarding dies at once', async () => {
    const { lab, send, play, got } = await joined(
      { ...twoUpstreams(), hosts: ['camera', 'tv'], links: withViewers(twoUpstreams().links) },
      asm,
      ANY,
    );
    send('4s', { pps: 5 });
    await play(
      '2ms',
      ...['stop', 'start', 'stop'].map((verb) => ({ [`${verb}-controller`]: 'a' })),
    );
    await lab.runFor('5s');
    expect(got()).toMatchObject({ received: 20, duplicates: 0 });
  });

  test('no secondary crosses a LAN whose hosts another router serves', async () => {
    const file = planes(
      { detect: 'link' },
      {
        hosts: ['camera', 'tv', 'guest'],
        routers: { blue: { interfaces: { 'blue-edge': { 'dr-priority': 9 } } } },
        links: { 'blue-fibre': { cost: 15 }, 'blue-edge': { members: ['blue', 'edge', 'guest'] } },
      },
    );
    const { lab, play } = await joined(file, ssm);
    expect(JSON.stringify(view(lab))).toContain('blue-edge');
    await play('1s', { join: ssm, host: 'guest', source: 'camera' });
    expect(JSON.stringify(view(lab))).toContain('cross a LAN on which the flow has receivers');
  });

  test('tshark reads an Echo packet, out and back', async () => {
    const all = { interfaces: { core: { bfd: true } } };
    const links = { core: { members: ['a', 'b'] } };
    const lab = newLab({ routers: ['a', 'b'], 'all-routers': all, links, duration: '3s' });
    const frames: Uint8Array[] = [];
    lab.link('core').tap(({ bytes }) => void frames.push(bytes));
    await lab.run();
    const ttl = family === 4 ? 'ip.ttl' : 'ipv6.hlim';
    const fields = [ttl, 'udp.dstport', 'udp.checksum.status', 'bfd_echo', '_ws.malformed'];
    const echoes = tshark(scratch(`echo${family}.pcap`, pcapOf(frames)), fields).filter(
      (frame) => frame.bfd_echo && frame[ttl],
    );
    const seen = echoes.map((each) =>
      fields.flatMap((f) => (f === 'bfd_echo' ? [] : (each[f] ?? []))).join(),
    );
    expect(new Set(seen)).toEqual(new Set(['255,3785,1', '254,3785,1']));
  });
});

/** The camera above the RP, and the viewer on the LAN that `a` and `b` share. */
const withViewers = (links: object) => ({
  ...links,
  top: { members: ['rp', 'camera'] },
  lan: { members: ['a', 'b', 'leaf', 'tv'] },
  bottom: { members: ['leaf', 'rp'], cost: 1000 },
});
