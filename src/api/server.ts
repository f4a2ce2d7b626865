import { once } from 'node:events';
import { type Server, type ServerResponse, createServer } from 'node:http';
import type { AddressInfo, Socket } from 'node:net';
import { type Endpoint, formatEndpoint, isLoopback } from '../config/process';
import { type Logger, errorMessage } from '../core/environment';
import { InputError, OperationError } from '../core/errors';
import { guard, readBody } from './guards';
import { type Exchange, HttpError, type Route, matchPath } from './route';

const MAX_CONNECTIONS = 128;

export interface HttpOptions {
  /** Port 0 takes any free one. */
  readonly endpoint: Endpoint;
  /** Demanded of every request, except on open routes. Needed beyond loopback. */
  readonly token?: string | undefined;
  readonly routes: readonly Route[];
  readonly log: Logger;
}

export interface HttpServer {
  /** Where it really listens. */
  readonly endpoint: Endpoint;
  close(): Promise<void>;
}

/** A route that serves a page sets its own content-security-policy. */
const HEADERS = {
  'cache-control': 'no-store',
  'content-security-policy': "default-src 'none'; frame-ancestors 'none'",
  'cross-origin-resource-policy': 'same-origin',
  'referrer-policy': 'no-referrer',
  'x-content-type-options': 'nosniff',
  'content-type': 'application/json',
};

function queryOf(text: string): Record<string, string> {
  const pairs = [...new URLSearchParams(text)];
  const query = Object.fromEntries(pairs);
  if (Object.keys(query).length === pairs.length) return query;
  throw new HttpError(400, 'a query parameter is repeated');
}

async function dispatch(exchange: Exchange, { routes, token }: HttpOptions): Promise<void> {
  const { request, response } = exchange;
  const [, path = '', query = ''] = /^([^?]*)\??(.*)$/.exec(request.url ?? '') ?? [];
  const here = routes.filter((route) => matchPath(route.path, path));
  if (here.length === 0) throw new HttpError(404, 'no such path');
  const route = here.find(({ method }) => method === request.method);
  if (!route) {
    const allow = here.map(({ method }) => method).join(', ');
    throw new HttpError(405, `expected the method ${allow}`, { allow });
  }
  guard(request, route, token);
  // A filter in a POST's query, if ignored, would have it clear everything.
  if (route.method === 'POST' && query) throw new HttpError(400, 'expected a body, not a query');
  const given = route.method === 'POST' ? await readBody(request) : queryOf(query);
  if (typeof route.output === 'string') response.setHeader('content-type', route.output);
  const reply = await route.handle({ ...given, ...matchPath(route.path, path) }, exchange);
  if (reply === undefined) return;
  response.end(typeof route.output === 'string' ? reply : `${JSON.stringify(reply)}\n`);
}

function statusOf(error: unknown): number {
  if (error instanceof HttpError) return error.status;
  if (error instanceof InputError) return 400;
  return error instanceof OperationError ? 503 : 500;
}

function refuse(response: ServerResponse, error: unknown, log: Logger): void {
  if (response.destroyed) return;
  const status = statusOf(error);
  log[status === 500 ? 'error' : 'debug']('API request failed', { status, error });
  if (response.headersSent) return void response.destroy();
  response.writeHead(status, { ...HEADERS, ...(error instanceof HttpError ? error.headers : {}) });
  response.end(`${JSON.stringify({ error: errorMessage(error) })}\n`);
}

/** At the limit, the oldest client that keeps us waiting makes way, so that none can shut others out. */
function limitConnections(server: Server): void {
  const answers = new Map<Socket, ServerResponse | undefined>();
  const waitsForClient = ([socket, answer]: [Socket, ServerResponse | undefined]): boolean =>
    !answer || answer.writableEnded || !answer.req.complete || socket.writableNeedDrain;
  server.on(
    'request',
    ({ socket }, response) => answers.has(socket) && answers.set(socket, response),
  );
  server.on('connection', (socket: Socket) => {
    answers.set(socket, undefined);
    socket.once('close', () => answers.delete(socket));
    if (answers.size <= MAX_CONNECTIONS) return;
    const [stalled] = [...answers].find(waitsForClient)!;
    answers.delete(stalled.destroy());
  });
}

const LISTEN_FAILURES: Record<string, string> = {
  EADDRINUSE: 'the port is in use',
  EADDRNOTAVAIL: 'this machine has no such address',
  EACCES: 'permission denied',
};

/** Serves `routes` behind the guards. If it cannot listen, the error's `cause` has the code. */
export async function serveHttp(options: HttpOptions): Promise<HttpServer> {
  const { endpoint, token, log } = options;
  const address = formatEndpoint(endpoint);
  if (token === undefined && !isLoopback(endpoint)) {
    throw new InputError(`${address} is not a loopback address, so a token is needed`);
  }
  const server = createServer(
    { headersTimeout: 10_000, requestTimeout: 15_000, connectionsCheckingInterval: 5000 },
    (request, response) => {
      for (const [name, value] of Object.entries(HEADERS)) response.setHeader(name, value);
      dispatch({ request, response }, options).catch((error) => refuse(response, error, log));
    },
  );
  limitConnections(server);
  try {
    await once(server.listen(endpoint.port, endpoint.host), 'listening');
  } catch (cause) {
    const reason = LISTEN_FAILURES[(cause as NodeJS.ErrnoException).code ?? ''];
    throw new OperationError(`cannot listen on ${address}: ${reason ?? errorMessage(cause)}`, {
      cause,
    });
  }
  server.on('error', (error) => log.error('API server failed', { error }));
  return {
    endpoint: { host: endpoint.host, port: (server.address() as AddressInfo).port },
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}
