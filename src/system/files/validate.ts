import type { z } from 'zod';
import { type Path, type Problem, SettingsError, depthIn, shorten, valueAt } from './problem';
import { closest, didYouMean } from './suggest';

type Issue = z.core.$ZodIssue;

/** Past this many, the rest of a file's mistakes are not worded. */
const MOST_PROBLEMS = 1000;

const KINDS: Record<string, string> = {
  object: 'a map of keys and values',
  record: 'a map of keys and values',
  array: 'a list',
  tuple: 'a list',
  string: 'text',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
};

const either = (choices: readonly unknown[]): string =>
  choices.length > 1
    ? `${choices.slice(0, -1).join(', ')} or ${String(choices.at(-1))}`
    : String(choices[0]);

function bound(side: string, limit: number | bigint, origin: string): string {
  const unit = { array: 'item', string: 'character' }[origin];
  return `expected ${side} ${limit}${unit ? ` ${unit}${limit === 1 ? '' : 's'}` : ''}`;
}

/** Our words for the issues whose schema gives none. */
const wording: z.core.$ZodErrorMap = (issue) => {
  switch (issue.code) {
    case 'invalid_type':
      return `expected ${KINDS[issue.expected] ?? issue.expected}`;
    case 'invalid_value':
      return `expected ${either(issue.values)}`;
    case 'too_small':
      return bound(
        issue.inclusive === false ? 'more than' : 'at least',
        issue.minimum,
        issue.origin,
      );
    case 'too_big':
      return bound(
        issue.inclusive === false ? 'less than' : 'at most',
        issue.maximum,
        issue.origin,
      );
    case 'unrecognized_keys': {
      // Only here is the schema at hand. `problemsOf` gives each key its own line.
      const known = Object.keys((issue.inst as z.ZodObject | undefined)?.shape ?? {});
      const first = issue.keys.slice(0, MOST_PROBLEMS);
      return first.map((key) => `unknown key${hintFor(key, known)}`).join('\n');
    }
    default:
      return undefined;
  }
};

/** In braces, YAML reads `port:1` as one key. */
function hintFor(key: string, known: readonly string[]): string {
  const meant = known.find((name) => key.startsWith(`${name}:`));
  return meant ? `; did you mean "${meant}"? Put a space after the colon` : didYouMean(key, known);
}

function describe(value: unknown): string {
  if (value === null) return 'nothing';
  if (typeof value === 'object') return Array.isArray(value) ? 'a list' : 'a map';
  return typeof value === 'string' ? JSON.stringify(shorten(value)) : String(value);
}

/** Adds what was there to a message that says only what should have been. */
function withFound(message: string, path: Path, root: unknown): Problem {
  const value = valueAt(root, path);
  if (!message.startsWith('expected ') || /[;?]/.test(message)) return { path, message };
  if (value === undefined) {
    const lacking = path.length > 0 && typeof valueAt(root, path.slice(0, -1)) === 'object';
    return { path, message: lacking ? `this key is missing; ${message}` : message };
  }
  const secret = path.some((key) => key === 'token' || key === 'password');
  const quoted = typeof value === 'string' && /^(\d+(\.\d+)?|true|false)$/.test(value);
  const unquoted = quoted && /number|true|^expected \d/.test(message) ? '; remove the quotes' : '';
  return { path, message: secret ? message : `${message}, found ${describe(value)}${unquoted}` };
}

/** Whether a union's branch refused the value outright, rather than something within it. */
const wrongKind = (issues: readonly Issue[]): boolean =>
  issues.some(
    (issue) =>
      issue.path.length === 0 &&
      (issue.code === 'invalid_type' ||
        issue.code === 'invalid_value' ||
        (issue.code === 'invalid_union' &&
          issue.errors.length > 0 &&
          issue.errors.every(wrongKind))),
  );

const expectations = (issue: Issue): string[] =>
  issue.code === 'invalid_union' && issue.errors.length > 0
    ? issue.errors.flat().flatMap(expectations)
    : [issue.message.replace(/^expected /, '')];

/** The branch that the writer most likely meant is the one with the fewest problems. */
function unionProblems(issue: z.core.$ZodIssueInvalidUnion, path: Path, root: unknown): Problem[] {
  const meant = issue.errors
    .filter((branch) => !wrongKind(branch))
    .map((branch) => branch.flatMap((inner) => problemsOf(inner, path, root)))
    .sort((a, b) => a.length - b.length)[0];
  if (meant) return meant;
  if (issue.errors.length === 0 || issue.message.startsWith('expected ')) {
    return [withFound(issue.message, path, root)];
  }
  const kinds = [...new Set(expectations(issue))];
  const listLast = kinds.sort((a, b) => Number(a === KINDS.array) - Number(b === KINDS.array));
  return [withFound(`expected ${listLast.join(', or ')}`, path, root)];
}

function problemsOf(issue: Issue, base: Path, root: unknown): Problem[] {
  const path = [...base, ...issue.path];
  switch (issue.code) {
    case 'invalid_union':
      return unionProblems(issue, path, root);
    case 'invalid_key':
      return issue.issues.map(({ message }) => ({ path, message }));
    case 'unrecognized_keys': {
      const lines = issue.message.split('\n');
      return issue.keys.slice(0, MOST_PROBLEMS).map((key, i) => ({
        path: [...path, key],
        message: lines[i]?.startsWith('unknown key') ? lines[i] : 'unknown key',
      }));
    }
    case 'invalid_value': {
      const typed = valueAt(root, path);
      const best =
        typeof typed === 'string'
          ? closest(
              typed,
              issue.values.filter((known) => typeof known === 'string'),
            )
          : undefined;
      const { message } = withFound(issue.message, path, root);
      return [{ path, message: best ? `${message}; did you mean "${best}"?` : message }];
    }
    default:
      return [withFound(issue.message, path, root)];
  }
}

/** A misspelt key is one mistake, though the key that was meant is then missing too. */
function withoutEchoes(problems: readonly Problem[]): Problem[] {
  const meant = new Set<string>();
  for (const { path, message } of problems) {
    const key = /^unknown key; did you mean "(.*)"/.exec(message)?.[1];
    if (key) meant.add(JSON.stringify([...path.slice(0, -1), key]));
  }
  return problems.filter(
    ({ path, message }) =>
      !(message.startsWith('this key is missing') && meant.has(JSON.stringify(path))),
  );
}

/** What zod found wrong with `value`, in our words. */
export const problemsIn = (issues: readonly Issue[], value: unknown): Problem[] =>
  withoutEchoes(issues.slice(0, MOST_PROBLEMS).flatMap((issue) => problemsOf(issue, [], value)));

/** Reads `key:` with nothing after it as an empty map or list, where one is wanted. */
function fillBlanks(issues: readonly Issue[], value: unknown): boolean {
  let filled = false;
  for (const issue of issues) {
    if (issue.code === 'invalid_union') {
      const inner = issue.errors.flat().filter(({ path }) => path.length > 0);
      filled = fillBlanks(inner, valueAt(value, issue.path)) || filled;
    }
    if (issue.code !== 'invalid_type' || issue.path.length === 0) continue;
    const isMap = issue.expected === 'object' || issue.expected === 'record';
    if (valueAt(value, issue.path) !== null || !(isMap || issue.expected === 'array')) continue;
    const parent = valueAt(value, issue.path.slice(0, -1)) as Record<PropertyKey, unknown>;
    parent[issue.path.at(-1)!] = isMap ? {} : [];
    filled = true;
  }
  return filled;
}

/** Undefined for what is nested too deeply to copy, or is no plain data. */
function copyOf(value: unknown): unknown {
  try {
    return structuredClone(value);
  } catch {
    return undefined;
  }
}

/** One of the places in a file that a merged value was taken from. */
export interface Layer {
  readonly path: Path;
  readonly value: unknown;
}

/** Blames the layer that holds most of the problem's path; the first, if several do. */
function blame(problem: Problem, layers: readonly Layer[]): Problem {
  const depths = layers.map(({ value }) => depthIn(value, problem.path));
  const layer = layers[depths.indexOf(Math.max(...depths))];
  return { ...problem, path: [...(layer?.path ?? []), ...problem.path] };
}

/**
 * Parses `value`, or throws a `SettingsError`. Where the value is a part of a file, or is merged
 * from several parts, `layers` lists them, the one that overrides the others first.
 */
export function validate<T>(
  schema: z.ZodType<T>,
  value: unknown,
  layers: readonly Layer[] = [],
): T {
  let result = schema.safeParse(value, { error: wording });
  if (result.success) return result.data;
  const copy = copyOf(value) ?? value;
  while (!result.success && copy !== value && fillBlanks(result.error.issues, copy)) {
    result = schema.safeParse(copy, { error: wording });
  }
  if (result.success) return result.data;
  throw new SettingsError(problemsIn(result.error.issues, copy).map((p) => blame(p, layers)));
}
