import { dirname, resolve } from 'node:path';
import { type RouterConfig, routerSchema } from '../../config/router';
import { builtinExtensions } from '../../extensions';
import { SourceFile, validate } from '../../files';

/** Reads a router file. The paths in it are relative to it. */
export function loadRouterFile(file: string, source = SourceFile.read(file)): RouterConfig {
  const config = source.parse((value) => validate(routerSchema(builtinExtensions), value));
  const near = (path: string): string => resolve(dirname(file), path);
  const { pipeline, tls } = config.switch;
  const [ca, cert, key] = [tls?.ca, tls?.cert, tls?.key].map((path) => path && near(path));
  return {
    ...config,
    switch: {
      ...config.switch,
      pipeline: pipeline && {
        p4info: near(pipeline.p4info),
        deviceConfig: near(pipeline.deviceConfig),
      },
      tls: tls && { ...tls, ca, cert, key },
    },
  };
}
