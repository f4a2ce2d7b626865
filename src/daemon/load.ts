import { dirname, resolve } from 'node:path';
import { type RouterConfig, routerSchema } from '../config/router';
import type { AnyExtension } from '../extensions/api';
import { SourceFile, validate } from '../system/files';
import { expectKind } from '../system/files/kind';
import { valueAt } from '../system/files/problem';
import { loadExtensions } from '../router/user-extensions';
import { withPipeline } from '../router/user-pipeline';
import { stateFileOf } from './state-file';

export interface LoadedConfig extends RouterConfig {
  /** The built-in extensions, then those that the file names. */
  readonly allExtensions: readonly AnyExtension[];
  /** `state-file` or its default, as an absolute path. */
  readonly statePath: string;
}

/** Reads a router file, and loads its extensions. The paths in it are relative to it. */
export function loadRouterFile(file: string, source = SourceFile.read(file)): LoadedConfig {
  const directory = dirname(file);
  return expectKind(source, 'router').parse((value) => {
    const allExtensions = loadExtensions(valueAt(value, ['extensions']), directory);
    const parsed = validate(routerSchema(allExtensions), value);
    const config = withPipeline(parsed, allExtensions, directory);
    const { tls } = config.switch;
    const [ca, cert, key] = [tls?.ca, tls?.cert, tls?.key].map(
      (path) => path && resolve(directory, path),
    );
    return {
      ...config,
      allExtensions,
      statePath: stateFileOf(file, config.stateFile),
      switch: { ...config.switch, tls: tls && { ...tls, ca, cert, key } },
    };
  });
}
