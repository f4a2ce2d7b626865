import { z } from 'zod';
import { durationBetween, flag } from '../config/values';
import type { Drained } from '../router/drained';
import type { DrainRequest } from '../show/drain/drain';
import { type DrainReport, OUTCOMES, REASONS } from '../show/drain/report';
import { type Route, route } from './route';

export interface StopRequest {
  /** For the log. */
  readonly cause?: string | undefined;
  /** In place of the file's `on-stop`. */
  readonly onStop?: 'goodbye' | 'keep-forwarding' | undefined;
}

export interface MaintenanceBackend {
  drain(request: DrainRequest): Promise<DrainReport>;
  undrain(interfaceName: string | undefined): Promise<Drained>;
  /** Resolves, with what was done, once the protocols have stopped. The API closes soon after. */
  halt(request: StopRequest): Promise<NonNullable<StopRequest['onStop']>>;
}

const text = z.string();
const target = text.optional().describe('Only this interface. Without it, the whole router.');
const onStop = z.enum(['goodbye', 'keep-forwarding']);

const flowList = z.object({
  count: z.int(),
  flows: z.array(
    z.object({
      source: text,
      group: text,
      reason: z.enum(Object.keys(REASONS)),
      interface: text.nullable(),
    }),
  ),
});

export const maintenanceRoutes = (backend: MaintenanceBackend): Route[] => [
  route({
    method: 'POST',
    path: '/v1/drain',
    summary:
      'Takes the router or an interface out of service, and answers once its traffic has gone. ' +
      'If a flow has no other path, the status is 409 and nothing changes.',
    input: z.strictObject({
      interface: target,
      force: flag.default(false).describe('Goes on even if some flows have no other path.'),
      timeout: durationBetween('0s', '1h').prefault('60s').describe('How long to wait.'),
    }),
    output: z.object({
      outcome: z.enum(OUTCOMES),
      interface: text.nullable(),
      stranded: flowList,
      flowing: flowList,
      restartHoldMs: z.int(),
      waitedMs: z.int(),
    }),
    async handle({ timeout: timeoutMs, ...request }, { response }) {
      const left = new AbortController();
      response.once('close', () => left.abort());
      const report = await backend.drain({ ...request, timeoutMs, signal: left.signal });
      if (report.outcome !== 'refused') return report;
      response.statusCode = 409;
      return { error: 'some flows have no other path', ...report };
    },
  }),
  route({
    method: 'POST',
    path: '/v1/undrain',
    summary: 'Returns the router or an interface to service, and says what is still drained.',
    input: z.strictObject({ interface: target }),
    output: z.object({ drained: z.object({ router: z.boolean(), interfaces: z.array(text) }) }),
    handle: async (request) => ({ drained: await backend.undrain(request.interface) }),
  }),
  route({
    method: 'POST',
    path: '/v1/stop',
    summary: 'Stops the router, and ends its process.',
    input: z.strictObject({
      'on-stop': onStop.optional().describe("In place of the router file's on-stop."),
    }),
    output: z.object({ stopped: onStop }),
    handle: async (request) => ({
      stopped: await backend.halt({ cause: 'a request to the API', onStop: request['on-stop'] }),
    }),
  }),
];
