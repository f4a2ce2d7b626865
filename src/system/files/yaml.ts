import {
  type Alias,
  type CST,
  Composer,
  Lexer,
  type ParsedNode,
  Parser,
  type YAMLMap,
  type YAMLError,
  isAlias,
  isMap,
  isScalar,
  isSeq,
} from 'yaml';
import { type Path, type Position, shorten } from './problem';

const MAX_DEPTH = 32;
/** Words, punctuation and runs of white space. The time and memory of reading follow this. */
const MAX_TOKENS = 1_000_000;
/** Values that aliases may add to a file, counting each time that they are used. */
const MAX_ALIASED_VALUES = 100_000;

/** A value, with where it and its parts were written. */
export interface Tree {
  readonly value: unknown;
  readonly offset: number;
  /** How many values it holds, itself included. */
  readonly size: number;
  readonly parts?: ReadonlyMap<PropertyKey, Tree>;
}

/** What reading needs from the file that the text came from. */
export interface Source {
  readonly text: string;
  position(offset: number): Position;
  refuse(offset: number, message: string, path?: Path): Error;
}

function lexemes(source: Source): string[] {
  const all: string[] = [];
  for (const lexeme of new Lexer().lex(source.text)) {
    if (all.push(lexeme) > MAX_TOKENS) {
      throw source.refuse(0, `the file has more than the limit of ${MAX_TOKENS} YAML tokens`);
    }
  }
  return all;
}

/** Stops at the depth limit, before anything recursive has seen the text. */
function* tokens(source: Source): Generator<CST.Token> {
  const parser = new Parser();
  for (const lexeme of lexemes(source)) {
    for (const token of parser.next(lexeme)) {
      yield token;
      // The composer would gather every further error, slowly, and only the first is shown.
      if (token.type === 'error') return;
    }
    if (parser.stack.length > MAX_DEPTH + 2) {
      throw source.refuse(parser.offset, `nested deeper than the limit of ${MAX_DEPTH} levels`);
    }
  }
  yield* parser.end();
}

const NO_BREAK_SPACE = 'there is a no-break space here; use plain spaces';

function explain(error: YAMLError, source: Source): string {
  const [offset] = error.pos;
  const line = source.text.slice(offset - source.position(offset).column + 1).split('\n', 1)[0]!;
  if (error.code === 'TAB_AS_INDENT' || /^ *\t/.test(line)) {
    return 'this line is indented with a tab, whose width is ambiguous; use spaces';
  }
  if (/^\s*```/.test(line)) return 'this is a Markdown fence; remove it';
  if (/^\s*\/[/*]/.test(line)) return 'a comment starts with #';
  if (line.includes('\u00a0')) return NO_BREAK_SPACE;
  if (error.code === 'BLOCK_AS_IMPLICIT_KEY' || error.code === 'MULTILINE_IMPLICIT_KEY') {
    return 'expected one "key: value" on each line, with a space after the colon, and indented like its neighbours';
  }
  return `not valid YAML or JSON: ${shorten(error.message, 200)}`;
}

const MISTYPED: readonly (readonly [RegExp, string])[] = [
  [/\ufffd/, 'this text is not UTF-8; save the file as UTF-8'],
  [/^[‘’“”]/, 'these are typographic quotes; use plain ones, or none'],
  [/^\u00a0|:\u00a0/, NO_BREAK_SPACE],
];

/** Turns nodes into plain values. Unlike the library's own walk, it takes linear time. */
class TreeBuilder {
  private readonly anchors = new Map<string, Tree>();
  private aliased = 0;

  constructor(private readonly source: Source) {}

  build(node: ParsedNode | null, path: Path, near: number): Tree {
    if (!node) return { value: null, offset: near, size: 1 };
    const [offset] = node.range;
    if (isAlias(node)) return this.alias(node, path, offset);
    if (path.length > MAX_DEPTH) {
      throw this.source.refuse(offset, `nested deeper than the limit of ${MAX_DEPTH} levels`);
    }
    let tree: Tree;
    if (isMap(node)) {
      const parts = this.entries(node, path);
      const value = Object.fromEntries([...parts].map(([key, part]) => [key, part.value]));
      tree = { value, offset, parts, size: sizeOf(parts.values()) };
    } else if (isSeq(node)) {
      const items = node.items.map((item, i) => this.build(item, [...path, i], offset));
      const value = items.map((item) => item.value);
      tree = { value, offset, parts: new Map(items.entries()), size: sizeOf(items) };
    } else {
      if (typeof node.value === 'string') this.checkText(node.value, path, offset);
      tree = { value: node.value, offset, size: 1 };
    }
    if (node.anchor) this.anchors.set(node.anchor, tree);
    return tree;
  }

  private checkText(text: string, path: Path, offset: number): void {
    const mistake = MISTYPED.find(([pattern]) => pattern.test(text));
    if (mistake) throw this.source.refuse(offset, mistake[1], path);
  }

  private alias({ source: name }: Alias, path: Path, offset: number): Tree {
    const tree = this.anchors.get(name);
    if (!tree)
      throw this.source.refuse(offset, `no anchor &${shorten(name)} ends before this`, path);
    this.aliased += tree.size;
    if (this.aliased > MAX_ALIASED_VALUES) {
      const message = `aliases expand to more than the limit of ${MAX_ALIASED_VALUES} values`;
      throw this.source.refuse(offset, message, path);
    }
    return { ...tree, offset };
  }

  private entries(map: YAMLMap.Parsed, path: Path): Map<PropertyKey, Tree> {
    const own = new Map<PropertyKey, Tree>();
    const merged: Tree[] = [];
    for (const { key, value } of map.items) {
      const offset = key?.range[0] ?? map.range[0];
      if (!isScalar(key)) throw this.source.refuse(offset, 'expected a name as the key', path);
      // The text as written, so that a router named 007 or 1e3 keeps its name.
      const name = key.source;
      const here = [...path, name];
      this.checkText(name, path, offset);
      if (name === '__proto__') throw this.source.refuse(offset, 'this name is reserved', here);
      const first = own.get(name);
      if (first) {
        const { line } = this.source.position(first.offset);
        throw this.source.refuse(offset, `this key is repeated; it is also on line ${line}`, here);
      }
      const tree = { ...this.build(value, here, offset), offset };
      if (name !== '<<') own.set(name, tree);
      else merged.push(...(Array.isArray(tree.value) ? tree.parts!.values() : [tree]));
    }
    for (const { parts, value, offset } of merged) {
      if (!parts || Array.isArray(value)) {
        throw this.source.refuse(offset, 'expected a map to merge', [...path, '<<']);
      }
      for (const [name, tree] of parts) if (!own.has(name)) own.set(name, tree);
    }
    return own;
  }
}

function sizeOf(parts: Iterable<Tree>): number {
  let size = 1;
  for (const part of parts) size += part.size;
  return size;
}

/** Reads the one YAML or JSON document in `source`. */
export function parseYaml(source: Source): Tree {
  const composer = new Composer({ uniqueKeys: false, schema: 'core', resolveKnownTags: false });
  let tree: Tree | undefined;
  for (const document of composer.compose(tokens(source), true, source.text.length)) {
    const unknownTags = document.warnings.filter(({ code }) => code === 'TAG_RESOLVE_FAILED');
    const error = document.errors[0] ?? unknownTags[0];
    if (error) throw source.refuse(error.pos[0], explain(error, source));
    const next = new TreeBuilder(source).build(document.contents, [], 0);
    if (next.value === null) continue;
    if (tree) throw source.refuse(document.range[0], 'a second document starts here; expected one');
    tree = next;
  }
  if (!tree) throw source.refuse(0, 'the file is empty');
  return tree;
}
