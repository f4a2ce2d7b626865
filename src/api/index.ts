import { resolve } from 'node:path';
import { formatEndpoint } from '../config/process';
import { type Logger, errorMessage } from '../core/environment';
import { OperationError } from '../core/errors';
import type { Router } from '../router/router';
import { DEFAULT_API } from './client';
import type { Route } from './route';
import { type ApiBackend, apiRoutes } from './routes';
import { type HttpServer, serveHttp } from './server';
import { EventStream } from './streams';
import { readToken } from './token';

export interface ApiOptions extends Pick<ApiBackend, 'reload' | 'reloadPipeline' | 'maintenance'> {
  readonly router: Router;
  readonly log: Logger;
  /** What `api-token-file` is relative to. */
  readonly directory: string;
  /** Further routes, behind the same guards. */
  readonly routes?: readonly Route[];
  /** Wraps each GET, so that it does not wait for a frozen switch. */
  hurry?(work: () => unknown): unknown;
}

/** Serves the API as the router's config asks. Undefined if it is off, or its default port is taken. */
export async function serveApi(options: ApiOptions): Promise<HttpServer | undefined> {
  const { router, log, reload, reloadPipeline, directory, maintenance, hurry } = options;
  const { api, apiTokenFile } = router.config;
  if (api === false) return undefined;
  const token =
    apiTokenFile === undefined ? undefined : readToken(resolve(directory, apiTokenFile));
  const events = new EventStream();
  const routes = [
    ...apiRoutes({ router, events, maintenance, reload, reloadPipeline }),
    ...(options.routes ?? []),
  ];
  const hurried = routes.map((route): Route => {
    if (route.method !== 'GET' || !hurry) return route;
    return { ...route, handle: (...args) => hurry(() => route.handle(...args)) };
  });
  let server: HttpServer;
  try {
    server = await serveHttp({ endpoint: api ?? DEFAULT_API, token, routes: hurried, log });
  } catch (error) {
    if (api || !(error instanceof OperationError)) throw error;
    log.warn(`there is no API: ${errorMessage(error)}. Set "api" to another address.`);
    return undefined;
  }
  log.info(`the API is at http://${formatEndpoint(server.endpoint)}`);
  const unsubscribe = router.onEvent((event) =>
    events.publish({ time: new Date(router.clock.wallTime()).toISOString(), ...event }),
  );
  return {
    endpoint: server.endpoint,
    close() {
      unsubscribe();
      return server.close();
    },
  };
}
