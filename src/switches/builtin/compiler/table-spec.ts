import { limbsFor, toLimbs } from '../runtime/limbs';
import type { ActionSpec, Call, KeySpec, Match, TableSpec } from '../runtime/program';
import { integer, lookUp, ProgramError, unsupported } from './code';
import type { CallJson, MatchJson, TableJson } from './json';
import type { Layout } from './layout';
import { ones, parseHex } from './value';

const MATCH_KINDS = ['exact', 'lpm', 'ternary', 'range', 'optional'];
/** The JSON's best priority is its lowest; P4Runtime's is its highest. */
const TOP_PRIORITY = 2 ** 31 - 1;

function call(actions: ReadonlyMap<number, ActionSpec>, json: CallJson): Call {
  const action = lookUp(actions, json.action_id, 'action');
  const data = action.widths.flatMap((width, index) =>
    toLimbs(parseHex(json.action_data?.[index]), width),
  );
  return { action: action.index, data };
}

function constantMatch(keys: readonly KeySpec[], fields: MatchJson[], rank: number): Match {
  const match: Match = { key: [], mask: [], priority: 0 };
  keys.forEach(({ kind, width, offset }, index) => {
    const field = fields[index]!;
    let mask = field.mask === undefined ? ones(width) : parseHex(field.mask);
    if (kind === 'lpm') mask -= ones(width - integer(field.prefix_length, 0, width, 'a prefix'));
    if (kind === 'range') {
      mask = 0n;
      const [low, high] = [field.start, field.end].map((end) => toLimbs(parseHex(end), width));
      (match.ranges ??= []).push({ offset, low: low!, high: high! });
    }
    if (kind !== 'exact' && kind !== 'lpm') match.priority = TOP_PRIORITY - rank;
    match.key.push(...toLimbs(mask && parseHex(field.key) & mask, width));
    match.mask.push(...toLimbs(mask, width));
  });
  return match;
}

export function tableSpec(
  layout: Layout,
  actions: ReadonlyMap<number, ActionSpec>,
  table: TableJson,
  index: number,
): TableSpec {
  let offset = 0;
  const keys = table.key.map(({ match_type: kind, target }): KeySpec => {
    if (!MATCH_KINDS.includes(kind)) unsupported('the match kind', kind);
    const key = { kind, width: layout.field(target).width, offset };
    offset += limbsFor(key.width);
    return key;
  });
  if (keys.filter(({ kind }) => kind === 'lpm').length > 1) {
    throw new ProgramError(`table ${table.name} has more than one lpm key`);
  }
  return {
    name: table.name,
    index,
    keys,
    size: integer(table.max_size, 0, 2 ** 32, `the size of ${table.name}`),
    actions: table.action_ids.map((id) => lookUp(actions, id, 'action')),
    defaultCall: table.default_entry && call(actions, table.default_entry),
    entries: (table.entries ?? []).map((entry) => ({
      match: constantMatch(keys, entry.match_key, entry.priority ?? 0),
      call: call(actions, entry.action_entry),
    })),
  };
}
