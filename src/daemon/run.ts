import { type StartOptions, startRouter } from './start';

export interface RunOptions extends Pick<StartOptions, 'logLevel' | 'logFormat'> {
  readonly config: string;
}

/** Runs a router until SIGTERM, SIGINT or `p4pim stop`. A second signal ends the process at once. */
export async function runRouter({ config, logLevel, logFormat }: RunOptions): Promise<void> {
  const stopSignal = new Promise<string>((resolve) => {
    const stop = (signal: string): void => {
      process.off('SIGTERM', stop).off('SIGINT', stop);
      resolve(signal);
    };
    process.on('SIGTERM', stop).on('SIGINT', stop);
  });
  // A refused reload has been logged.
  process.on('SIGHUP', () => void starting.then((router) => router.reload()).catch(() => {}));
  const starting = startRouter(config, { logLevel, logFormat });
  const router = await starting;
  await Promise.race([router.ended, stopSignal.then((signal) => router.stop(signal))]);
}
