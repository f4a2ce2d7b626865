import fc from 'fast-check';
import { type Entry, MatchTable } from '../../../src/switches/builtin/runtime/match-table';

const spec = {
  name: 't',
  index: 0,
  size: 99,
  keys: [],
  actions: [],
  defaultCall: undefined,
  entries: [],
};
const limb = fc.integer({ min: -4, max: 3 });

/** Inserts each match, or deletes it if it is there, and compares every lookup with a plain scan. */
function agreesWithScan(matches: fc.Arbitrary<{ value: number; mask: number; priority: number }>) {
  const rank = (entry: Entry) => entry.priority || entry.mask[0]! >>> 0;
  const property = fc.property(fc.array(matches, { size: 'large' }), (changes) => {
    const table = new MatchTable(spec);
    let entries: Entry[] = [];
    for (const { value, mask, priority } of changes) {
      const match = { key: [value & mask], mask: [mask], priority };
      const found = table.find(match);
      if (found) table.delete(found);
      entries = found
        ? entries.filter((each) => each !== found)
        : [...entries, table.insert(match)];
    }
    expect(new Set(table.entries())).toEqual(new Set(entries));
    for (let key = -4; key < 4; key++) {
      const hits = entries.filter((entry) => (key & entry.mask[0]!) === entry.key[0]);
      expect(table.lookUp(Int32Array.of(key))).toBe(hits.sort((a, b) => rank(b) - rank(a))[0]);
    }
  });
  fc.assert(property, { seed: 1 });
}

test('the highest priority wins, and then the oldest entry', () => {
  agreesWithScan(fc.record({ value: limb, mask: limb, priority: fc.integer({ min: 1, max: 3 }) }));
});

test('the longest prefix wins', () => {
  const mask = fc.constantFrom(0, -(2 ** 31), -4, -2, -1);
  agreesWithScan(fc.record({ value: limb, mask, priority: fc.constant(0) }));
});
