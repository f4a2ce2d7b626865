import { z } from 'zod';
import type { Platform } from '../router/platform';
import type { Router } from '../router/router';
import { ABANDONED_MS, Traces } from '../show/trace/traces';
import type { Selection } from '../show/view';
import { HttpError, type Route, route } from './route';

const text = z.string();
const nothing = z.strictObject({});
const traceId = z.strictObject({ id: text.describe('From POST /v1/traces.') });

type SelectionShape = { [Key in keyof Selection]-?: z.ZodOptional<z.ZodType<string, string>> };

export function traceRoutes(router: Router, selection: SelectionShape): Route[] {
  const traces = new Traces(router);
  const idle = `${ABANDONED_MS / 1000}s`;
  return [
    route({
      method: 'POST',
      path: '/v1/traces',
      summary: `Starts a trace of messages, refusals and state changes. It ends if unread for ${idle}.`,
      input: z.strictObject(selection),
      output: z.object({ id: text }),
      handle: (only) => ({ id: traces.start(only) }),
    }),
    route({
      method: 'GET',
      path: '/v1/traces/{id}/records',
      summary: 'Gives what a trace has seen since the last call, oldest first.',
      input: traceId,
      output: z.object({ records: z.array(z.looseObject({ time: text, kind: text })) }),
      handle({ id }) {
        const records = traces.take(id);
        if (records) return { records };
        throw new HttpError(404, `there is no such trace: one ends if it is unread for ${idle}`);
      },
    }),
    route({
      method: 'POST',
      path: '/v1/traces/{id}/stop',
      summary: 'Ends a trace.',
      input: traceId,
      output: z.object({ ok: z.literal(true) }),
      handle({ id }) {
        traces.stop(id);
        return { ok: true };
      },
    }),
  ];
}

function platformOf({ platform }: Router): Platform {
  if (platform) return platform;
  throw new HttpError(404, 'this router was not started from a router file');
}

export const configRoutes = (router: Router): Route[] => [
  route({
    method: 'GET',
    path: '/v1/config',
    summary: 'Gives the running settings, as their file had them, less secrets.',
    input: nothing,
    output: z.object({ file: text, settings: z.record(text, z.unknown()) }),
    handle() {
      const platform = platformOf(router);
      return { file: platform.file, settings: platform.settings() };
    },
  }),
  route({
    method: 'POST',
    path: '/v1/reload/dry-run',
    summary: 'Says what a reload would change or refuse. A file that is wrong gets status 400.',
    input: nothing,
    output: z.object({
      ok: z.boolean(),
      changes: z.array(
        z.object({ key: text, from: z.unknown().optional(), to: z.unknown().optional() }),
      ),
      refused: z.array(text),
    }),
    handle: () => platformOf(router).preview(),
  }),
];
