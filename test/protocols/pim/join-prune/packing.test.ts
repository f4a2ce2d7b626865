import { type Bench, inBothFamilies } from '../../../support/pim';

/** From RFC 7761 §4.9.1 and §4.9.5: the IP and message headers, a group set's header, a source. */
const SIZES = { 4: [20 + 14, 12, 8], 6: [40 + 26, 24, 20] };
const range = (length: number) => Array.from({ length }, (_, i) => i);
const sets = (r: Bench) =>
  r
    .wait(0)
    .messages('join-prune')
    .flatMap(({ groups }) => groups);
const sizes = (r: Bench) =>
  r.sent.filter(({ message }) => message.type === 'join-prune').map(({ size }) => size);

inBothFamilies((bench, family) => {
  const [header, set, entry] = SIZES[family];
  const mtus = range(set + entry + 1).map((i) => 1280 + i);
  const group = (i: number) =>
    family === 4 ? `232.1.${i >> 8}.${i & 255}` : `ff3e::8000:${(i + 1).toString(16)}`;
  const joinGroups = (r: Bench, count: number) => {
    for (const i of range(count)) r.pim.members.source(3, group(i), r.at('S'), 'include');
    return r;
  };

  test('groups fill each message as far as the MTU allows', () => {
    for (const mtu of mtus) {
      const fit = Math.floor((mtu - header) / (set + entry));
      const r = joinGroups(bench({ mtu }), fit + 1);
      expect(sets(r).map((each) => each.group.address)).toEqual(range(fit + 1).map(group));
      expect(sizes(r)).toEqual([header + fit * (set + entry), header + set + entry]);
    }
  });

  test("one group's sources are split at the MTU", () => {
    for (const mtu of mtus.slice(0, entry + 1)) {
      const fit = Math.floor((mtu - header - set) / entry);
      const r = bench({ mtu });
      const sources = range(fit + 1).map((i) => r.global(50, i + 1));
      for (const source of sources) r.pim.members.source(3, r.at('SSM'), source, 'include');
      expect(sets(r).flatMap(({ joins }) => joins.map(({ address }) => address))).toEqual(sources);
      expect(sizes(r)).toEqual([header + set + fit * entry, header + set + entry]);
    }
  });

  test('a message has at most 255 groups, and refreshes are packed alike', () => {
    const r = joinGroups(bench({ mtu: 65_000 }), 256).wait(60);
    expect(r.messages('join-prune').map(({ groups }) => groups.length)).toEqual([255, 1, 255, 1]);
  });

  test.each([-1, 0, 1, 30])(
    '§4.9.5.2: Join(*,G) keeps its lowest Prunes, with %d more than fit',
    (excess) => {
      const fit = Math.floor((1500 - header - set) / entry) - 1;
      const r = joinGroups(bench(), 3);
      const sources = range(fit + excess).map((i) => r.global(50, i + 1));
      r.pim.members.anySource(3, r.at('G'), true);
      for (const source of [...sources].reverse())
        r.pim.members.source(3, r.at('G'), source, 'exclude');
      const shared = sets(r).filter((each) => each.group.address === r.at('G'));
      expect(shared).toHaveLength(1);
      expect(shared[0].joins).toEqual([
        { address: r.at('RP'), sparse: true, wildcard: true, rpt: true },
      ]);
      expect(shared[0].prunes.map(({ address }) => address)).toEqual(sources.slice(0, fit));
      expect(Math.max(...sizes(r))).toBeLessThanOrEqual(1500);
    },
  );
});
