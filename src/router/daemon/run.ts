import { dirname } from 'node:path';
import { serveApi } from '../../api';
import type { RouterConfig } from '../../config/router';
import { type Logger, errorMessage } from '../../core/environment';
import { type LogFormat, type LogLevel, createLogger } from '../../system/logger';
import { Daemon } from './daemon';
import { loadRouterFile } from './load';

export interface RunOptions {
  readonly config: string;
  /** These two override the file. */
  readonly logLevel?: LogLevel;
  readonly logFormat?: LogFormat;
}

/** Runs a router until SIGTERM or SIGINT. A second such signal ends the process at once. */
export async function runRouter({ config: file, logLevel, logFormat }: RunOptions): Promise<void> {
  const loggerFor = ({ log }: RouterConfig): Logger =>
    createLogger({ level: logLevel ?? log.level, format: logFormat ?? log.format });
  const config = loadRouterFile(file);
  const log = loggerFor(config);
  const daemon = new Daemon(config, log);
  let stopping = false;

  const reload = async (): Promise<void> => {
    if (stopping) return;
    try {
      const next = loadRouterFile(file);
      daemon.reconfigure(next);
      Object.assign(log, loggerFor(next));
    } catch (error) {
      log.error(`reload refused, and the old configuration still runs: ${errorMessage(error)}`);
      throw error;
    }
  };
  const stopSignal = new Promise<string>((resolve) => {
    const stop = (signal: string): void => {
      process.off('SIGTERM', stop).off('SIGINT', stop);
      resolve(signal);
    };
    process.on('SIGTERM', stop).on('SIGINT', stop);
  });
  process.on('SIGHUP', () => void reload().catch(() => {}));

  let api: Awaited<ReturnType<typeof serveApi>>;
  try {
    await daemon.open();
    api = await serveApi({ router: daemon.router, log, reload, directory: dirname(file) });
    daemon.router.start();
    log.info(`router ${config.name} has started`);
    log.info(`stopping on ${await stopSignal}`);
    stopping = true;
    await daemon.stop();
  } finally {
    daemon.close();
    await api?.close();
  }
}
