import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { type Handlers, InterfaceSet, defineExtension } from '../../../src/extensions/api';
import { type VerifyOptions, verify } from '../../../src/lab';
import { folderWith } from '../../extensions/api/support';
import { newLab } from '../../support/lab';
import { ASM, GROUP, ONE_ROUTER, TWO_LINKS, looping, traffic } from './support';

type Start = Parameters<typeof defineExtension>[0]['start'];
const harmful = (start: Start) => ({ extensions: [defineExtension({ name: 'harmful', start })] });
const answering = (handlers: Handlers) => harmful(() => handlers);

/** Stops at the first scenario with a violation, and runs the file that is saved for it. */
async function firstViolation(file: object, options: VerifyOptions) {
  const stop = new AbortController();
  const report = await verify(file, {
    ...options,
    threads: 1,
    save: folderWith({}),
    signal: stop.signal,
    onProgress: ({ violations }) => violations > 0 && stop.abort(),
  });
  expect(report).toMatchObject({ ok: false, errors: [] });
  const [violation] = report.violations;
  const rerun = await newLab(readFileSync(violation.file!, 'utf8'), options).run();
  expect(rerun.ok).toBe(false);
  return { violation, rerun };
}

const TWO_ON_A_LAN = {
  routers: ['head', 'a', 'b'],
  hosts: ['camera', 'tv'],
  links: {
    studio: { members: ['camera', 'head'] },
    core: { members: ['head', 'a', 'b'], delay: '1ms' },
    lan: { members: ['a', 'b', 'tv'], cost: 100 },
  },
};

test('a loop', async () => {
  const { violation, rerun } = await firstViolation(looping(), {});
  expect(violation).toMatchObject({ kind: 'loop', host: 'tv', group: GROUP, faults: [] });
  expect(rerun.errors[0].kind).toBe('loop');
});

test('lasting duplicates', async () => {
  const rivals = answering({ isForwarder: () => true, assertsOnData: () => false });
  const { violation, rerun } = await firstViolation({ ...TWO_ON_A_LAN, events: traffic() }, rivals);
  expect(violation).toMatchObject({ kind: 'duplicates', host: 'tv', group: GROUP, faults: [] });
  expect(rerun.failures).toMatchObject([{ message: expect.stringMatching(/^got \d+ duplicates/) }]);
});

test('leftover state', async () => {
  const hoarder = harmful((api) => ({
    flowUpdated: ({ source, group }) => source && api.holdSource(source, group, true),
  }));
  const file = { ...ONE_ROUTER, 'all-routers': { rp: [{ address: 'r1' }] }, events: traffic(ASM) };
  const { violation, rerun } = await firstViolation(file, hoarder);
  const message = `at r1, its controller has state for ${ASM}`;
  expect(violation).toMatchObject({ kind: 'leftover', group: ASM, message });
  expect(rerun.errors[0]).toMatchObject({ kind: 'leftover', router: 'r1' });
});

test('a receiver that gets nothing with no fault', async () => {
  const report = await verify(ONE_ROUTER, answering({ isForwarder: () => false }));
  const violations = [{ kind: 'outage', host: 'tv', message: 'gets nothing, with no fault' }];
  expect(report).toMatchObject({ ok: false, violations, scenarios: { run: 0, total: 0 } });
});

test('harm: protection that leaves a receiver darker than none does', async () => {
  // It stops forwarding for 5s after any loss of a link, but only while MoFRR is on.
  const sulking = harmful((api) => {
    let sulks = false;
    return {
      interfaceDown(): void {
        sulks = (api.config as any).mofrr.length > 0;
        api.refresh();
        api.clock.after(5000, () => ((sulks = false), api.refresh()));
      },
      outgoing: (oifs) => (sulks ? InterfaceSet.EMPTY : oifs),
    };
  });
  const file = { ...TWO_LINKS, routers: { r1: {}, r2: { mofrr: [{ detect: 'link' }] } } };
  const { violation, rerun } = await firstViolation(file, sulking);
  expect(violation).toMatchObject({
    kind: 'harm',
    faults: [expect.stringMatching(/^(down|flap) /)],
    message: expect.stringMatching(/^dark for [\d.]+s, and for [\d.]+s with no protection$/),
  });
  expect(rerun.failures).toMatchObject([{ message: expect.stringContaining('had an outage') }]);
});

test('an outage over the limit is shrunk to a file that fails by itself', async () => {
  const file = {
    ...TWO_LINKS,
    'igp-delay': '30s',
    hosts: ['camera', 'tv', 'idle'],
    links: { ...TWO_LINKS.links, lounge: { members: ['r2', 'tv', 'idle'] } },
  };
  const report = await verify(file, { maxOutage: '20s', threads: 1, save: folderWith({}) });
  expect(report.stopped).toBeNull();
  const cut = report.violations.find(({ faults }) => faults.join() === 'cut r1-r2')!;
  expect(cut).toMatchObject({ kind: 'outage', host: 'tv', group: GROUP });
  const cellOf = (name: string) => report.matrix.find(({ fault }) => fault === name)!.cells[0];
  expect(cellOf('cut r1-r2')).toMatchObject({ violated: true, cutOff: false });
  expect(cellOf('cut r1-r2').outageMs! / 10_000).toBeCloseTo(3, 0);
  expect(cellOf('cut spare')).toMatchObject({ violated: false, outageMs: 0 });

  const text = readFileSync(cut.file!, 'utf8');
  const small = parse(text);
  expect(Object.keys(small.hosts)).toEqual(['camera', 'tv']);
  expect(small.events).toMatchObject([{ join: GROUP }, { send: GROUP }, { cut: 'r1-r2' }]);
  const { failures } = await newLab(text).run();
  expect(failures).toMatchObject([{ message: expect.stringMatching(/expected at most 20000ms$/) }]);
});
