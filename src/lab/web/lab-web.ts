import { appendFileSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { type HttpServer, serveHttp } from '../../api/server';
import type { Logger } from '../../core/environment';
import { InputError, OperationError } from '../../core/errors';
import { fileFailure } from '../../system/files';
import type { Lab } from '..';
import { labRoutes } from './routes';
import { Recorder } from './recorder';

const STEP_MS = 25;
/** Time lost beyond this is not made up, so that a busy machine slows the lab and no more. */
const MAX_DEBT_MS = 250;

/** Refuses, before the run, a name that is a slip or that cannot be written. */
function checkOutput(file: string): void {
  if (!/\.html?$/i.test(file))
    throw new InputError(`--html ${file}: expected a name ending in .html`);
  try {
    appendFileSync(file, '');
  } catch (error) {
    const missing = (error as NodeJS.ErrnoException).code === 'ENOENT';
    throw new InputError(
      `cannot write ${file}: ${missing ? 'no such folder' : fileFailure(error)}`,
    );
  }
}

/** Records a lab, for a live view, for a file, or for both. Make it before the lab starts. */
export class LabWeb {
  readonly recorder: Recorder;
  private server: HttpServer | undefined;
  private started = false;

  constructor(
    private readonly lab: Lab,
    private readonly file?: string,
  ) {
    if (file !== undefined) checkOutput(file);
    this.recorder = new Recorder(lab);
  }

  /** Listens on loopback, and gives the page's URL. Port 0 takes any free one. */
  async serve(port: number, log: Logger): Promise<string> {
    const routes = labRoutes(this.lab, this.recorder);
    this.server = await serveHttp({ endpoint: { host: '127.0.0.1', port }, routes, log });
    return `http://127.0.0.1:${this.server.endpoint.port}/`;
  }

  /** Call it once the lab has started. */
  start(): void {
    this.started = true;
    this.recorder.start();
  }

  /** Runs the lab until `untilMs` or `stop`, no faster than the wall clock. */
  async runPaced(untilMs: number, stop: AbortSignal): Promise<void> {
    const { lab } = this;
    let origin = performance.now() - lab.now;
    while (!stop.aborted && lab.now < untilMs) {
      await lab.runUntil(Math.min(untilMs, lab.now + STEP_MS));
      const ahead = origin + lab.now - performance.now();
      origin += Math.max(0, -ahead - MAX_DEBT_MS);
      await sleep(Math.max(0, ahead));
    }
  }

  /** Stops serving, and writes the file. */
  async close(): Promise<void> {
    await this.server?.close();
    if (this.file === undefined || !this.started) return;
    const html = this.recorder.toHtml();
    try {
      writeFileSync(this.file, html);
    } catch (error) {
      throw new OperationError(`cannot write ${this.file}: ${fileFailure(error)}`);
    }
  }
}
