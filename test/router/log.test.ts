import { silentLogger } from '../../src/core/environment';
import { BFD, configure, rows, sharedLan } from '../extensions/drlb/lan';
import { newLab } from '../support/lab';

async function started(settings: object, names = ['a', 'b']) {
  const lines: string[] = [];
  const at = (level: string) => (message: string, fields: any) =>
    void lines.push(`${fields?.router} ${level} ${message}`);
  const file = sharedLan(Object.fromEntries(names.map((name) => [name, settings])), { family: 4 });
  const log = { ...silentLogger, warn: at('warn'), info: at('info') };
  const lab = newLab({ ...file, duration: '1h' }, { log });
  await lab.runUntil('8s');
  const play = async (...events: object[]) => {
    lines.length = 0;
    for (const event of events) {
      lab.apply(event as never);
      await lab.runFor('3s');
    }
  };
  const said = (pattern: RegExp) => lines.filter((line) => pattern.test(line));
  return { lab, play, said };
}

const GOODBYE = { 'stop-controller': 'b', goodbye: true };

test.each([
  ['that dies', 'warn', [{ 'power-off': 'b' }]],
  ['that says goodbye', 'warn', [GOODBYE]],
  ['that was drained first', 'info', [{ drain: 'b' }, GOODBYE]],
])('a neighbour %s is logged at %s', async (_, level, events) => {
  const { play, said } = await started({ bfd: BFD });
  await play(...events);
  expect(said(/^a \w+ neighbour .* on lan is down/)).toEqual([expect.stringContaining(level)]);
});

describe('load balancing blames the settings', () => {
  const priority = { configure: 'a', set: { interfaces: { lan: { 'dr-priority': 9 } } } };
  test.each([
    ['dies', { 'power-off': 'c' }],
    ['is outbid', priority],
    ['is drained', { drain: 'c' }],
  ])('not when the DR %s', async (_, event) => {
    const { play, said } = await started({ bfd: BFD, drlb: true }, ['a', 'b', 'c']);
    await play(event);
    expect(said(/^b .* is served by/)).not.toEqual([]);
    expect(said(/^[bc] .* is served by.*settings/)).toEqual([]);
  });

  test('when they have changed', async () => {
    const { play, said } = await started({ drlb: true });
    await play({ configure: 'b', set: { interfaces: { lan: { drlb: { 'max-candidates': 1 } } } } });
    expect(said(/^b .* is served by/)).toEqual([expect.stringMatching(/the settings changed$/)]);
  });
});

describe('a BFD session that stands down', () => {
  const off = (router: string) => ({
    configure: router,
    set: { interfaces: { lan: { bfd: false } } },
  });
  const sessions = (lab: any) =>
    rows(lab, 'a', 'bfd').flatMap(({ neighbor, state, cause }) =>
      neighbor ? `${state}: ${cause}` : [],
    );

  test.each([
    ['multipoint', off('b'), 'ended: the neighbour withdrew its BFD option'],
    ['single-hop', off('b'), 'down: the neighbour switched it off'],
    ['multipoint', GOODBYE, 'ended: the neighbour withdrew its BFD option'],
    ['single-hop', GOODBYE, 'ended: the neighbour went: it said goodbye'],
    ['single-hop', { down: 'lan' }, 'ended: the neighbour went: the interface is down'],
  ])('stays visible: %s, %j', async (mode, event, shown) => {
    const { lab, play } = await started({ bfd: { ...BFD, mode } });
    await play(event);
    expect(sessions(lab)).toEqual([shown]);
  });

  test('gives way to its successor, or goes after 15 minutes', async () => {
    const bfd = { interval: '5s' };
    const { lab, play } = await started({ bfd });
    await play(off('b'));
    configure(lab, 'b', { bfd });
    await lab.runFor('30s');
    expect(sessions(lab)).toEqual([expect.stringMatching(/^up/)]);
    await play(off('b'));
    await lab.runFor('14m');
    expect(sessions(lab)).toEqual([expect.stringMatching(/^ended/)]);
    await lab.runFor('2m');
    expect(sessions(lab)).toEqual([]);
  });
});
