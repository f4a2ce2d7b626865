import { Bench } from '../../../support/pim';

test('counters are read a part at a time, and no flow is missed', () => {
  const r = new Bench(4).want('*');
  const sources = Array.from({ length: 2500 }, (_, i) => r.global(100, i + 1));
  const send = (some: string[]) =>
    some.forEach((source) => Object.assign(r, { source }).data('up'));
  const alive = () => [...r.entries.values()].flatMap(({ source }) => source ?? []).sort();
  const reads = jest.spyOn(r.pim.forwarding, 'readCounters');
  const busy = sources.filter((_, i) => i % 2);
  send(sources);
  r.wait(100);
  send(busy);
  expect(alive()).toHaveLength(2500);
  r.wait(180);
  expect(alive()).toEqual(busy.sort());
  expect(Math.max(...reads.mock.calls.map(([flows]) => flows.length))).toBe(1000);
  r.wait(300);
  expect(alive()).toEqual([]);
});

describe('when every time slice is spent at once', () => {
  const COUNT = 600;
  const groupOf = (i: number) => `232.2.${i >> 8}.${i & 255}`;

  function busy() {
    const r = new Bench(4);
    const joinAll = (from) => {
      for (let i = 0; i < COUNT; i++)
        Object.assign(r, { group: groupOf(i) }).tell(from, 'Join(S,G)');
    };
    joinAll('X');
    r.env.clock.timeSlice = () => () => true;
    const joined = () => [...r.pim.tib.trees()].filter(({ joins }) => !joins.isEmpty).length;
    return { r, joinAll, joined };
  }

  test('losing a link gives way to other work, and still ends all its Joins', () => {
    const { r, joined } = busy();
    r.pim.interfaceDown(r.ips.down);
    expect(joined()).toBeGreaterThan(COUNT / 2);
    r.wait(0);
    expect([r.entries.size, r.pim.tib.size]).toEqual([0, 0]);
  });

  test('a link that is back at once keeps its new Joins', () => {
    const { r, joined } = busy();
    const { settings } = r.pim.interface(r.ips.down.id, 4)!;
    const wait = jest.spyOn(r, 'wait').mockReturnThis();
    r.pim.interfaceDown(r.ips.down);
    r.pim.interfaceUp(r.ips.down, settings);
    r.hello('X').tell('X', 'Join(S,G)');
    wait.mockRestore();
    r.wait(1);
    expect(joined()).toBe(1);
    expect([...r.entries.values()].map(({ group }) => group)).toEqual([groupOf(COUNT - 1)]);
  });

  test('a group that has just left the SSM range takes an any-source member', () => {
    const { r } = busy();
    jest.spyOn(r, 'wait').mockReturnValueOnce(r);
    r.configure({ 'ssm-range': '232.9.0.0/16' }).want('*');
    expect(r.pim.tib.groups.get(groupOf(COUNT - 1))!.star!.members.ids).toEqual([3]);
  });

  test.each([
    ['restarted', { generationId: 2 }, 'Y', 5],
    ['gone', { holdtime: 0 }, 'Z', 10],
  ] as const)(
    'an Assert stands that comes just after the winner has %s',
    (_, hello, next, metric) => {
      const { r } = busy();
      r.assert('Y', { metric: 5 });
      jest.spyOn(r, 'wait').mockReturnValueOnce(r);
      r.hello('Y', hello).assert(next, { metric });
      expect(r.pim.tib.find(groupOf(COUNT - 1), r.at('S'))!.assertState(3)).toBe('loser');
    },
  );

  test('passes do not pile up without bound, and a restarted neighbour hears every Join', () => {
    const { r } = busy();
    let visited = 0;
    for (let i = 0; i < 200; i++) r.pim.tib.sweep(() => visited++);
    expect(200 * COUNT - visited).toBeLessThanOrEqual(64 * COUNT);
    r.mark().hello('A', { generationId: 2 }).wait(3);
    const sets = r.sent.flatMap(({ message }) =>
      message.type === 'join-prune' ? message.groups : [],
    );
    expect(new Set(sets.map(({ group }) => group.address)).size).toBe(COUNT);
  });
});
