import { createRequire } from 'node:module';
import { isAbsolute, resolve } from 'node:path';
import { z } from 'zod';
import { extendShape, extensionNames, routerLevels } from '../config/router';
import { errorMessage } from '../core/environment';
import { InputError } from '../core/errors';
import type { AnyExtension } from '../extensions/api';
import { CORE_VIEWS } from '../extensions/api/core-views';
import { builtinExtensions } from '../extensions';
import { type Path, type Problem, SettingsError } from '../system/files/problem';
import { validate } from '../system/files/validate';

type Extensions = readonly AnyExtension[];

const aFunction = z.custom((value) => typeof value === 'function', 'must be a function');
const aName = z
  .string('must be text')
  .regex(/^[a-z][a-z\d]*(-[a-z\d]+)*$/, 'must be kebab-case, such as my-idea');
const aShape = z.record(
  z.string(),
  z.custom((value) => value instanceof z.ZodType, 'must be a zod 4 schema'),
  'must be a plain object of zod schemas',
);
const anExtension = z.object(
  {
    name: aName,
    start: aFunction,
    enabled: aFunction.optional(),
    claims: aFunction.optional(),
    check: aFunction.optional(),
    settings: aShape.optional(),
    interfaceSettings: aShape.optional(),
    views: z
      .array(
        z.object({
          name: aName,
          description: z.string('must be text'),
          columns: z.array(z.object({ key: z.string(), title: z.string() }), 'must be a list'),
        }),
        'must be a list',
      )
      .optional(),
  },
  'must be an object with a name and a start function',
);

const codeOf = (error: unknown): string | undefined =>
  (error as NodeJS.ErrnoException | undefined)?.code;
const firstLine = (error: unknown): string => errorMessage(error).split('\n')[0]!;

function locate(load: NodeJS.Require, name: string, directory: string): string {
  try {
    return load.resolve(name);
  } catch (error) {
    if (codeOf(error) === 'ERR_PACKAGE_PATH_NOT_EXPORTED') {
      throw new InputError(`the package ${name} has no "require" or "default" export to load`);
    }
    if (codeOf(error) !== 'MODULE_NOT_FOUND') throw new InputError(firstLine(error));
    throw new InputError(
      name.startsWith('.') || isAbsolute(name)
        ? `there is no module at ${resolve(directory, name)}`
        : `no package "${name}" is installed for ${resolve(directory)}; a path starts with ./`,
    );
  }
}

function whyNotLoaded(error: unknown, file: string): string {
  if (codeOf(error) === 'ERR_REQUIRE_ESM') {
    return 'is an ES module, which needs Node 20.19 or later, or 22.12 or later';
  }
  if (codeOf(error) === 'ERR_REQUIRE_ASYNC_MODULE') return 'cannot use await at its top level';
  const stack = String((error as Error | undefined)?.stack);
  const line = /^:(\d+)/.exec(stack.split(file)[1] ?? '')?.[1];
  return `failed to load${line ? ` at line ${line}` : ''}: ${firstLine(error)}`;
}

/** Runs the module, once in a process. Its default export, or else the module, is the extension. */
function loadModule(name: string, directory: string): AnyExtension {
  const load = createRequire(resolve(directory, 'index.js'));
  const file = locate(load, name, directory);
  let exported: unknown;
  try {
    const module = load(file) as { default?: unknown } | undefined;
    exported = module?.default ?? module;
  } catch (error) {
    throw new InputError(`${name} ${whyNotLoaded(error, file)}`);
  }
  const issue = anExtension.safeParse(exported).error?.issues[0];
  if (!issue) return exported as AnyExtension;
  const part = issue.path.length > 0 ? `its "${issue.path.join('.')}"` : 'its export';
  throw new InputError(`${name} is not an extension: ${part} ${issue.message}`);
}

function checkNames(before: Extensions, extension: AnyExtension): void {
  if (before.some(({ name }) => name === extension.name)) {
    throw new InputError(`two extensions are named ${extension.name}`);
  }
  for (const level of ['settings', 'interfaceSettings'] as const) {
    extendShape(routerLevels[level], [...before, extension], level);
  }
  const names = [
    ...CORE_VIEWS,
    ...before.flatMap(({ views = [] }) => views.map(({ name }) => name)),
  ];
  const taken = extension.views?.find(({ name }) => names.includes(name));
  if (taken) {
    throw new InputError(
      `extension ${extension.name} adds the view "${taken.name}", which is taken`,
    );
  }
}

/** Equal lists are one array, because schemas are cached by it. */
const longerLists = new WeakMap<Extensions, WeakMap<AnyExtension, Extensions>>();

function append(list: Extensions, extension: AnyExtension): Extensions {
  if (list.includes(extension)) return list;
  const longer = longerLists.get(list) ?? new WeakMap<AnyExtension, Extensions>();
  longerLists.set(list, longer);
  if (!longer.has(extension)) {
    checkNames(list, extension);
    longer.set(extension, [...list, extension]);
  }
  return longer.get(extension)!;
}

/**
 * `base`, then the extensions that an `extensions` key names. `at` is where the key was written,
 * for the `SettingsError` that this may throw.
 */
export function loadExtensions(
  given: unknown,
  directory: string,
  base: Extensions = builtinExtensions,
  at: Path = ['extensions'],
): Extensions {
  const names = validate(extensionNames, given ?? undefined, [{ path: at, value: given }]);
  const problems: Problem[] = [];
  let list = base;
  for (const [index, name] of (names ?? []).entries()) {
    try {
      list = append(list, loadModule(name, directory));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      problems.push({ path: [...at, index], message: error.message });
    }
  }
  if (problems.length > 0) throw new SettingsError(problems);
  return list;
}
