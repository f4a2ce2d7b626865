import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { HttpError, type Route } from './route';

const MAX_BODY_BYTES = 64 * 1024;

const LOOPBACK_HOST = /^(localhost|127(\.\d{1,3}){3}|\[::1\])(:\d+)?$/i;

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

/** Refuses what another site's page could make a browser send, and what lacks the token. */
export function guard(request: IncomingMessage, route: Route, token: string | undefined): void {
  const { host = '', origin, authorization = '' } = request.headers;
  // A site can point its own name at 127.0.0.1. It still would not know the token.
  if (token === undefined && !LOOPBACK_HOST.test(host)) {
    throw new HttpError(403, 'without a token, the Host must be localhost or a loopback address');
  }
  const foreign =
    (origin !== undefined && origin.replace(/^https?:\/\//, '') !== host) ||
    !/^(same-origin|none)$/.test(String(request.headers['sec-fetch-site'] ?? 'none'));
  if (foreign && !(route.open && request.headers['sec-fetch-mode'] === 'navigate')) {
    throw new HttpError(403, 'requests from other web pages are refused');
  }
  if (token === undefined || route.open) return;
  const given = /^Bearer +(\S+)$/i.exec(authorization)?.[1];
  if (given === undefined || !timingSafeEqual(digest(given), digest(token))) {
    const message = given === undefined ? 'this API needs a token' : 'the token is wrong';
    throw new HttpError(401, message, { 'www-authenticate': 'Bearer' });
  }
}

/** A POST's JSON. No form can send this type, and no other site's script without our consent. */
export async function readBody(request: IncomingMessage): Promise<object> {
  if (!/^application\/json\s*(;|$)/i.test(request.headers['content-type'] ?? '')) {
    throw new HttpError(415, 'expected Content-Type: application/json');
  }
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false })) {
    size += (chunk as Buffer).length;
    if (size > MAX_BODY_BYTES) {
      const message = `the body is larger than the limit of ${MAX_BODY_BYTES} bytes`;
      throw new HttpError(413, message, { connection: 'close' });
    }
    chunks.push(chunk as Buffer);
  }
  let body: unknown;
  try {
    body = JSON.parse(new TextDecoder().decode(Buffer.concat(chunks)).trim() || '{}');
  } catch {
    throw new HttpError(400, 'the body is not valid JSON');
  }
  if (typeof body === 'object' && body !== null && !Array.isArray(body)) return body;
  throw new HttpError(400, 'expected a JSON object as the body');
}
