import { join } from 'node:path';
import type { Table } from '../../../src/p4runtime/generated/p4info';
import { checksum, Dice, pack, times } from './dice';
import { Entities, INSERT, MODIFY, type Values } from './entities';
import { connect, rivalControllers, wrongEntities, wrongEntries } from './mistakes';
import { CPU_PORT, loadPipeline, Scenario } from './scenario';

const COMPILED = join(__dirname, '../../../p4/compiled');
const ROUNDS = 6;
const FRAMES_PER_ROUND = 400;

/** Of an address, which stands for its family. */
type Width = 32 | 128;

const OUR_MAC = 0x020000000001n;
const INTERFACES = [1, 2, 3, 4];
const TUNNELS = [4096, 4097, 4098];
const REGISTER_INTERFACE = 4095;

const v6 = (top: number, low: number) => (BigInt(top) << 96n) | BigInt(low);
const ADDRESSES = {
  32: {
    host: [0xc6120101, 0xc6120102, 0xc6120203, 0xc6130001, 0xc0000209].map(BigInt),
    local: [0xc6120001n],
    rp: [0xc6120002n],
    group: times(8, (index) => BigInt(0xe8010100 + index * 0x80)),
    odd: [0xe000000dn, 0xe0000001n, 0xffffffffn, 0x7f000001n, 0n],
  },
  128: {
    host: [1, 2, 0x100, 0x7fffffff, 0xffffffff].map((low) => v6(0x20010db8, low)),
    local: [v6(0x20010db8, 0xa)],
    rp: [v6(0x20010db8, 0xb)],
    group: times(8, (index) => v6(0xff3e0000, 0x80000000 + index * 0x80)),
    odd: [v6(0xff020000, 0xd), v6(0xfe800000, 1), v6(0xff020000, 0x16), 0n],
  },
};

/** Chooses by name. What a new table or action needs in order to be hit goes here. */
const valuesFor =
  (dice: Dice): Values =>
  (name, width, owner) => {
    const byName: Record<string, (number | bigint)[]> = {
      port: [1, 2, 3, 4],
      vlan: [0, 0, 0, 10],
      iif: owner.includes('input') ? INTERFACES : [...INTERFACES, REGISTER_INTERFACE],
      oif: INTERFACES,
      upstream: [0, ...INTERFACES],
      muted: [0, ...INTERFACES],
      watch: [0, ...INTERFACES],
      mac: owner.includes('interface_macs') ? [OUR_MAC] : [0x0200000000aan, 0xfedcba987654n],
      mtu: [1500, 1500, 100],
      group_id: [0, 1, 2, 3, 4, 5],
      slot: times(40, (index) => index),
      tunnel: TUNNELS,
      a: [1, 2],
      b: [3, 4],
      id: [1, 2, 3, 4, 5, 6],
      neighbor_id: [1, 2, 3, 7],
      route_id: [4, 5, 6, 7],
      // Times that have always passed, or never will, so that no answer depends on the clock.
      after: [0, 2 ** 32 - 1],
      tick: [0, 0, 2 ** 32 - 1],
      window: [0, 64],
      window_mask: [0, 1, 1],
      epoch: [1],
    };
    if (byName[name]) return dice.pick(byName[name]);
    if (width !== 32 && width !== 128) return dice.edgy(width);
    const pools = ADDRESSES[width];
    if (owner.includes('local_addresses')) return dice.pick(pools.local);
    if (owner.includes('rp_addresses')) return dice.pick(pools.rp);
    // Some groups are left for the ranges.
    if (/source_groups|mofrr/.test(owner) && name === 'group')
      return dice.pick(pools.group.slice(3));
    return dice.pick(name === 'group' ? pools.group : pools.host);
  };

function ipPacket(dice: Dice, width: Width, to?: bigint[]): Buffer {
  const { host, local, rp, group, odd } = ADDRESSES[width];
  const pool = to ?? dice.pick([group, group, group, group, host, host, local, rp, odd]);
  const [source, destination] = [dice.pick(dice.chance(0.95) ? host : odd), dice.pick(pool)];
  let protocol = dice.pick([17, 17, 17, 17, 17, 103, 2, 58, 0, 44, 6]);
  let body = dice.bytes(8 + dice.below(90));
  if (pool === rp && dice.chance(0.9)) {
    protocol = 103;
    const register = pack([0x2100, 16], [0, 16], [dice.chance(0.1) ? 2 ** 30 : 0, 32]);
    const pseudoHeader = pack([source, 128], [destination, 128], [8, 32], [protocol, 32]);
    const summed = width === 128 ? Buffer.concat([pseudoHeader, register]) : register;
    register.writeUInt16BE(checksum(summed) ^ Number(dice.chance(0.05)), 2);
    body = Buffer.concat([register, ipPacket(dice, width, group)]);
  } else if (protocol === 17 && dice.chance(0.2)) body.writeUInt16BE(3784, 2);
  else if (protocol === 17 && dice.chance(0.6)) {
    // RTP, with so few sequence numbers that copies meet.
    const udp = pack([5004, 16], [5004, 16], [0, 32]);
    body = Buffer.concat([udp, pack([0x8021, 16], [dice.below(2), 16], [7, 64]), body]);
  } else body[0] = dice.pick([0x20, 0x23, 58, 130, 135, 143, 128]);
  const ttl = dice.pick([64, 64, 64, 64, 255, 255, 2, 1, 0]);
  const version = (width === 32 ? 4 : 6) ^ Number(dice.chance(0.02));
  if (width === 128) {
    const header = pack(
      [version, 4],
      [dice.edgy(28), 28],
      [body.length, 16],
      [protocol, 8],
      [ttl, 8],
    );
    return Buffer.concat([header, pack([source, 128], [destination, 128]), body]);
  }
  const options = Buffer.from(dice.chance(0.1) ? [0x94, 4, 0, 0] : []);
  const header = Buffer.concat([
    pack([version, 4], [5 + options.length / 4, 4], [dice.below(256), 8]),
    pack([20 + options.length + body.length, 16], [dice.edgy(16), 16]),
    pack([dice.pick([0, 0, 0, 0x4000, 0x4000, 0x2000]), 16], [ttl, 8], [protocol, 8], [0, 16]),
    pack([source, 32], [destination, 32]),
    options,
  ]);
  header.writeUInt16BE(checksum(header) ^ Number(dice.chance(0.02)), 10);
  return Buffer.concat([header, body]);
}

function ethernetFrame(dice: Dice, width: Width): Buffer {
  const mac = dice.chance(0.7) ? OUR_MAC : dice.pick([0x01005e010101n, 0x333300000001n, 0x02abn]);
  const vlan = dice.chance(0.2)
    ? pack([0x8100, 16], [dice.pick([10, 0xe00a, 11]), 16])
    : Buffer.of();
  const type = dice.chance(0.05) ? dice.pick([0x0806, 0x88cc]) : width === 32 ? 0x0800 : 0x86dd;
  const header = Buffer.concat([pack([mac, 48], [0x020000000099n, 48]), vlan, pack([type, 16])]);
  const frame = Buffer.concat([header, ipPacket(dice, width)]);
  return dice.chance(0.04) ? frame.subarray(0, 14 + dice.below(frame.length - 14)) : frame;
}

function traffic(scenario: Scenario, dice: Dice, width: Width) {
  const frame = ethernetFrame(dice, width);
  if (dice.chance(0.01)) scenario.frame(1, Buffer.concat([pack([0xfffe, 16], [1, 32]), frame]));
  else if (dice.chance(0.93)) scenario.frame(1 + dice.below(dice.chance(0.97) ? 4 : 6), frame);
  else {
    const values = [
      0xfffe,
      dice.pick([0, 1, 2, REGISTER_INTERFACE]),
      0,
      dice.pick([1, 2, 511, 512]),
    ];
    const metadata = values.map((value, index) => ({
      metadataId: index + 1,
      value: pack([value, 16]),
    }));
    if (dice.chance(0.2)) metadata[2]!.metadataId = 9;
    else if (dice.chance(0.25)) metadata.splice(2, 1);
    scenario.packetOut({ metadata, payload: frame });
  }
}

/** A tunnel of the wrong family would read an invalid header, whose contents P4 leaves undefined. */
function setTunnels(scenario: Scenario, entities: Entities, table: Table, width: Width) {
  const name = width === 32 ? 'register_v4' : 'register_v6';
  const { id } = entities.p4info.actions.find(
    ({ preamble }) => preamble!.alias === name,
  )!.preamble!;
  const updates = TUNNELS.flatMap((tunnel) => {
    const tableEntry = entities.entry({
      ...table,
      actionRefs: [{ id, annotations: [], scope: 0 }],
    });
    tableEntry.match[0]!.exact!.value = pack([tunnel, 16]);
    return [INSERT, MODIFY].map((type) => ({ type, entity: { tableEntry } }));
  });
  scenario.write('tunnels', updates);
}

/** Random traffic seldom gets as far as RP-Prune, so each of its actions has a group aimed at it. */
function aimAtRpPrune(scenario: Scenario, dice: Dice, width: Width) {
  const { tables, actions } = scenario.pipeline.p4info;
  const family = width === 32 ? 4 : 6;
  const fixed: Record<string, number> = { iif: 1, bidir: 1, group_id: 1 };
  const insert = (name: string, action: string, group: bigint) => {
    const table = tables.find(({ preamble }) => preamble!.alias === `${name}_v${family}`)!;
    const { preamble, params } = actions.find(({ preamble }) => preamble!.alias === action)!;
    const value = pack([group, width]);
    const match = name.endsWith('ranges')
      ? { lpm: { value, prefixLen: width } }
      : { exact: { value } };
    const given = params.map(({ id, name }) => ({
      paramId: id,
      value: pack([fixed[name] ?? 0, 8]),
    }));
    const tableEntry = {
      tableId: table.preamble!.id,
      match: [{ fieldId: 1, ...match }],
      action: { action: { actionId: preamble!.id, params: given } },
    };
    scenario.write(name, [{ type: INSERT, entity: { tableEntry } }]);
  };
  let group = width === 32 ? 0xef000000n : v6(0xff0e0000, 0);
  for (const table of ['rp_prune_groups', 'rp_prune_ranges']) {
    for (const action of ['rp_prune_resolve', 'rp_prune_pass']) {
      insert('group_ranges', 'set_flow', ++group);
      insert(table, action, group);
      const type = pack([0, 96], [width === 32 ? 0x0800 : 0x86dd, 16]);
      const metadata = [0xfffe, 1].map((value, i) => ({
        metadataId: i + 1,
        value: pack([value, 16]),
      }));
      times(6, () => {
        const payload = Buffer.concat([type, ipPacket(dice, width, [group])]);
        scenario.packetOut({ metadata, payload });
      });
    }
  }
}

export const routerPipeline = () =>
  loadPipeline(join(COMPILED, 'bmv2.json'), join(COMPILED, 'p4info.json'));

/** The router's own pipeline, with entries made up from its P4Info. */
export function routerScenario(): Scenario {
  const pipeline = routerPipeline();
  const scenario = new Scenario('router', pipeline, 1);
  const dice = new Dice(2);
  const instances = [...INTERFACES, ...INTERFACES, ...TUNNELS, 9];
  const entities = new Entities(scenario, dice, valuesFor(dice), instances);
  const { tables } = pipeline.p4info;
  const tableNamed = (name: string) => tables.find(({ preamble }) => preamble!.alias === name)!;
  const [cpuPorts, tunnels] = [tableNamed('cpu_ports'), tableNamed('register_tunnels')];
  connect(scenario);
  const tableEntry = entities.entry(cpuPorts);
  tableEntry.match[0]!.exact!.value = pack([CPU_PORT, 9]);
  scenario.write('the CPU port', [{ type: INSERT, entity: { tableEntry } }]);
  entities.addSession(1);
  for (let round = 0; round < ROUNDS; round++) {
    for (const table of tables) {
      if (table === cpuPorts || table === tunnels) continue;
      if (round === 0 && table.preamble!.alias.startsWith('routes')) continue;
      // The tables that every frame must pass are filled at once; the others slowly, to see misses.
      entities.churn(table, /put_|_macs/.test(table.preamble!.alias) ? 14 : 3);
      entities.favour(table, round);
    }
    entities.churnGroups(5);
    if (round >= ROUNDS - 2) entities.churnMeters(6);
    for (const width of [32, 128] as const) {
      setTunnels(scenario, entities, tunnels, width);
      times(FRAMES_PER_ROUND / 2, () => traffic(scenario, dice, width));
    }
    entities.readAll();
  }
  for (const width of [32, 128] as const) {
    setTunnels(scenario, entities, tunnels, width);
    aimAtRpPrune(scenario, dice, width);
  }
  wrongEntries(scenario, entities, dice);
  wrongEntities(scenario, entities);
  times(100, () => traffic(scenario, dice, 128));
  entities.readAll();
  rivalControllers(scenario);
  return scenario;
}
