import { isDeepStrictEqual } from 'node:util';
import type { RouterConfig } from '../config/router';
import { InputError } from '../core/errors';

/** What is read only at start-up, by its key in the file. */
const FIXED: Record<string, (config: RouterConfig) => unknown> = {
  name: (config) => config.name,
  'switch.target': (config) => config.switch.target,
  'switch.address': (config) => config.switch.address,
  'switch.device-id': (config) => config.switch.deviceId,
  'switch.cpu-port': (config) => config.switch.cpuPort,
  'switch.pipeline': (config) => config.switch.pipeline,
  'switch.tls': (config) => config.switch.tls,
  'switch.role': (config) => config.switch.role,
  extensions: (config) => config.extensions ?? [],
  api: (config) => config.api,
  'api-token-file': (config) => config.apiTokenFile,
  'state-file': (config) => config.stateFile,
  'route-feeds': (config) => config.routeFeeds,
};

export const withProgramOf = (other: RouterConfig, config: RouterConfig): RouterConfig => ({
  ...config,
  switch: { ...config.switch, pipeline: other.switch.pipeline },
});

/** Names each changed setting that a running router cannot change, if there is one. */
export function liveChangeRefusal(running: RouterConfig, next: RouterConfig): string | undefined {
  const refused = Object.entries(FIXED)
    .filter(([, read]) => !isDeepStrictEqual(read(running), read(next)))
    .map(([key]) => key);
  if (refused.length === 0) return undefined;
  const or = refused.join() === 'switch.pipeline' ? ', or use "p4pim reload --pipeline"' : '';
  return `${refused.join(', ')} cannot change while the router runs: restart it${or}`;
}

export function checkLiveChange(running: RouterConfig, next: RouterConfig): void {
  const refusal = liveChangeRefusal(running, next);
  if (refusal) throw new InputError(refusal);
}
