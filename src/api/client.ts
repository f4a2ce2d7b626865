import { once } from 'node:events';
import { type IncomingMessage, request } from 'node:http';
import { json } from 'node:stream/consumers';
import { type Endpoint, formatEndpoint } from '../config/process';
import { errorMessage } from '../core/environment';
import { InputError, OperationError } from '../core/errors';

export const DEFAULT_API: Endpoint = { host: '127.0.0.1', port: 8559 };

const PATIENCE_MS = 30_000;

type Fields = Readonly<Record<string, string | undefined>>;

/** Calls a running router's API. */
export class ApiClient {
  constructor(
    private readonly endpoint: Endpoint,
    private readonly token?: string,
  ) {}

  get<T>(path: string, query: Fields = {}): Promise<T> {
    const given = Object.entries(query).filter(
      (pair): pair is [string, string] => pair[1] !== undefined,
    );
    return this.call('GET', `${path}?${new URLSearchParams(given)}`);
  }

  post<T>(path: string, body: object = {}, patienceMs = PATIENCE_MS): Promise<T> {
    return this.call('POST', path, JSON.stringify(body), patienceMs);
  }

  private async call<T>(
    method: string,
    path: string,
    body?: string,
    patienceMs = PATIENCE_MS,
  ): Promise<T> {
    const address = formatEndpoint(this.endpoint);
    const headers = {
      'content-type': 'application/json',
      ...(this.token !== undefined && { authorization: `Bearer ${this.token}` }),
    };
    const outgoing = request({
      ...this.endpoint,
      method,
      path,
      headers,
      timeout: patienceMs,
      agent: false,
    });
    outgoing.on('timeout', () => outgoing.destroy(new Error(`no answer in ${patienceMs / 1000}s`)));
    let response: IncomingMessage;
    try {
      [response] = (await once(outgoing.end(body), 'response')) as [IncomingMessage];
    } catch (error) {
      throw new OperationError(
        (error as NodeJS.ErrnoException).code === 'ECONNREFUSED'
          ? `no router answers at ${address}; start one with "p4pim run", or give its address with --api`
          : `cannot reach the router at ${address}: ${errorMessage(error)}`,
      );
    }
    // From here on a failure also ends the response, which is where it is reported.
    outgoing.on('error', () => {});
    const reply = (await json(response).catch(() => undefined)) as { error?: unknown } | undefined;
    if (typeof reply !== 'object' || reply === null) {
      throw new OperationError(`the answer from ${address} was cut short, or is not from p4pim`);
    }
    // A conflict is an answer, and carries a report.
    if (response.statusCode === 200 || response.statusCode === 409) return reply as T;
    const message = String(reply.error ?? `HTTP status ${response.statusCode}`);
    if (response.statusCode === 400) throw new InputError(message);
    const hint = response.statusCode === 401 ? '; give it with --token-file or P4PIM_TOKEN' : '';
    throw new OperationError(`${address}: ${message}${hint}`);
  }
}
