import type { ServerResponse } from 'node:http';
import { setImmediate } from 'node:timers/promises';
import { HttpError } from './route';

const MAX_LISTENERS = 32;
const MAX_BACKLOG_BYTES = 1024 * 1024;
const KEEPALIVE_MS = 15_000;

/** Server-sent events. A listener that falls too far behind is cut off, not buffered for. */
export class EventStream {
  private readonly listeners = new Set<ServerResponse>();

  /** Keeps `response` open, and sends it every later event. */
  attach(response: ServerResponse): void {
    if (this.listeners.size >= MAX_LISTENERS) {
      throw new HttpError(503, `the limit of ${MAX_LISTENERS} event streams is reached`);
    }
    this.listeners.add(response);
    const keepalive = setInterval(() => send(response, ':\n\n'), KEEPALIVE_MS);
    response.on('close', () => {
      clearInterval(keepalive);
      this.listeners.delete(response);
    });
    send(response, ':\n\n');
  }

  publish(event: object): void {
    for (const response of this.listeners) send(response, `data: ${JSON.stringify(event)}\n\n`);
  }
}

function send(response: ServerResponse, text: string): void {
  if (response.writableLength > MAX_BACKLOG_BYTES) response.destroy();
  else response.write(text);
}

const SLICE_MS = 2;
const STALL_MS = 60_000;

const drained = (response: ServerResponse): Promise<void> =>
  new Promise((resolve) => {
    const done = (): void => {
      response.off('drain', done).off('close', done);
      resolve();
    };
    response.on('drain', done).on('close', done);
  });

/** Sends `{...head, rows}` a little at a time, so that no table makes a Hello or BFD late. */
export async function sendRows(
  response: ServerResponse,
  head: object,
  rows: AsyncIterable<object>,
): Promise<void> {
  response.setTimeout(STALL_MS);
  let text = JSON.stringify({ ...head, rows: [] }).slice(0, -2);
  let separator = '';
  let deadline = performance.now() + SLICE_MS;
  for await (const row of rows) {
    text += separator + JSON.stringify(row);
    separator = ',';
    if (performance.now() < deadline) continue;
    if (response.destroyed) return;
    if (!response.write(text)) await drained(response);
    await setImmediate();
    [text, deadline] = ['', performance.now() + SLICE_MS];
  }
  response.end(`${text}]}\n`);
}
