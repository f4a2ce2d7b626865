import { decodeGsh } from '../../../src/wire/pim/pfm';
import { FAMILY_CASES, carried, chain, newLab, pimIn, row } from '../../support/lab';
import { dropCount, extensionsOf, viewRows, watchPim } from '../../support/lab-messages';
import { pcapOf, scratchFiles, tshark } from '../../wire/support';

const groups = ['239.0.0.0/8', 'ff0e::/16'];
const PFM = { pfm: { groups } };
const scratch = scratchFiles();

/** A source's first packet announces it, and nothing registers that one. */
const ONLY_THE_FIRST_LOST = { lost: 1, lostAtJoin: 1, duplicates: 0 };

describe.each(FAMILY_CASES)('IPv$family', ({ family, asm }) => {
  const join = { at: '6s', join: asm, host: 'tv' };
  const send = { at: '8s', send: asm, host: 'camera', pps: 10, for: '3s' };
  const line = (events: object[], more: object = {}) =>
    newLab({ ...chain(3), 'all-routers': PFM, events, ...more });
  const sourcesIn = ({ tlvs }: { tlvs: readonly { value: Uint8Array }[] }) =>
    tlvs.map(({ value }) => decodeGsh(value, family));

  test('in a full mesh with no RP, each router passes the news on once', async () => {
    const file = chain(4);
    const extra = { a: ['r1', 'r3'], b: ['r2', 'r4'], c: ['r1', 'r2'], lan: ['r2', 'r3', 'r4'] };
    for (const [name, members] of Object.entries(extra)) file.links[name] = { members };
    const lab = line([join, send], file);
    const heard = ['r1-r2', ...Object.keys(extra)].map((link) => watchPim(lab, link, 'pfm'));
    const report = await lab.run();
    expect(row(report, 'tv')).toMatchObject({ lastSeq: 29, ...ONLY_THE_FIRST_LOST });
    expect(row(report, 'tv').firstSeq).toBeLessThanOrEqual(1);
    expect(heard.map((list) => list.map(({ from }) => from).sort())).toEqual([
      ['r1', 'r2'],
      ...Object.values(extra),
    ]);
    expect(dropCount(lab, 'r4', 'pfm', 'not-rpf-neighbor')).toBeGreaterThan(0);
    expect(dropCount(lab, 'r4', 'pfm', 'repeated')).toBe(0);
    expect(heard[0][0].message).toMatchObject({
      noForward: false,
      originator: lab.address('r1', family),
    });
  });

  test('routers with no pfm setting relay and join, and nothing is registered', async () => {
    const lab = line([join, send], {
      'all-routers': { rp: [{ address: 'r2' }] },
      routers: { r1: PFM, r2: {}, r3: {} },
    });
    const registers = watchPim(lab, 'r1-r2', 'register');
    expect(row(await lab.run(), 'tv')).toMatchObject({ lastSeq: 29, ...ONLY_THE_FIRST_LOST });
    expect(registers).toEqual([]);
  });

  test('an RP joins flooded sources for a last hop that lacks flooding', async () => {
    const routers = { r1: PFM, r2: {}, r3: { pfm: false } };
    const lab = line([join, send], { 'all-routers': { rp: [{ address: 'r2' }] }, routers });
    expect(row(await lab.run(), 'tv')).toMatchObject({ lastSeq: 29, ...ONLY_THE_FIRST_LOST });
  });

  test.each([
    ['lacks flooding', { pfm: false }],
    ['has a boundary', { interfaces: { 'r2-r3': { 'pfm-boundary': true } } }],
  ])('the news stops at a router that %s, and `why` says so', async (_, r2) => {
    const lab = line([join, send], { routers: { r1: {}, r2, r3: {} } });
    expect(row(await lab.run(), 'tv').received).toBe(0);
    expect(extensionsOf(lab, 'r3').explain({ source: undefined, group: asm })).toEqual([
      'pfm: the group has no RP, and no router has announced a source',
    ]);
  });

  test('a known source is joined while it has receivers, and forgotten once it stops', async () => {
    const lab = line([{ ...send, pps: 1, for: '300s' }]);
    const heard = watchPim(lab, 'r1-r2', 'pfm');
    await lab.runUntil('250s');
    expect(carried(lab.report(), 'r1-r2')).toBe(0);
    const own = heard.filter(({ from }) => from === 'r1');
    expect(own.map(({ timeMs }) => Math.round(timeMs / 1000))).toEqual([8, 68, 128, 188, 248]);
    expect(sourcesIn(own[0].message)).toMatchObject([
      { holdtime: 210, sources: [lab.address('camera', family)] },
    ]);
    expect(viewRows(lab, 'r1', 'pfm')).toMatchObject([{ group: asm, state: 'announced' }]);
    expect(viewRows(lab, 'r3', 'pfm')).toMatchObject([{ state: 'learnt' }]);
    lab.apply({ ...join, at: '250.5s' });
    lab.apply({ at: '260s', leave: asm, host: 'tv' });
    await lab.runUntil('259s');
    expect(viewRows(lab, 'r3', 'pfm')).toMatchObject([{ state: 'wanted' }]);
    await lab.runUntil('300s');
    expect(row(lab.report(), 'tv')).toMatchObject({ firstSeq: 243, lost: 0 });
    expect(carried(lab.report(), 'r1-r2')).toBeLessThan(15);
    lab.apply({ join: asm, host: 'tv' });
    await lab.runUntil('17m');
    for (const router of ['r1', 'r2', 'r3']) {
      expect(viewRows(lab, router, 'pfm')).toEqual([]);
      expect(
        lab.router(router).controller!.pim!.tib.find(asm, lab.address('camera', family)),
      ).toBeUndefined();
    }
  });

  test('a last hop that comes late is caught up, with the time that is left', async () => {
    const lab = line([
      { at: '1s', 'power-off': 'r3' },
      join,
      { ...send, for: '20s' },
      { at: '18s', 'power-on': 'r3' },
    ]);
    const heard = watchPim(lab, 'r2-r3', 'pfm');
    const report = await lab.run();
    const catchUps = heard.filter(({ message }) => message.noForward);
    expect(catchUps).toMatchObject([
      { from: 'r2', message: { originator: lab.address('r2', family) } },
    ]);
    expect(sourcesIn(catchUps[0].message)[0].holdtime).toBe(
      Math.floor(218 - catchUps[0].timeMs / 1000),
    );
    expect(row(report, 'tv').firstMs).toBeLessThan(25_000);
  });

  test.each(['r1', 'r3'])('a restart of the controller of %s loses nothing', async (router) => {
    const restart = [
      { at: '20s', 'stop-controller': router },
      { at: '22s', 'start-controller': router },
    ];
    const report = await line([join, { ...send, pps: 1, for: '400s' }, ...restart]).run();
    expect(row(report, 'tv')).toMatchObject({ lastSeq: 399, ...ONLY_THE_FIRST_LOST });
  });

  test('only the DR of the source announces it, and its successor takes over', async () => {
    const file = chain(3);
    file.links.studio = { members: ['camera', 'r1', 'r2'] };
    const lab = line([{ ...send, for: '9s' }], file);
    await lab.runUntil('10s');
    expect(viewRows(lab, 'r3', 'pfm')).toMatchObject([{ originator: lab.address('r2', family) }]);
    lab.apply({ configure: 'r1', set: { interfaces: { studio: { 'dr-priority': 9 } } } });
    await lab.runUntil('12s');
    expect(viewRows(lab, 'r3', 'pfm')).toMatchObject([{ originator: lab.address('r1', family) }]);
  });

  test('the groups can be set on a running router', async () => {
    const set = { at: '9s', configure: 'r1', set: PFM };
    const report = await line([join, send, set], { 'all-routers': {} }).run();
    expect(row(report, 'tv')).toMatchObject({ lastSeq: 29, lost: 11, lostAtJoin: 11 });
    expect(row(report, 'tv').firstSeq).toBeGreaterThan(9);
  });

  test('many sources fill messages to the MTU, within the rate limits', async () => {
    const count = 150;
    const file = chain(3);
    file.links['r2-r3'] = { members: ['r2', 'r3'], mtu: 1280 };
    const lab = line(
      [
        { ...join, count },
        { ...send, count, pps: 0.05, for: '200s' },
      ],
      file,
    );
    const heard = watchPim(lab, 'r1-r2', 'pfm');
    const sizes: number[] = [];
    lab
      .link('r1-r2')
      .tap((frame) => void (pimIn(frame)?.type === 'pfm' && sizes.push(frame.bytes.length - 14)));
    await lab.runUntil('200s');
    const times = heard.filter(({ from }) => from === 'r1').map(({ timeMs }) => timeMs);
    const spans = (n: number) => times.slice(n).map((time, i) => time - times[i]);
    expect(Math.min(...spans(1))).toBeGreaterThanOrEqual(1000);
    expect(Math.min(...spans(6))).toBeGreaterThan(60_000);
    expect(Math.max(...sizes)).toBeGreaterThan(1450);
    expect(Math.max(...sizes)).toBeLessThanOrEqual(1500);
    expect(
      lab.report().receivers.filter((got) => got.received > 0 && got.lost === got.lostAtJoin),
    ).toHaveLength(count);
    expect(extensionsOf(lab, 'r3').metrics()).toContainEqual(
      expect.objectContaining({ extension: 'pfm', labels: { state: 'learnt' }, value: count }),
    );
  });

  test('tshark reads the messages cleanly', async () => {
    const lab = line([{ ...send, count: 2 }]);
    const frames: Uint8Array[] = [];
    lab
      .link('r2-r3')
      .tap((frame) => void (pimIn(frame)?.type === 'pfm' && frames.push(frame.bytes)));
    await lab.run();
    const fields = [
      'pim.type',
      'pim.cksum.status',
      'pim.srcholdtime',
      '_ws.expert',
      '_ws.malformed',
    ];
    expect(tshark(scratch(`pfm${family}.pcap`, pcapOf(frames)), fields).at(-1)).toEqual({
      'pim.type': ['12'],
      'pim.cksum.status': ['1'],
      'pim.srcholdtime': ['210', '210'],
    });
  });
});
