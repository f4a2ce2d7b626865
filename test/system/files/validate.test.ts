import { z } from 'zod';
import { duration, flag, integer, oneOrMany, prefix, section } from '../../../src/config/values';
import { SettingsError, SourceFile, closest, validate } from '../../../src/system/files';

const schema = section({
  'hello-interval': duration.optional(),
  mode: z.enum(['immediate', 'never']).optional(),
  rp: oneOrMany(
    section({ groups: oneOrMany(prefix), priority: integer(0, 9).optional() }),
  ).optional(),
  bfd: z.union([flag, section({ interval: duration })]).optional(),
  links: z.record(z.string(), section({ cost: integer(1, 9).default(5) })).optional(),
});
const parse = (text: string) => new SourceFile('f', text).parse((v) => validate(schema, v));

function complaint(run: () => unknown) {
  try {
    run();
  } catch (error) {
    if (error instanceof SettingsError) return error.message;
  }
  throw new Error('no SettingsError');
}

test.each([
  ['helloInterval: 3s', 'f:1:1: helloInterval: unknown key; did you mean "hello-interval"?'],
  ['links: { a: { zork: 1 } }', 'f:1:15: links.a.zork: unknown key; expected cost'],
  [
    '\nhello-interval: 30',
    'f:2:1: hello-interval: expected a duration with a unit, such as 500ms, 30s or 5m, found 30',
  ],
  ['mode: nevr', 'f:1:1: mode: expected immediate or never, found "nevr"; did you mean "never"?'],
  [
    'rp:\n- groups: 239.0.0.0/8\n  priority: 10',
    'f:3:3: rp[0].priority: expected a whole number from 0 to 9, found 10',
  ],
  ['rp: { grups: 239.0.0.0/8 }', 'f:1:7: rp.grups: unknown key; did you mean "groups"?'],
  [
    'bfd: {}',
    'f:1:1: bfd.interval: this key is missing; expected a duration with a unit, such as 500ms, 30s or 5m',
  ],
  ['bfd: 3', 'f:1:1: bfd: expected true or false, or a map of keys and values, found 3'],
  [
    'links: { a: { cost: "5" } }',
    'f:1:15: links.a.cost: expected a whole number from 1 to 9, found "5"; remove the quotes',
  ],
  ['- a', 'f:1:1: expected a map of keys and values, found a list'],
  [
    'links: { "\\e[2J\\n": 1 }',
    'f:1:10: links.\\u001b[2J\\u000a: expected a map of keys and values, found 1',
  ],
])('explains %j', (text, message) => expect(complaint(() => parse(text))).toBe(message));

test('reads a key with nothing after it as an empty map', () => {
  expect(parse('links:\n  a:\n  b:\n')).toEqual({ links: { a: { cost: 5 }, b: { cost: 5 } } });
});

test('lists problems by line, and no more than twenty', () => {
  const text = Array.from({ length: 25 }, (_, i) => `k${i}: 1`).join('\n');
  const lines = complaint(() => parse(`${text}\nmode: 1`)).split('\n');
  expect(lines).toHaveLength(21);
  expect([lines[0], lines[20]]).toEqual([expect.stringMatching(/^f:1:1: k0/), 'and 6 more']);
});

test('blames the layer that a merged value came from', () => {
  const file = new SourceFile('f', 'all: { mode: 1, bfd: true }\nown: { bfd: 2 }');
  const message = complaint(() =>
    file.parse(({ all, own }: any) =>
      validate(schema, { ...all, ...own }, [
        { path: ['own'], value: own },
        { path: ['all'], value: all },
      ]),
    ),
  );
  expect(message).toMatch(/^f:1:8: all\.mode: .*\nf:2:8: own\.bfd: /);
});

test('suggests only what is close', () => {
  const names = ['neighbors', 'groups', 'rp', 'rpf', 'dr-priority'];
  const typed = ['neighbours', 'gruops', 'RP', 'priority', 'banana'];
  expect(typed.map((word) => closest(word, names))).toEqual([
    'neighbors',
    'groups',
    'rp',
    'dr-priority',
    undefined,
  ]);
});
