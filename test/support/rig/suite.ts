import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { describeIf } from '../describe-if';
import { FRR_DAEMONS } from './frr';
import { SEARCH_PATH } from './netns';
import { Network } from './network';
import type { Topology } from './plan';

const TIMEOUT_MS = 180_000;
const BASIC_TOOLS = ['ip', 'unshare', 'nsenter', 'setpriv', 'tcpdump'];
export const FRR_TOOLS = ['linux.uml', 'vtysh', `${FRR_DAEMONS}/pimd`];

const succeeds = (script: string): boolean =>
  spawnSync('sh', ['-c', script], { env: { PATH: SEARCH_PATH } }).status === 0;

function lacking(tools: readonly string[]): string {
  if (process.platform !== 'linux' || process.getuid?.() !== 0) return 'root on Linux';
  const missing = [...BASIC_TOOLS, ...tools].filter(
    (tool) => !existsSync(tool) && !succeeds(`command -v ${tool}`),
  );
  return missing.join(', ') || (succeeds('unshare --net true') ? '' : 'network namespaces');
}

/** A suite that needs root and `tools`, by name or path. Without them it says that it is skipped; in CI it fails. */
export function describeAsRoot(name: string, tools: readonly string[], body: () => void): void {
  const needs = lacking(tools);
  describeIf(!needs, needs, name, body);
}

export type Scenario = (name: string, body: (network: Network) => Promise<void>) => void;

/**
 * One network for all the tests of a `describe`. Gives the function that declares them: each ends
 * with a check that nothing crashed or logged an error, and a failure keeps the logs.
 */
export function useNetwork(
  topology: Topology,
  startRouters: (network: Network) => Promise<void>,
): Scenario {
  let network: Network;
  const reported = new Set<string>();

  function newTrouble(): string[] {
    const all = network.rig.services.flatMap(({ crashed, logFile, log }) => [
      ...(crashed ? [`${logFile} ended: ${log.slice(-1000)}`] : []),
      ...log.split('\n').filter((line) => line.includes('"level":"error"')),
    ]);
    return all.filter((line) => !reported.has(line) && reported.add(line));
  }

  async function guarded(body: () => Promise<void>): Promise<void> {
    const { rig } = network;
    const keep = rig.keep;
    // Set beforehand, because a test that Jest times out never gets to say so.
    rig.keep = true;
    try {
      await body();
      expect(newTrouble()).toEqual([]);
      rig.keep = keep;
    } catch (error) {
      process.stderr.write([`Logs and captures: ${rig.directory}`, ...newTrouble(), ''].join('\n'));
      throw error;
    }
  }

  beforeAll(() => {
    network = new Network(topology);
    return guarded(() => network.open().then(() => startRouters(network)));
  }, TIMEOUT_MS);
  afterEach(() => Promise.all(Object.values(network.hosts).map((host) => host.reset())));
  afterAll(() => network.rig.close());
  return (name, body) => test(name, () => guarded(() => body(network)), TIMEOUT_MS);
}
