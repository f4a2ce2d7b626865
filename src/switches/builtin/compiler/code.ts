/** The program is malformed, or uses something that this switch cannot execute. */
export class ProgramError extends Error {
  override readonly name = 'ProgramError';
}

export function unsupported(kind: string, name: unknown): never {
  throw new ProgramError(`the built-in switch cannot execute ${kind} ${JSON.stringify(name)}`);
}

export function lookUp<K, V>(map: ReadonlyMap<K, V>, key: K, kind: string): V {
  const found = map.get(key);
  if (found === undefined) throw new ProgramError(`unknown ${kind} ${JSON.stringify(key)}`);
  return found;
}

export function integer(value: unknown, low: number, high: number, what: string): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= low && value <= high) {
    return value;
  }
  throw new ProgramError(`${what} must be from ${low} to ${high}, not ${JSON.stringify(value)}`);
}

class SourceText {
  constructor(readonly text: string) {}
}

/** Generated JavaScript. Only `js` makes it, so no text from a program can become code. */
export type Code = SourceText;

function textOf(part: Code | number): string {
  if (part instanceof SourceText) return part.text;
  if (!Number.isSafeInteger(part)) throw new ProgramError(`${String(part)} is not an integer`);
  return part < 0 ? `(${part})` : String(part);
}

/** Our own template, filled with other code and with integers. */
export const js = (template: TemplateStringsArray, ...parts: (Code | number)[]): Code =>
  new SourceText(template.reduce((text, next, index) => text + textOf(parts[index - 1]!) + next));

export const join = (parts: readonly Code[], separator: Code): Code =>
  new SourceText(parts.map(textOf).join(separator.text));

export const times = <T>(count: number, make: (index: number) => T): T[] =>
  Array.from({ length: count }, (_, index) => make(index));

/** The statements of one generated function. */
export class Block {
  private readonly lines: Code[] = [];

  add(line: Code): void {
    this.lines.push(line);
  }

  /** Evaluates `expression` here, once, and returns its name. */
  constant(expression: Code): Code {
    if (/^(t?\d+|\(-\d+\))$/.test(expression.text)) return expression;
    const name = js`t${this.lines.length}`;
    this.add(js`const ${name} = ${expression};`);
    return name;
  }

  get code(): Code {
    return join(this.lines, js`\n`);
  }
}
