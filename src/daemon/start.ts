import { dirname } from 'node:path';
import { serveApi } from '../api';
import type { RouterConfig } from '../config/router';
import { type Logger, type ProtocolEvent, errorMessage } from '../core/environment';
import { OperationError } from '../core/errors';
import { type LogFormat, type LogLevel, createLogger } from '../system/logger';
import { routerPageRoutes } from '../web/router-routes';
import type { Role } from '../router/router';
import { Daemon } from './daemon';
import { loadRouterFile } from './load';

export interface StartOptions {
  /** These two override the file. */
  readonly logLevel?: LogLevel;
  readonly logFormat?: LogFormat;
  /** In place of the log on standard error. */
  readonly log?: Logger;
}

export interface RunningRouter {
  readonly role: Role;
  /** Where its HTTP API listens, if it has one. */
  readonly api: { readonly host: string; readonly port: number } | undefined;
  /** Returns the function that unsubscribes. */
  onEvent(listener: (event: ProtocolEvent) => void): () => void;
  /** Reads the file again. If that is wrong, this rejects and the old settings still run. */
  reload(): Promise<void>;
  /**
   * Like `reload`, but also makes the switch run the file's pipeline, or else the bundled one.
   * Resolves with whether it ran another, and so has been emptied and is being filled again.
   */
  reloadPipeline(): Promise<boolean>;
  /** Stops as the file's `on-stop` says, and releases everything. `cause` is for the log. */
  stop(cause?: string): Promise<void>;
}

/** Starts the router of a router file. Resolves once its devices and its API are open. */
export async function startRouter(
  file: string,
  options: StartOptions = {},
): Promise<RunningRouter> {
  const { logLevel, logFormat } = options;
  const loggerFor = ({ log }: RouterConfig): Logger =>
    createLogger({ level: logLevel ?? log.level, format: logFormat ?? log.format });
  const config = loadRouterFile(file);
  const log = options.log ?? loggerFor(config);
  const daemon = new Daemon(config, log);
  const { router } = daemon;
  let api: Awaited<ReturnType<typeof serveApi>>;
  let stopped: Promise<void> | undefined;

  const reread = async <T>(apply: (next: RouterConfig) => T | Promise<T>): Promise<T> => {
    if (stopped) throw new OperationError('the router is stopping');
    try {
      const next = loadRouterFile(file);
      const result = await apply(next);
      if (!options.log) Object.assign(log, loggerFor(next));
      return result;
    } catch (error) {
      log.error(`reload refused, and the old configuration still runs: ${errorMessage(error)}`);
      throw error;
    }
  };
  const reload = (): Promise<void> => reread((next) => daemon.reconfigure(next));
  const reloadPipeline = (): Promise<boolean> => reread((next) => daemon.loadPipeline(next));
  const release = async (): Promise<void> => {
    daemon.close();
    await api?.close();
  };

  try {
    await daemon.open();
    const routes = routerPageRoutes(router);
    api = await serveApi({ router, log, reload, reloadPipeline, routes, directory: dirname(file) });
    router.start();
  } catch (error) {
    await release();
    throw error;
  }
  log.info(`router ${config.name} has started`);
  return {
    get role() {
      return router.role;
    },
    api: api?.endpoint,
    onEvent: (listener) => router.onEvent(listener),
    reload,
    reloadPipeline,
    stop(cause): Promise<void> {
      if (!stopped) log.info(cause ? `stopping on ${cause}` : 'stopping');
      return (stopped ??= daemon.stop().finally(release));
    },
  };
}
