import { consecutive } from '../../src/lab/addresses';
import { membershipIn, watch } from '../support/lab';
import { inBothFamilies, links, numbers, rpAt, stream, trees } from './support';

inBothFamilies(({ field, ssm, asm }) => {
  const line = (hosts: object = {}) => ({
    ...rpAt('head'),
    routers: ['head', 'edge'],
    hosts: { camera: {}, tv: hosts },
    links: links({ studio: 'camera head', core: 'head edge', lounge: 'edge tv' }),
  });
  const OLDER = { 'igmp-version': 2, 'mld-version': 1 };

  test.each([
    ['current', {}],
    ['older', OLDER],
  ])('only the querier asks, and the next takes over in time (%s host)', async (_, host) => {
    const net = field({
      ...rpAt('third'),
      routers: ['first', 'second', 'third'],
      hosts: { camera: {}, tv: host },
      links: links({ studio: 'camera third', lan: 'first second third tv' }),
    });
    const heard = watch(net.lab, 'lan', membershipIn);
    const queries = (since: number) =>
      heard.filter(({ message, timeMs }) => message.type === 'query' && timeMs > since * 1000);
    const [kept, dropped] = consecutive(asm, 2);
    net.at(8, { join: kept, host: 'tv', count: 2 });
    net.at(10, stream(kept, 0.5, 600));
    net.at(40, { leave: dropped, host: 'tv' });
    net.at(160, { 'power-off': 'first' });
    await net.until(42.1);
    expect(queries(40 - 0.01).map(({ from }) => from)).toEqual(['first', 'first']);
    for (const name of ['first', 'second', 'third'])
      expect([...net.router(name).membership.groups({ group: dropped })]).toEqual([]);

    await net.until(611);
    const last = queries(0).findLast(({ from }) => from === 'first')!;
    expect(queries(160)[0].timeMs - last.timeMs).toBe(255_000);
    expect(new Set(queries(420).map(({ from }) => from))).toEqual(new Set(['second']));
    expect(net.router('third').membership.interfaces()).toContainEqual(
      expect.objectContaining({ querier: net.on('lan', 'second') }),
    );
    expect(net.got('tv')).toEqual(numbers(300));
  });

  test('500 flows outlast the Keepalive Timer, and a flood starves no newcomer', async () => {
    const net = field(line());
    const [unwanted, newcomer] = consecutive(asm, 502).slice(500);
    net.at(6, { join: asm, host: 'tv', count: 500 }, { join: newcomer, host: 'tv' });
    net.at(10, stream(asm, 1 / 60, 300, { count: 500 }));
    net.at(270, stream(unwanted, 5000, 0.5));
    net.at(270.25, stream(newcomer, 10, 1));
    await net.until(100);
    const deletions = ['head', 'edge'].map((r) =>
      jest.spyOn(net.router(r).pipeline, 'deleteEntry'),
    );
    await net.until(269);
    const punts = net.countPunts('head');
    await net.until(311);
    const rows = net.lab.report().receivers;
    expect(rows).toHaveLength(501);
    expect(rows.filter((row) => row.received !== row.sent || row.duplicates > 0)).toEqual([]);
    expect(punts()).toBeLessThan(10);
    for (const deleted of deletions) expect(deleted).not.toHaveBeenCalled();
  });

  test.each([
    ['a group', {}, { join: asm }],
    ['a group by an older host', OLDER, { join: asm }],
    ['a channel', {}, { join: ssm, source: 'camera' }],
  ])('a leave of %s takes 2s', async (_, host, join) => {
    const net = field(line(host));
    net.at(8, { ...join, host: 'tv' });
    net.at(10, stream(join.join, 10, 10));
    net.at(12.05, { leave: join.join, host: 'tv' });
    await net.until(12.05);
    expect(await net.forwarders('lounge', 21)).toEqual({ edge: 20 });
  });

  test('a report sent to the group is not taken for data', async () => {
    const net = field(line(OLDER));
    await net.until(1);
    const punts = net.countPunts('edge');
    net.at(8, { join: asm, host: 'tv' }, { join: asm, host: 'camera' });
    await net.until(200);
    expect(punts()).toBe(0);
    for (const name of ['head', 'edge'])
      expect([...net.router(name).pim.tib.trees()].map(({ source }) => source)).toEqual([
        undefined,
      ]);
  });

  describe.each(trees(ssm, asm))('on $tree', ({ join, group }) => {
    test.each(['lounge', 'core'])(
      'members are served after PIM is off and on at %s',
      async (link) => {
        const net = field(line());
        const pim = (on: boolean) => ({
          configure: 'edge',
          set: { interfaces: { [link]: { pim: on } } },
        });
        net.at(8, { ...join, host: 'tv' });
        net.at(10, stream(group, 1, 15));
        net.at(12.5, pim(false));
        net.at(16.5, pim(true));
        await net.until(12);
        // The host must not be the one to remind the router.
        net.lab.link('lounge').dropIf(({ from }) => from === 'tv');
        await net.until(26);
        expect(net.got('tv')).toEqual([0, 1, 2, ...numbers(15, 7)]);
      },
    );
  });
});
