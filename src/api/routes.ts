import { z } from 'zod';
import { address, durationBetween, groupAddress, unicastAddress } from '../config/values';
import type { Router } from '../router/router';
import { clear } from '../show/clear';
import { filtersOf, show, viewsOf } from '../show/show';
import { CAUSES } from '../show/why/diagnosis';
import { why } from '../show/why/why';
import { configRoutes, traceRoutes } from './debug-routes';
import { type MaintenanceBackend, maintenanceRoutes } from './maintenance';
import { metricsOf } from './metrics';
import { describeRoutes } from './openapi';
import { HttpError, type Route, route } from './route';
import { type EventStream, sendRows } from './streams';

export interface ApiBackend {
  readonly router: Router;
  readonly events: EventStream;
  readonly maintenance: MaintenanceBackend;
  /** Reads the router file again. Throws an `InputError`, and changes nothing, if it is wrong. */
  reload(): Promise<void>;
  /** The same, and loads the file's pipeline. False if the switch ran it already. */
  reloadPipeline(): Promise<boolean>;
}

const nothing = z.strictObject({});
const ok = z.object({ ok: z.literal(true) });
const text = z.string();

const selection = {
  group: groupAddress.optional().describe('Only this group.'),
  source: address.optional().describe('Only this source.'),
  interface: text.optional().describe('Only this interface.'),
};

const diagnosis = z.object({
  router: text,
  group: text,
  source: text.nullable(),
  flowing: z.boolean(),
  cause: z.enum(CAUSES).nullable(),
  steps: z.array(
    z.object({
      check: text,
      ok: z.boolean(),
      message: text,
      cause: z.enum(CAUSES).optional(),
      fix: text.optional(),
      ask: z.object({ interface: text, address: text }).optional(),
    }),
  ),
  unconfirmed: z.array(text).optional(),
  notes: z.array(text),
});

const stateRoutes = ({ router, events, reload, reloadPipeline }: ApiBackend): Route[] => [
  route({
    method: 'GET',
    path: '/v1/views',
    summary: 'Lists what can be shown, with the views of extensions.',
    input: nothing,
    output: z.object({
      views: z.array(z.object({ name: text, description: text, filters: z.array(text) })),
    }),
    handle: () => ({
      views: viewsOf(router).map((view) => ({
        name: view.name,
        description: view.description,
        filters: filtersOf(view),
      })),
    }),
  }),
  route({
    method: 'GET',
    path: '/v1/show/{view}',
    summary: 'Gives the rows of one view, in no particular order.',
    input: z.strictObject({ view: text.describe('A name from /v1/views.'), ...selection }),
    output: z.object({
      view: text,
      columns: z.array(z.object({ key: text, title: text })),
      rows: z.array(z.record(text, z.unknown())),
    }),
    handle({ view, ...only }, { response }) {
      const { rows, ...head } = show(router, view, only);
      return sendRows(response, head, rows);
    },
  }),
  route({
    method: 'GET',
    path: '/v1/why',
    summary: 'Says why traffic is or is not flowing.',
    input: z.strictObject({
      group: groupAddress.describe('The group.'),
      source: unicastAddress.optional().describe('The source.'),
      interface: text.optional().describe('Only the receivers behind this interface.'),
      window: durationBetween('10ms', '20s')
        .prefault('1s')
        .describe('How long to count packets for.'),
    }),
    output: diagnosis,
    handle: ({ window, ...question }) => why(router, question, window),
  }),
  route({
    method: 'POST',
    path: '/v1/clear/{what}',
    summary: 'Forgets state, which is then learnt again, or zeroes counters.',
    input: z.strictObject({
      what: text.describe('counters, groups, mroute or neighbors.'),
      ...selection,
    }),
    output: z.object({ cleared: z.int() }),
    handle: ({ what, ...only }) => ({ cleared: clear(router, what, only) }),
  }),
  route({
    method: 'POST',
    path: '/v1/reload',
    summary: 'Reads the router file again. A wrong one gets status 400 and changes nothing.',
    input: nothing,
    output: ok,
    handle: () => reload().then(() => ({ ok: true })),
  }),
  route({
    method: 'POST',
    path: '/v1/reload/pipeline',
    summary: 'Reloads, and makes the switch run the configured pipeline. Loading one empties it.',
    input: nothing,
    output: ok.extend({ loaded: z.boolean() }),
    handle: () => reloadPipeline().then((loaded) => ({ ok: true, loaded })),
  }),
  route({
    method: 'GET',
    path: '/v1/events',
    summary: 'Streams protocol events, each as one line of JSON data.',
    input: nothing,
    output: 'text/event-stream',
    handle: (_, { response }) => events.attach(response),
  }),
];

const monitoringRoutes = ({ router }: ApiBackend): Route[] => [
  route({
    method: 'GET',
    path: '/metrics',
    summary: 'Gives Prometheus metrics.',
    input: nothing,
    output: 'text/plain; version=0.0.4; charset=utf-8',
    handle: () => metricsOf(router),
  }),
  route({
    method: 'GET',
    path: '/healthz',
    summary: 'Answers while the process does.',
    open: true,
    input: nothing,
    output: ok,
    handle: () => ({ ok: true }),
  }),
  route({
    method: 'GET',
    path: '/readyz',
    summary: 'Answers 200 while this controller has the switch, and otherwise 503.',
    open: true,
    input: nothing,
    output: ok,
    handle() {
      if (router.role !== 'primary') throw new HttpError(503, `the controller is ${router.role}`);
      return { ok: true };
    },
  }),
];

export function apiRoutes(backend: ApiBackend): Route[] {
  const routes: Route[] = [
    ...stateRoutes(backend),
    ...maintenanceRoutes(backend.maintenance),
    ...configRoutes(backend.router),
    ...traceRoutes(backend.router, selection),
    ...monitoringRoutes(backend),
    route({
      method: 'GET',
      path: '/openapi.json',
      summary: 'Gives this description.',
      input: nothing,
      output: z.looseObject({ openapi: text }),
      handle: () => describeRoutes('p4pim', routes),
    }),
  ];
  return routes;
}
