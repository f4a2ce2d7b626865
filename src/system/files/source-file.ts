import { ZodError } from 'zod';
import { type Path, type Position, type Problem, SettingsError } from './problem';
import { normalize, readText } from './text';
import { problemsIn } from './validate';
import { type Source, type Tree, parseYaml } from './yaml';

/** A YAML or JSON file, which knows the line of each of its keys. */
export class SourceFile implements Source {
  readonly text: string;
  private readonly tree: Tree;
  private lineStarts: number[] | undefined;

  constructor(
    readonly name: string,
    text: string,
  ) {
    this.text = normalize(text);
    this.tree = parseYaml(this);
  }

  static read(path: string): SourceFile {
    return new SourceFile(path, readText(path));
  }

  /** The content, as plain objects. */
  get value(): unknown {
    return this.tree.value;
  }

  /** Runs `parser` on the content, and gives what it finds wrong this file's name and lines. */
  parse<T>(parser: (value: unknown) => T): T {
    try {
      return parser(this.value);
    } catch (error) {
      if (error instanceof ZodError) throw this.error(problemsIn(error.issues, this.value));
      throw error instanceof SettingsError && !error.file ? this.error(error.problems) : error;
    }
  }

  /** An error that lists `problems` in the order of their lines, each once. */
  error(problems: readonly Problem[]): SettingsError {
    const located = new Map<string, Problem & Position>();
    for (const problem of problems) {
      const offset = this.offsetOf(problem.path);
      located.set(`${offset} ${String(problem.path.at(-1))} ${problem.message}`, {
        ...problem,
        ...this.position(offset),
      });
    }
    const sorted = [...located.values()].sort((a, b) => a.line - b.line || a.column - b.column);
    return new SettingsError(sorted, this.name);
  }

  refuse(offset: number, message: string, path: Path = []): SettingsError {
    return new SettingsError([{ path, message, ...this.position(offset) }], this.name);
  }

  position(offset: number): Position {
    this.lineStarts ??= [0, ...Array.from(this.text.matchAll(/\n/g), ({ index }) => index + 1)];
    let [low, high] = [0, this.lineStarts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.lineStarts[middle]! <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - this.lineStarts[low]! + 1 };
  }

  /** Where `path` was written, or as much of it as was. */
  private offsetOf(path: Path): number {
    let { tree } = this;
    for (const key of path) {
      // Checks that run after parsing know a key by its camelCase name, and one value as a list.
      const kebab = String(key).replace(/[A-Z]/g, (upper) => `-${upper.toLowerCase()}`);
      const part = tree.parts?.get(key) ?? tree.parts?.get(kebab) ?? (key === 0 ? tree : undefined);
      if (!part) break;
      tree = part;
    }
    return tree.offset;
  }
}
