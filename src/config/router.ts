import { z } from 'zod';
import { InputError } from '../core/errors';
import { type ConfigExtension, type Refuse, checkExtensions } from './extension-checks';
import {
  checkMembershipInterface,
  membershipInterfaceShape,
  membershipLimitsShape,
  membershipShape,
} from './membership';
import { checkPimInterface, pimInterfaceShape, pimLimitsShape, pimShape } from './pim';
import { processShape } from './process';
import { UNNAMED, interfaceWiringShape, linkShape, ribLimitsShape, ribShape } from './rib';
import { checkWiring } from './router-checks';
import { rpInterfaceShape, rpLimitsShape, rpShape } from './rp';
import { switchShape } from './switch';
import { checkTarget } from './target-checks';
import { type Settings, camelKeys, oneOrMany, section } from './values';

export type { ConfigExtension };

const limitsShape = {
  ...pimLimitsShape,
  ...rpLimitsShape,
  ...membershipLimitsShape,
  ...ribLimitsShape,
};

const MODULE_ERROR = 'expected a path or a package name, such as ./mine.js';
export const extensionNames = oneOrMany(z.string({ error: MODULE_ERROR }).min(1, MODULE_ERROR))
  .optional()
  .describe('Extensions of your own: package names, or paths relative to this file.');

/** How a router behaves, however it is wired. Lab files take these too. */
export const routerSettingsShape = {
  ...pimShape,
  ...rpShape,
  ...membershipShape,
  extensions: extensionNames,
  limits: section(limitsShape).prefault({}).describe('Bounds on every table that can grow.'),
};

/** How an interface behaves, however it is wired. Lab files take these too. */
export const interfaceSettingsShape = {
  ...linkShape,
  ...pimInterfaceShape,
  ...rpInterfaceShape,
  ...membershipInterfaceShape,
};

const NAME_ERROR = 'expected a name of up to 64 letters, digits, dots, slashes, - and _';
const name = z.string({ error: NAME_ERROR }).regex(/^[\p{L}\d][\p{L}\w./-]{0,63}$/u, NAME_ERROR);

export const routerWiringShape = {
  version: z.literal(1, { error: 'expected 1' }).default(1).describe('The version of this format.'),
  name: name.default(UNNAMED).describe('Names the router in logs, and seeds its MAC addresses.'),
  ...switchShape,
  ...ribShape,
  ...processShape,
};

/** Extensions' settings are there too, under their camelCase keys. */
export type InterfaceConfig = Settings<typeof interfaceWiringShape & typeof interfaceSettingsShape>;
export type RouterConfig = Settings<typeof routerWiringShape & typeof routerSettingsShape> & {
  readonly interfaces: Readonly<Record<string, InterfaceConfig>>;
};

/** The keys that there are before extensions add theirs. */
export const routerLevels = {
  settings: { ...routerWiringShape, interfaces: z.unknown(), ...routerSettingsShape },
  interfaceSettings: { ...interfaceWiringShape, ...interfaceSettingsShape },
};

/** `shape` with the keys that `extensions` add at that level. */
export function extendShape<Shape extends z.ZodRawShape>(
  shape: Shape,
  extensions: readonly ConfigExtension[],
  level: 'settings' | 'interfaceSettings',
): Shape {
  for (const extension of extensions) {
    const taken = Object.keys(extension[level] ?? {}).find((key) => Object.hasOwn(shape, key));
    if (taken) {
      throw new InputError(`extension ${extension.name} adds the key "${taken}", which is taken`);
    }
    shape = { ...shape, ...extension[level] };
  }
  return shape;
}

const schemas = new WeakMap<readonly ConfigExtension[], z.ZodType<RouterConfig>>();
const NO_EXTENSIONS: readonly ConfigExtension[] = [];

/** The schema of a router file. Mistakes of meaning are issues with paths, like any other. */
export function routerSchema(
  extensions: readonly ConfigExtension[] = NO_EXTENSIONS,
): z.ZodType<RouterConfig> {
  if (!schemas.has(extensions)) schemas.set(extensions, buildSchema(extensions));
  return schemas.get(extensions)!;
}

function buildSchema(extensions: readonly ConfigExtension[]): z.ZodType<RouterConfig> {
  const link = routerLevels.interfaceSettings;
  const interfaces = z
    .record(
      name,
      section(extendShape(link, extensions, 'interfaceSettings'))
        .superRefine(checkMembershipInterface)
        .superRefine(checkPimInterface),
      {
        error: (issue) =>
          issue.code === 'invalid_key' ? NAME_ERROR : 'expected a map of interfaces by name',
      },
    )
    .describe('The interfaces, by name.');
  const shape = { ...routerLevels.settings, interfaces };
  return z.strictObject(extendShape(shape, extensions, 'settings')).transform((value, context) => {
    const config: RouterConfig = camelKeys(value);
    const { target, cpuPort = target === 'tofino' ? 320 : 510 } = config.switch;
    const refuse: Refuse = (path, message) =>
      context.addIssue({ code: 'custom', path: [...path], message });
    checkWiring(config, cpuPort, refuse);
    checkTarget(config, refuse);
    for (const [key, { gnmiName }] of Object.entries(config.interfaces)) {
      if (gnmiName !== undefined && config.switch.address === undefined) {
        refuse(['interfaces', key, 'gnmi-name'], 'gNMI needs switch.address');
      }
    }
    checkExtensions(extensions, config, refuse);
    return config;
  });
}

/** Checks a router file's contents. Throws an `InputError` that lists each mistake by its key. */
export function parseRouterConfig(
  value: unknown,
  extensions?: readonly ConfigExtension[],
): RouterConfig {
  const result = routerSchema(extensions).safeParse(value);
  if (result.success) return result.data;
  const lines = result.error.issues.map(({ path, message }) =>
    path.length > 0 ? `${path.join('.')}: ${message}` : message,
  );
  throw new InputError(lines.join('\n'), { cause: result.error });
}
