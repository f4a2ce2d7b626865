import { readBaseline } from './baseline';
import { surface } from './surface';

let now: string[];
let breaks: string[];
beforeAll(async () => void ({ names: now, breaks } = await surface()));

const missing = (lines: string[], from: string[]) => lines.filter((line) => !from.includes(line));

test('no released signature has changed incompatibly', () => expect(breaks).toEqual([]));

test('the public surface has lost nothing', () => {
  expect(missing(readBaseline(), now)).toEqual([]);
});

test('all of it is in the baseline (if not: npm run surface)', () => {
  expect(missing(now, readBaseline())).toEqual([]);
});

test('the baseline reaches every kind of promise, and nothing private', () => {
  const samples = [
    'value p4pim startRouter',
    'value p4pim/lab Lab.fromFile',
    'type p4pim/lab Lab.runUntil',
    'type p4pim/extension Handlers.helloOptions',
    'type p4pim/p4runtime P4RuntimeClient.write',
    'cli p4pim lab --target=bmv2',
    'api GET /v1/why answer.steps.fix',
    'show neighbors interface',
    'router-file.interfaces.*.dr-priority',
    'lab-file.events.pps',
    'report.receivers.maxGapMs',
    'report.links.LINK.data.packets',
  ];
  expect(missing(samples, now)).toEqual([]);
  expect(now).not.toContain('type p4pim/lab Lab.timeline');
});
