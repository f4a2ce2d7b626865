import { type Address, familyOf } from '../../core/address';
import { contains } from '../../core/prefix';
import type { Fields, Value } from '../../wire/describe/fields';
import type { Selection } from '../view';

/** Where a message that concerns several groups lists them. */
const LISTS = ['groups', 'records', 'tlvs'];

const listAt = (value: Value): readonly Value[] => (Array.isArray(value) ? value : []);

function namesGroup({ group, maskLength }: Fields, wanted: Address): boolean {
  if (typeof group !== 'string' || familyOf(group) !== familyOf(wanted)) return false;
  if (typeof maskLength !== 'number') return group === wanted;
  return contains({ address: group, length: maskLength }, wanted);
}

/** The sources that one part of a message names, and whether it also bears on all the others. */
function sourcesOf(part: Fields): { named: Value[]; any: boolean } {
  const entries = [...listAt(part.joins), ...listAt(part.prunes)] as Fields[];
  const named = [
    part.multicastSource,
    ...listAt(part.sources),
    ...entries.map(({ address, wildcard }) => (wildcard ? undefined : address)),
  ].filter((source) => source !== undefined && source !== '0.0.0.0' && source !== '::');
  const changesMode = /^(to-|is-exclude)/.test(String(part.type));
  return { named, any: named.length === 0 || changesMode || entries.some((each) => each.wildcard) };
}

/** With a group given too, what concerns the whole group concerns the source. */
function concerns(part: Fields, { group, source }: Selection): boolean {
  if (group !== undefined && !namesGroup(part, group)) return false;
  if (source === undefined) return true;
  const { named, any } = sourcesOf(part);
  return named.includes(source) || (any && group !== undefined);
}

/** A message less the groups that are not selected. Undefined if nothing of it is. */
export function narrowed(fields: Fields, selection: Selection): Fields | undefined {
  if (selection.group === undefined && selection.source === undefined) return fields;
  const key = LISTS.find((name) => Array.isArray(fields[name]));
  if (!key) return concerns(fields, selection) ? fields : undefined;
  const kept = (fields[key] as Fields[]).filter((part) => concerns(part, selection));
  return kept.length > 0 ? { ...fields, [key]: kept } : undefined;
}

export function selectsFlow(
  { group, source }: Selection,
  flow: { readonly group?: string | undefined; readonly source?: string | undefined },
): boolean {
  if (group !== undefined && flow.group !== group) return false;
  return source === undefined || flow.source === source || (!flow.source && group !== undefined);
}
