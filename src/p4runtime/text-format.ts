import { InputError } from '../core/errors';

/** A message in protobuf's text format: every value given for each field name. */
export type TextMessage = Map<string, (string | Buffer | TextMessage)[]>;

const TOKEN = /#.*|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|[\w.+-]+|\S/g;
const ESCAPES: Record<string, string> = {
  a: '\x07',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
};

function unquote(token: string): Buffer {
  const octets = Buffer.from(token.slice(1, -1)).toString('latin1');
  const unescaped = octets.replace(
    /\\(?:([0-7]{1,3})|x([0-9a-fA-F]{1,2})|(.))/g,
    (_, octal?: string, hex?: string, other?: string) =>
      other
        ? (ESCAPES[other] ?? other)
        : String.fromCharCode(parseInt(octal ?? hex!, octal ? 8 : 16)),
  );
  return Buffer.from(unescaped, 'latin1');
}

/** Parses the text format as p4c and protoc print it. Quoted values come back as bytes. */
export function parseTextFormat(text: string): TextMessage {
  const tokens = [...text.matchAll(TOKEN)].filter(([token]) => !token.startsWith('#'));
  let at = 0;
  const peek = (): string | undefined => tokens[at]?.[0];
  const take = (): string => tokens[at++]![0];
  const expected = (what: string): InputError => {
    const line = text.slice(0, tokens[at]?.index).split('\n').length;
    return new InputError(`line ${line}: expected ${what}, found ${peek() ?? 'the end'}`);
  };

  function value(): string | Buffer | TextMessage {
    if (/^["']./.test(peek() ?? '')) return unquote(take());
    if (/^[\w.+-]/.test(peek() ?? '')) return take();
    if (peek() !== '{') throw expected('a value');
    at++;
    return message('}');
  }

  function message(end: string | undefined): TextMessage {
    const fields: TextMessage = new Map();
    while (peek() !== end) {
      if (!/^[a-z_]/i.test(peek() ?? '')) throw expected('a field name');
      const name = take();
      if (peek() === ':') at++;
      else if (peek() !== '{') throw expected('":" or "{"');
      if (!fields.has(name)) fields.set(name, []);
      fields.get(name)!.push(value());
      if (peek() === ',' || peek() === ';') at++;
    }
    at++;
    return fields;
  }

  return message(undefined);
}
