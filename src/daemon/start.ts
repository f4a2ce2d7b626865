import { dirname, resolve } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { serveApi } from '../api';
import type { MaintenanceBackend, StopRequest } from '../api/maintenance';
import type { RouterConfig } from '../config/router';
import { type Logger, type ProtocolEvent, errorMessage } from '../core/environment';
import { OperationError } from '../core/errors';
import { SourceFile } from '../system/files';
import { type LogFormat, type LogLevel, createLogger } from '../system/logger';
import { routerPageRoutes } from '../web/router-routes';
import type { Drained } from '../router/drained';
import { type Loaded, ProcessPlatform } from '../router/process-platform';
import type { Role } from '../router/router';
import type { DrainRequest } from '../show/drain/drain';
import type { DrainReport } from '../show/drain/report';
import { Daemon } from './daemon';
import { type LoadedConfig, loadRouterFile } from './load';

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
  readonly drained: Drained;
  /** Takes the router or one interface out of service, and waits for its traffic to go. */
  drain(request?: DrainRequest): Promise<DrainReport>;
  /** Resolves with what is still drained. */
  undrain(interfaceName?: string): Promise<Drained>;
  /** Stops as the file's `on-stop` says, and releases everything. `cause` is for the log. */
  stop(cause?: string): Promise<void>;
  stop(request: StopRequest): Promise<void>;
  /** Resolves once it has stopped, whether by `stop` or through its API. */
  readonly ended: Promise<void>;
}

/** Starts the router of a router file. Resolves once its devices and its API are open. */
export async function startRouter(
  file: string,
  options: StartOptions = {},
): Promise<RunningRouter> {
  const { logLevel, logFormat } = options;
  const loggerFor = ({ log }: RouterConfig): Logger =>
    createLogger({ level: logLevel ?? log.level, format: logFormat ?? log.format });
  const load = (): Loaded & { readonly parsed: LoadedConfig } => {
    const source = SourceFile.read(file);
    return { parsed: loadRouterFile(file, source), written: source.value };
  };
  const first = load();
  const config = first.parsed;
  const log = options.log ?? loggerFor(config);
  const daemon = new Daemon(config, log);
  const { router } = daemon;
  const unread = (port: number): number => daemon.devices.unread(port);
  const platform = new ProcessPlatform(router, resolve(file), first, load, unread);
  router.platform = platform;
  let api: Awaited<ReturnType<typeof serveApi>>;
  let stopped: ReturnType<Daemon['stop']> | undefined;
  let end: (released: Promise<void>) => void;
  const ended = new Promise<void>((resolve) => (end = resolve));

  const reread = async <T>(apply: (next: RouterConfig) => T | Promise<T>): Promise<T> => {
    if (stopped) throw new OperationError('the router is stopping');
    try {
      const result = await platform.reload(apply);
      if (!options.log) Object.assign(log, loggerFor(router.config));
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
  const maintenance: MaintenanceBackend = {
    drain: (request) => daemon.maintenance.drain(request),
    undrain: (name) => daemon.maintenance.undrain(name),
    halt({ cause, onStop }) {
      if (stopped) return stopped;
      log.info(cause ? `stopping on ${cause}` : 'stopping');
      stopped = daemon.stop(onStop);
      // The API has a turn in which to answer.
      end(stopped.then(() => setImmediate()).finally(release));
      return stopped;
    },
  };
  const hurry = (work: () => unknown): unknown => daemon.watchdog.hurry(work);

  try {
    await daemon.open();
    const routes = routerPageRoutes(router);
    api = await serveApi({
      router,
      log,
      maintenance,
      hurry,
      reload,
      reloadPipeline,
      routes,
      directory: dirname(file),
    });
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
    get drained() {
      return router.drained;
    },
    drain: (request = {}) => maintenance.drain(request),
    undrain: maintenance.undrain,
    stop(how?: string | StopRequest): Promise<void> {
      void maintenance.halt(typeof how === 'object' ? how : { cause: how });
      return ended;
    },
    ended,
  };
}
