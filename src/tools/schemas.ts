import { z } from 'zod';
import { eventShapes, eventTime, hostShape, labRouterShape, labShape } from '../config/lab';
import {
  extendShape,
  interfaceSettingsShape,
  routerSchema,
  routerSettingsShape,
} from '../config/router';
import { ribShape } from '../config/rib';
import type { AnyExtension } from '../extensions/api';
import { builtinExtensions } from '../extensions';
import { type JsonSchema, jsonSchemaOf } from '../system/files/json-schema';
import type { FileKind } from '../system/files/kind';

/** The lab checks its routers and events in later passes, so an editor's view is put together here. */
function labSchema(extensions: readonly AnyExtension[]): z.ZodType {
  const link = z.strictObject(extendShape(interfaceSettingsShape, extensions, 'interfaceSettings'));
  const settings = {
    ...labRouterShape,
    ...ribShape,
    ...routerSettingsShape,
    switch: z.looseObject({}).optional().describe('The switch settings that are not wiring.'),
    interfaces: z
      .record(z.string(), link.nullable())
      .optional()
      .describe('By the name of the link.'),
  };
  // Open, as a user's own extensions add keys.
  const router = z
    .looseObject(extendShape(settings, extensions, 'settings'))
    .nullable()
    .meta({ id: 'router' });
  const named = (value: z.ZodType): z.ZodType =>
    z.union([z.array(z.string()), z.record(z.string(), value)]);
  const events = Object.values(eventShapes).map((shape) =>
    z.strictObject({ at: eventTime, ...shape }),
  );
  return z.strictObject({
    ...labShape,
    'all-routers': router.optional(),
    routers: named(router).describe(labShape.routers.description!),
    hosts: named(z.strictObject(hostShape).nullable())
      .optional()
      .describe(labShape.hosts.description!),
    events: z.array(z.union(events)).optional().describe(labShape.events.description!),
  });
}

export type { FileKind };

/** What an editor can check. `p4pim check` also catches mistakes of meaning. */
export function editorSchema(kind: FileKind, extensions = builtinExtensions): JsonSchema {
  const schema = kind === 'lab' ? labSchema(extensions) : routerSchema(extensions);
  return { title: `p4pim ${kind} file`, ...jsonSchemaOf(schema) };
}
