import { getHeapCodeStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { SimulatedClock } from '../../src/core/simulated-clock';

export const MB = 2 ** 20;

/** The live heap and buffers, in bytes. Compiled code is left out: it grows as V8 optimises. */
export function liveBytes(): number {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  collect();
  collect();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  const code = getHeapCodeStatistics();
  return heapUsed + arrayBuffers - code.code_and_metadata_size - code.bytecode_and_metadata_size;
}

/** The items in every collection that `root` leads to, by the path of the collection. */
export function census(root: object): Record<string, number> {
  const counts: Record<string, number> = {};
  const seen = new Set<unknown>([root]);
  const pending: [object, string][] = [[root, '']];
  for (const [value, path] of pending) {
    if (ArrayBuffer.isView(value) || value instanceof SimulatedClock) continue;
    const isCollection = value instanceof Map || value instanceof Set || Array.isArray(value);
    const children = isCollection
      ? // A Fifo keeps a bounded number of spent slots, which hold nothing.
        [...value.values()].filter((item) => item !== undefined).map((item) => ['*', item] as const)
      : Object.entries(value);
    if (isCollection) counts[path] = (counts[path] ?? 0) + children.length;
    for (const [key, child] of children) {
      if (typeof child !== 'object' || child === null || seen.has(child)) continue;
      seen.add(child);
      pending.push([child, `${path}.${key}`]);
    }
  }
  return counts;
}
