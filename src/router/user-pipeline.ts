import { resolve } from 'node:path';
import type { RouterConfig } from '../config/router';
import { InputError } from '../core/errors';
import type { AnyExtension } from '../extensions/api';
import { builtinExtensions } from '../extensions';
import type { P4Info } from '../p4runtime/p4info';
import { type Path, type Problem, SettingsError } from '../system/files/problem';
import { featuresLackedBy } from '../pipeline/features';
import { loadProgram } from '../pipeline/program';

/** The tables that the user's own extensions claim. The built-in ones need features instead. */
function claimedTables(config: RouterConfig, extensions: readonly AnyExtension[]): string[] {
  const settings = config as never;
  return extensions
    .filter((one) => !builtinExtensions.includes(one) && (one.enabled?.(settings) ?? true))
    .flatMap((one) => one.claims?.(settings)?.tables ?? []);
}

/** The settings that need more than a program has. `label` names the program in the messages. */
export function unmetNeeds(
  config: RouterConfig,
  extensions: readonly AnyExtension[],
  p4info: P4Info,
  label: string,
): Problem[] {
  const problems = featuresLackedBy(p4info).flatMap(({ name, neededBy }) =>
    neededBy?.isSet(config)
      ? [{ path: [neededBy.key], message: `${label} lacks the feature ${name}` }]
      : [],
  );
  const tables = claimedTables(config, extensions).filter((name) => !p4info.tables.find(name));
  if (tables.length === 0) return problems;
  const message = `${label} lacks: table ${tables.join(', table ')}`;
  return [...problems, { path: ['extensions'], message }];
}

/**
 * Makes the paths of `switch.pipeline` absolute, and checks that the program has all that the
 * settings and the user's extensions need. `at` is the place in the file to blame.
 */
export function withPipeline(
  config: RouterConfig,
  extensions: readonly AnyExtension[],
  directory: string,
  at: Path = ['switch', 'pipeline'],
): RouterConfig {
  const given = config.switch.pipeline;
  const pipeline = given && {
    p4info: resolve(directory, given.p4info),
    deviceConfig: resolve(directory, given.deviceConfig),
  };
  if (!pipeline && claimedTables(config, extensions).length === 0) return config;
  const full = { ...config, switch: { ...config.switch, pipeline } };
  let p4info: P4Info;
  try {
    ({ p4info } = loadProgram(full.switch));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new SettingsError([{ path: at, message: error.message }]);
  }
  const label = pipeline
    ? `The pipeline ${pipeline.p4info}`
    : 'This is not set, and the bundled pipeline';
  const problems = unmetNeeds(config, extensions, p4info, label).map(
    ({ path: [key], message }) => ({
      path: at,
      message: key === 'extensions' ? message : `${message}, which ${String(key)}: needs`,
    }),
  );
  if (problems.length > 0) throw new SettingsError(problems);
  return full;
}
