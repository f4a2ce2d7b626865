import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { availableParallelism, cpus, loadavg, release, totalmem, type } from 'node:os';
import { findBmv2 } from '../../src/switches/bmv2';
import { FRR_DAEMONS } from '../../test/support/rig/frr';

const succeeds = (program: string, ...args: string[]): boolean =>
  spawnSync(program, args).status === 0;

const PROBES = {
  root: () => succeeds('unshare', '--net', 'true'),
  bmv2: () => Boolean(findBmv2()),
  frr: () => existsSync(`${FRR_DAEMONS}/pimd`),
  'user-mode-linux': () => succeeds('sh', '-c', 'command -v linux.uml'),
};

export type Need = keyof typeof PROBES;

export const has = (need: Need): boolean => PROBES[need]();

function versionOf(program: string): string {
  const { stdout } = spawnSync(program, ['--version'], { encoding: 'utf8' });
  return /\d[\w.-]*/.exec(stdout ?? '')?.[0] ?? 'of unknown version';
}

export const describeMachine = (): Record<string, string> => ({
  processor: `${availableParallelism()} x ${cpus()[0]?.model}`,
  memory: `${Math.round(totalmem() / 2 ** 30)} GiB`,
  system: `${type()} ${release()}`,
  node: `Node ${process.versions.node}`,
  frr: has('frr') ? `FRR ${versionOf(`${FRR_DAEMONS}/pimd`)}` : 'no FRR',
  bmv2: has('bmv2') ? `BMv2 ${versionOf(findBmv2()!)}` : 'no BMv2',
  load: `load ${loadavg()[0]!.toFixed(1)}`,
});

const MS_PER_TICK = 10;

/** The CPU time of a process and all below it, in steps of 10 ms. NaN where there is no /proc. */
export function cpuOfTree(root: number): number {
  if (!existsSync('/proc/self/stat')) return NaN;
  const all = readdirSync('/proc').flatMap((pid) => {
    try {
      const stat = readFileSync(`/proc/${Number(pid)}/stat`, 'utf8');
      const fields = stat
        .slice(stat.lastIndexOf(') ') + 2)
        .split(' ')
        .map(Number);
      return { pid: Number(pid), parent: fields[1], ticks: fields[11]! + fields[12]! };
    } catch {
      return []; // Not a process, or one that has ended.
    }
  });
  const below = (pid: number): number =>
    all.reduce(
      (sum, each) =>
        sum + (each.pid === pid ? each.ticks : each.parent === pid ? below(each.pid) : 0),
      0,
    );
  return below(root) * MS_PER_TICK;
}

/** Gives a controller the first core, and leaves the others to the processes that carry packets. */
export function separateCores(controller: number, carriers: readonly number[]): void {
  const allowed = /Cpus_allowed:\s*(\S+)/.exec(readFileSync('/proc/self/status', 'utf8'))![1]!;
  const all = BigInt(`0x${allowed.replaceAll(',', '')}`);
  const first = all & -all;
  if (first === all) return;
  const confine = (pid: number, cores: bigint): unknown =>
    execFileSync('taskset', ['--all-tasks', '--pid', cores.toString(16), String(pid)]);
  confine(controller, first);
  for (const pid of carriers) confine(pid, all - first);
}
