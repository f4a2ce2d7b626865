import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { InputError } from '../../../src/core/errors';
import { SourceFile } from '../../../src/system/files';
import { MAX_FILE_BYTES } from '../../../src/system/files/text';

const folder = mkdtempSync(join(tmpdir(), 'p4pim files '));
afterAll(() => rmSync(folder, { recursive: true }));

function read(content: string | Buffer) {
  writeFileSync(join(folder, 'a b.yaml'), content);
  return SourceFile.read(join(folder, 'a b.yaml')).value;
}

const clean = '# café\nname: zoë\nlinks:\n  red: { members: [a, b], cost: 5 }\n';
const value = { name: 'zoë', links: { red: { members: ['a', 'b'], cost: 5 } } };
const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const utf32 = (text: string) =>
  Buffer.from(Uint32Array.from([...text], (c) => c.codePointAt(0)!).buffer);

test.each<[string, string | Buffer]>([
  ['a clean file', clean],
  ['a byte-order mark', `\ufeff${clean}`],
  ['UTF-16LE', utf16(`\ufeff${clean}`)],
  ['UTF-16BE', utf16(`\ufeff${clean}`).swap16()],
  ['UTF-16 with no mark', utf16(clean)],
  ['UTF-32', utf32(`\ufeff${clean}`)],
  ['CRLF', clean.replaceAll('\n', '\r\n')],
  ['CR', clean.replaceAll('\n', '\r')],
  ['trailing blanks and blank lines', clean.replaceAll('\n', ' \t\n\n')],
  ['no last line break', clean.trimEnd()],
  ['document markers', `---\n${clean}...\n`],
  ['a last, empty document', `${clean}---\n`],
  ['JSON', JSON.stringify(value)],
  ['JSON indented with tabs', JSON.stringify(value, null, '\t')],
  ['Latin-1 in a comment', Buffer.concat([Buffer.from('# \xe9\n', 'latin1'), Buffer.from(clean)])],
])('reads %s', (_, content) => expect(read(content)).toEqual(value));

test('follows aliases and merge keys, and own keys win', () => {
  expect(read('a: &x { p: 1, q: 2 }\nb: { q: 3, <<: *x }\nc: *x')).toEqual({
    a: { p: 1, q: 2 },
    b: { p: 1, q: 3 },
    c: { p: 1, q: 2 },
  });
});

test('keeps a key that looks like a number as it was written', () => {
  expect(read('007: a\n1e3: b')).toEqual({ '007': 'a', '1e3': 'b' });
});

const doubling = Array.from({ length: 30 }, (_, i) => `a${i + 1}: &a${i + 1} [*a${i}, *a${i}]`);

test.each<[string, string | Buffer, RegExp]>([
  ['a tab', 'a:\n\tb: 1\n', /:2:1: .*tab/],
  ['a repeated key', 'a:\n  b: 1\n  b: 2\n', /:3:3: a\.b: .*repeated.*line 2/],
  ['a repeated JSON key', '{"a": 1,\n"a": 2}', /:2:1: a: .*repeated/],
  ['a code page', Buffer.from('a: 1\nb: zo\xeb\n', 'latin1'), /:2:4: b: .*not UTF-8/],
  ['typographic quotes', 'a: “b”', /:1:4: a: .*typographic/],
  ['no-break spaces', 'a:\n\u00a0\u00a0b: 1', /:2:1: .*no-break/],
  ['bad indentation', 'a: 1\n  b: 2\n', /:1:4: .*indented/],
  ['an open bracket', 'a: [1, 2\nb: 3\n', /:2:1: not valid YAML/],
  ['a Markdown fence', '```yaml\na: 1\n```\n', /:1:1: .*Markdown/],
  ['a comment in JSON', '// a\n{\n"a": 1\n}', /:1:1: a comment starts with #/],
  ['too many tokens', `[${','.repeat(1_000_001)}]`, /limit of 1000000 YAML tokens/],
  ['an unknown tag', 'a: !include b', /:1:4: .*!include/],
  ['two documents', 'a: 1\n---\na: 2', /:2:1: a second document/],
  ['nothing but comments', '# a\n', /the file is empty/],
  ['a binary file', Buffer.from('d4c3b2a102000400', 'hex'), /not a text file/],
  ['__proto__', '__proto__: { a: 1 }', /reserved/],
  ['an alias to itself', 'a: &a [*a]', /:1:8: .*no anchor &a/],
  ['an alias bomb', ['a0: &a0 x', ...doubling].join('\n'), /aliases expand .* 100000/],
  ['deep brackets', '['.repeat(1e5), /limit of 32 levels/],
  ['deep lists', '- '.repeat(1e5), /limit of 32 levels/],
  ['a huge file', '#'.repeat(MAX_FILE_BYTES + 1), /limit of 4 MiB/],
])('refuses %s', (_, content, message) => {
  expect(() => read(content)).toThrow(message);
  expect(() => read(content)).toThrow(InputError);
});

test('names what is wrong with a path', () => {
  expect(() => SourceFile.read(join(folder, 'none'))).toThrow(/none: no such file$/);
  expect(() => SourceFile.read(join(__filename, 'below'))).toThrow(/part of the path is a file/);
  expect(() => SourceFile.read(folder)).toThrow(/this is a folder/);
});

test('any text is either read or refused with a line', () => {
  const pieces = [
    ...'a1:,-?[]{}"\'#&*!|>%\t\n ',
    ': ',
    '- ',
    '<<: ',
    '&a ',
    '*a',
    '---\n',
    '!!set ',
  ];
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 20 }), (parts) => {
      try {
        new SourceFile('f', parts.join(''));
      } catch (error) {
        expect((error as Error).message).toMatch(/^f:\d+:\d+: /);
      }
    }),
    { seed: 1, numRuns: 2000 },
  );
});
