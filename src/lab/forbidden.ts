import { type Address, addressToBigInt } from '../core/address';
import { P4RuntimeClient, type TableEntry } from '../p4runtime';
import type { Router } from '../router/router';
import type { Lab } from './lab';
import type { LabRouter } from './node';
import { DEVICE_ID } from './switches/switch';
import { LoopWatch } from './verify/check/loops';

// What a lab file's `forbid` can name.

export interface Finding {
  readonly router: string;
  readonly timeMs: number;
  readonly group?: Address;
  readonly message: string;
}

/** Tells of each looping packet and takes it away, as a storm would never let time move on. */
export function stopLoops(lab: Lab, found: (finding: Finding) => void): void {
  const watch = new LoopWatch();
  for (const name of lab.plan.topology.links.keys()) {
    lab.link(name).dropIf((frame) => {
      const { flow, from: router, timeMs } = frame;
      if (!flow || !watch.isLooping(frame, flow.group)) return false;
      const message = `a packet of (${flow.source}, ${flow.group}) loops through ${name}`;
      found({ router, timeMs, group: flow.group, message });
      return true;
    });
  }
}

/** The rows of these are there only for some flow, though they name none. */
const FOR_FLOWS = /(^|\.)(register_tunnels|mofrr_failed_\w+)$/;

async function leftInSwitch(
  lab: Lab,
  router: LabRouter,
  controller: Router,
  groups: readonly Address[],
): Promise<Pick<Finding, 'group' | 'message'>[]> {
  const client = new P4RuntimeClient({
    transport: router.switch!.connect(),
    deviceId: DEVICE_ID,
    clock: lab.clock,
    pipeline: { p4info: controller.pipeline.client.p4info, deviceConfig: new Uint8Array() },
  });
  const named = new Map(groups.map((group) => [addressToBigInt(group), group]));
  const groupOf = ({ match = {} }: TableEntry): Address | undefined =>
    Object.values(match)
      .map((value) => named.get(typeof value === 'number' ? BigInt(value) : (value as bigint)))
      .find(Boolean);
  try {
    const tables = client.p4info.tables.all.filter(
      ({ name, fields }) => FOR_FLOWS.test(name) || fields.all.some((f) => /group$/.test(f.name)),
    );
    const [replication, ...read] = await Promise.all([
      client.readMulticastGroups(),
      ...tables.map(({ name }) => client.readTable(name)),
    ]);
    const rows = read.flat();
    const used = new Set(rows.map(({ params }) => params?.group_id));
    return [
      ...rows
        .filter((row) => groupOf(row) ?? FOR_FLOWS.test(row.table))
        .map((row) => ({ group: groupOf(row), message: `its switch has a row of ${row.table}` })),
      ...replication
        .filter(({ multicastGroup }) => !used.has(multicastGroup))
        .map(() => ({ message: 'its switch has a multicast group that no row uses' })),
    ];
  } finally {
    client.close();
  }
}

/** The groups of the lab's events, less those that a router's settings join for good. */
export function passingGroups({ plan }: Lab, used: Iterable<Address>): Address[] {
  const joined = [...plan.routers.values()].flatMap(({ config }) =>
    Object.values(config.interfaces).flatMap(({ staticJoins }) => staticJoins),
  );
  return [...new Set(used)].filter((group) => !joined.some((join) => join.group === group));
}

/** What controllers and switches still hold for `groups`. Reading takes a moment of the lab's time. */
export async function findLeftovers(lab: Lab, groups: readonly Address[]): Promise<Finding[]> {
  const timeMs = lab.now;
  const reads = Promise.all(
    [...lab.plan.routers.keys()].map(async (name): Promise<Finding[]> => {
      const router = lab.router(name);
      const { controller } = router;
      if (!controller) return [];
      const held = groups
        .filter((group) => controller.pim.tib.groups.has(group))
        .map((group) => ({ group, message: 'its controller has state' }));
      return [...held, ...(await leftInSwitch(lab, router, controller, groups))].map(
        ({ group, message }) => {
          const text = `${message}${group ? ` for ${group}` : ''}`;
          return { router: name, timeMs, group, message: text };
        },
      );
    }),
  );
  let done = false;
  const end = (): boolean => (done = true);
  reads.then(end, end);
  while (!done) await lab.runFor(1);
  return (await reads).flat();
}
