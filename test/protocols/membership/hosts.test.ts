import fc from 'fast-check';
import type { RecordType } from '../../../src/wire/membership/messages';
import { RECORD_TYPES } from '../../../src/wire/membership/messages';
import { GMI, lan, range } from './harness';

const SOURCES = range(4);
const options = { seed: 9776, numRuns: 150 };

interface Filter {
  exclude: boolean;
  list: number[];
}
const wants = ({ exclude, list }: Filter, n: number) => exclude !== list.includes(n);

/** RFC 9776 §5.1 */
function changeRecords(from: Filter, to: Filter): [RecordType, number[]][] {
  if (from.exclude !== to.exclude) return [[to.exclude ? 'to-exclude' : 'to-include', to.list]];
  return [
    ['allow', SOURCES.filter((n) => wants(to, n) && !wants(from, n))],
    ['block', SOURCES.filter((n) => wants(from, n) && !wants(to, n))],
  ];
}

test('whatever hosts do, none loses a source, and in the end no other source flows', () => {
  const step = fc.record({
    host: fc.nat(2),
    filter: fc.record({ exclude: fc.boolean(), list: fc.subarray(SOURCES) }),
    wait: fc.constantFrom(0, 100, 700, 3000, 130_000),
  });
  const property = fc.property(fc.boolean(), fc.array(step, { maxLength: 25 }), (track, steps) => {
    const hosts: Filter[] = range(3).map(() => ({ exclude: false, list: [] }));
    const wanted = () => SOURCES.filter((n) => hosts.some((filter) => wants(filter, n)));
    const noLoss = () => expect(wanted().filter((n) => !t.forwards(n))).toEqual([]);
    // RFC 9776 §5.2
    const answer = (asked: readonly string[]) =>
      hosts.forEach((filter, i) => {
        noLoss();
        const named = SOURCES.filter((n) => asked.includes(t.source(n)) && wants(filter, n));
        if (asked.length > 0) t.report('is-include', named, 100 + i);
        else t.report(filter.exclude ? 'is-exclude' : 'is-include', filter.list, 100 + i);
      });
    let started = false;
    const t: ReturnType<typeof lan> = lan(4, {
      link: { 'explicit-tracking': track },
      onSend() {
        if (!started) return;
        const { sources } = t.sent.at(-1)!;
        t.env.clock.after(400, () => answer(sources));
      },
    });
    started = true;
    for (const { host, filter, wait } of steps) {
      for (const [type, list] of changeRecords(hosts[host]!, filter))
        t.report(type, list, 100 + host);
      hosts[host] = filter;
      t.advance(wait);
      noLoss();
    }
    t.advance(3 * GMI);
    expect(SOURCES.filter((n) => t.forwards(n))).toEqual(wanted());
  });
  fc.assert(property, options);
});

test('after any reports and reloads, silence leaves no record, timer or member behind', () => {
  const step = fc.tuple(
    fc.constantFrom(...RECORD_TYPES, 'v1', 'v2', 'leave', 'reload', 'clear'),
    fc.subarray(SOURCES),
    fc.nat(2),
    fc.constantFrom(0, 1000, 2000, 100_000),
  );
  const property = fc.property(fc.array(step, { maxLength: 40, size: 'max' }), (steps) => {
    const t = lan(4, { limits: { 'member-sources': 3, 'tracked-hosts': 5 } });
    for (const [action, list, host, wait] of steps) {
      if (action === 'v1' || action === 'v2') t.older(action === 'v1' ? 1 : 2);
      else if (action === 'leave') t.leave();
      else if (action === 'clear') t.membership.clear();
      else if (action !== 'reload') t.report(action, list, 100 + host);
      else {
        const joins = list.map((n) => ({ group: t.G, source: n > 1 ? t.source(n) : undefined }));
        t.configure({ 'explicit-tracking': host > 0, 'static-joins': joins });
      }
      t.advance(wait);
    }
    t.configure({});
    t.advance(GMI);
    expect(t.membership.counts).toEqual({ memberGroups: 0, memberSources: 0, trackedHosts: 0 });
    expect([t.told.size, t.env.clock.timerCount]).toEqual([0, 1]);
  });
  fc.assert(property, options);
});
