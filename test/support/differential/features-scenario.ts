import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { checksum, Dice, pack, times } from './dice';
import { DELETE, Entities, INSERT, MODIFY, type Values } from './entities';
import { connect, wrongEntities, wrongEntries } from './mistakes';
import { CPU_PORT, loadPipeline, Scenario } from './scenario';

const SOURCES = join(__dirname, '../../switches/builtin/features');
const JSON_FILE = join(SOURCES, 'generated/features.json');
const P4INFO_FILE = join(SOURCES, 'generated/features.p4info.txtpb');
const NUMBER_WIDTHS = [128, 128, 64, 64, 32, 32, 16, 16, 64, 32, 9, 48, 7];

export const Kind = {
  arithmetic: 1,
  externs: 2,
  tables: 3,
  paths: 4,
  stack: 5,
  varbit: 6,
  select: 7,
};

export const featuresPipeline = () => loadPipeline(JSON_FILE, P4INFO_FILE);

function sourcesHash(): string {
  const hash = createHash('sha256');
  for (const name of readdirSync(SOURCES).sort()) {
    if (name.endsWith('.p4')) hash.update(readFileSync(join(SOURCES, name)));
  }
  return hash.digest('hex').slice(0, 16);
}

export const featuresAreCompiled = () =>
  JSON.parse(readFileSync(JSON_FILE, 'utf8')).program === sourcesHash();

export function compileFeatures() {
  const args = ['features.p4', '-o', JSON_FILE, '--p4runtime-files', P4INFO_FILE];
  execFileSync('p4c-bm2-ss', args, { cwd: SOURCES });
  const text = readFileSync(JSON_FILE, 'utf8');
  const json = JSON.parse(text, (key, value) => (key === 'source_info' ? undefined : value));
  writeFileSync(JSON_FILE, `${JSON.stringify({ ...json, program: sourcesHash() })}\n`);
}

function valuesFor(dice: Dice): Values {
  const pools = new Map<number, bigint[]>();
  return (name, width) => {
    if (name === 'valid') return 1;
    if (name === 'port' && width === 9) return dice.pick([2, 3, 4, CPU_PORT]);
    if (width <= 4) return dice.below(Math.min(6, 2 ** width));
    if (!pools.has(width)) pools.set(width, [0n, 1n, 2n, ...times(5, () => dice.edgy(width))]);
    const value = dice.pick(pools.get(width)!);
    return name === 'low_port' ? value & 0xffn : value;
  };
}

function frame(dice: Dice, values: Values): Buffer {
  const kind = dice.pick([...Object.values(Kind), Kind.arithmetic, Kind.tables, Kind.paths, 8]);
  let body = dice.bytes(4 + dice.below(24));
  if (kind === Kind.arithmetic || kind === Kind.externs) {
    const numbers = NUMBER_WIDTHS.map((width): [bigint, number] => [dice.edgy(width), width]);
    if (dice.chance(0.1)) numbers[1] = numbers[0]!;
    body = Buffer.concat([pack(...numbers, [dice.below(dice.pick([33, 130, 256])), 8]), body]);
  } else if (kind === Kind.tables) {
    const keys = pack(...[4, 12, 16, 128, 48].map((w): [any, number] => [values('', w, ''), w]));
    const sum = checksum(keys.subarray(0, 4)) ^ dice.below(2);
    body = Buffer.concat([keys, pack([sum, 16]), body]);
  } else if (kind === Kind.stack && dice.chance(0.2)) body.fill(0x81, 0, 4);
  if (dice.chance(0.03)) body = body.subarray(0, 4 + dice.below(body.length));
  const n = kind === Kind.select && dice.chance(0.4) ? dice.pick([255, 1, 2, 30]) : dice.below(256);
  return Buffer.concat([pack([kind, 16], [dice.below(256), 8], [n, 8]), body]);
}

function churnProfiles(scenario: Scenario, entities: Entities, dice: Dice) {
  for (const { preamble, tableIds } of entities.p4info.actionProfiles) {
    const actionProfileId = preamble!.id;
    const table = entities.p4info.tables.find((each) => each.preamble!.id === tableIds[0])!;
    const members = times(8, () => {
      const member = {
        actionProfileId,
        memberId: 1 + dice.below(4),
        action: entities.action(table),
      };
      return { type: dice.pick([INSERT, INSERT, MODIFY]), entity: { actionProfileMember: member } };
    });
    const spare = { actionProfileId, memberId: 9, action: entities.action(table) };
    for (const type of [DELETE, INSERT, DELETE]) {
      members.push({ type, entity: { actionProfileMember: spare } });
    }
    scenario.write('members', members);
    scenario.read('members', { actionProfileMember: { actionProfileId } });
  }
}

/** The selector's members go in by id, as BMv2 orders a group by the age of its members. */
function fillSelector(scenario: Scenario, entities: Entities) {
  const { preamble, tableIds } = entities.p4info.actionProfiles.find((each) => each.withSelector)!;
  const table = entities.p4info.tables.find((each) => each.preamble!.id === tableIds[0])!;
  const actionProfileId = preamble!.id;
  const members = times(4, (index) => ({
    actionProfileMember: { actionProfileId, memberId: index + 1, action: entities.action(table) },
  }));
  const groups = [[1, 2, 3], [4], [4, 2], [1, 2, 3, 4]].map((ids, index) => ({
    actionProfileGroup: {
      actionProfileId,
      groupId: index + 1,
      members: ids.map((memberId) => ({ memberId, weight: 1 })),
    },
  }));
  scenario.write(
    'selector',
    [...members, ...groups, groups[0]!].map((entity) => ({ type: INSERT, entity })),
  );
  scenario.read('selector groups', { actionProfileGroup: { actionProfileId } });
}

function churnDirect(scenario: Scenario, entities: Entities) {
  const updates = times(30, (index) => {
    const { tableId, match, priority } = entities.someEntry();
    const tableEntry = { tableId, match, priority };
    const entity =
      index % 3 === 0
        ? { directCounterEntry: { tableEntry, data: { packetCount: 1000, byteCount: 5 } } }
        : { directMeterEntry: { tableEntry, config: entities.meterConfig() } };
    return { type: MODIFY, entity };
  });
  scenario.write('direct resources', updates);
  for (const { preamble } of entities.p4info.tables) {
    const tableEntry = { tableId: preamble!.id };
    scenario.read(`counters of ${preamble!.alias}`, { directCounterEntry: { tableEntry } });
    scenario.read(`meters of ${preamble!.alias}`, { directMeterEntry: { tableEntry } });
  }
}

/** A program with the constructs that the router's pipeline does not use. */
export function featuresScenario(): Scenario {
  const scenario = new Scenario('features', featuresPipeline(), 3);
  const dice = new Dice(2);
  const values = valuesFor(dice);
  const entities = new Entities(scenario, dice, values, [0, 1, 65535]);
  connect(scenario);
  entities.addSession(1);
  entities.addSession(2, [{ egressPort: 4, instance: 7 }]);
  entities.addSession(3, [{ egressPort: 2 }, { egressPort: 3, instance: 9 }]);
  fillSelector(scenario, entities);
  for (let round = 0; round < 4; round++) {
    churnProfiles(scenario, entities, dice);
    for (const table of entities.p4info.tables) entities.churn(table, 8);
    entities.churnGroups(6);
    entities.churnMeters(3);
    churnDirect(scenario, entities);
    times(400, () => scenario.frame(dice.below(512 - 2), frame(dice, values)));
    entities.readAll();
    if (round === 2) wrongEntries(scenario, entities, dice);
  }
  wrongEntities(scenario, entities);
  return scenario;
}
