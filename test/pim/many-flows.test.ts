import { Bench } from '../support/pim';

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
