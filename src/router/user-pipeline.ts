import { resolve } from 'node:path';
import type { RouterConfig } from '../config/router';
import { InputError } from '../core/errors';
import type { AnyExtension } from '../extensions/api';
import { builtinExtensions } from '../extensions';
import { type Path, SettingsError } from '../system/files/problem';
import { checkProgram, loadProgram } from '../pipeline/program';

/**
 * Makes the paths of `switch.pipeline` absolute, and checks that the program has all that the
 * router and the user's extensions need. `at` is the place in the file to blame.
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
  const settings = config as never;
  const tables = extensions
    .filter((one) => !builtinExtensions.includes(one) && (one.enabled?.(settings) ?? true))
    .flatMap((one) => one.claims?.(settings)?.tables ?? []);
  if (!pipeline && tables.length === 0) return config;
  const full = { ...config, switch: { ...config.switch, pipeline } };
  try {
    checkProgram(
      loadProgram(full.switch).p4info,
      { tables: Object.fromEntries(tables.map((name) => [name, {}])) },
      pipeline ? `The pipeline ${pipeline.p4info}` : 'This is not set, and the bundled pipeline',
    );
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new SettingsError([{ path: at, message: error.message }]);
  }
  return full;
}
