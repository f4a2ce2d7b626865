import type { IncomingMessage, ServerResponse } from 'node:http';
import type { z } from 'zod';
import { validate } from '../system/files';

/** A refusal with its own HTTP status. */
export class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly headers: Readonly<Record<string, string>> = {},
  ) {
    super(message);
  }
}

export interface Exchange {
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
}

interface RouteSpec<Input> {
  readonly method: 'GET' | 'POST';
  /** Names in braces are parameters, as in `/v1/show/{view}`. */
  readonly path: string;
  readonly summary: string;
  /** The path's parameters, together with a GET's query or a POST's JSON body. */
  readonly input: z.ZodType<Input>;
  /** The JSON that it answers with, or else a media type. */
  readonly output: z.ZodType | string;
  /** Needs no token and may be linked to from other sites, so it must tell nothing private. */
  readonly open?: boolean;
  /** Returns the JSON to answer with, or nothing once it has answered by itself. */
  handle(input: Input, exchange: Exchange): unknown;
}

/** One operation. The server and the OpenAPI description both read these. */
export type Route = RouteSpec<unknown>;

/** A route whose handler gets its input checked. */
export const route = <Input>(spec: RouteSpec<Input>): Route => ({
  ...spec,
  handle: (input, exchange) => spec.handle(validate(spec.input, input), exchange),
});

/** The parameters in `path`, or undefined if it does not fit `template`. */
export function matchPath(template: string, path: string): Record<string, string> | undefined {
  const [wanted, given] = [template.split('/'), path.split('/')];
  const isParameter = (part: string): boolean => part.startsWith('{');
  const fits = wanted.every((part, i) => (isParameter(part) ? given[i] : part === given[i]));
  if (!fits || wanted.length !== given.length) return undefined;
  try {
    return Object.fromEntries(
      wanted.flatMap((part, i) =>
        isParameter(part) ? [[part.slice(1, -1), decodeURIComponent(given[i]!)]] : [],
      ),
    );
  } catch {
    throw new HttpError(400, 'the path has a malformed percent escape');
  }
}
