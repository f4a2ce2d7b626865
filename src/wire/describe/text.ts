import { addressBits, familyOf } from '../../core/address';
import { kebabCase } from './fields';
import type { Fields, Value } from './fields';

const INDENT = '  ';
/** Flags that say nothing in their usual state, which for these is set. */
const USUALLY_SET = ['sparse', 'routerAlert'];
/** Keys whose value needs no label. */
const BARE = ['name', 'subtype', 'address'];

const isFields = (value: Value): value is Fields =>
  typeof value === 'object' && !Array.isArray(value);

const isNested = (value: Value): value is Fields | Fields[] =>
  isFields(value) || (Array.isArray(value) && value.some(isFields));

function word(key: string, value: Value): string | undefined {
  const label = kebabCase(key);
  if (typeof value === 'boolean') {
    if (USUALLY_SET.includes(key)) return value ? undefined : `no-${label}`;
    return value ? label : undefined;
  }
  const text = value === undefined ? '' : String(value);
  if (text === '') return undefined;
  return BARE.includes(key) ? text : `${label}=${text}`;
}

/** Writes a range as one prefix, and a single group as its address alone. */
function withPrefix({ maskLength, ...fields }: Fields): Fields {
  const group = String(fields.group);
  if (maskLength === undefined || maskLength === addressBits(familyOf(group))) return fields;
  return { ...fields, group: `${group}/${maskLength}` };
}

/** One line for the plain values, then an indented block for each nested one. */
export function formatFields(title: string, fields: Fields, indent = ''): string {
  const entries = Object.entries(withPrefix(fields));
  const words = entries.flatMap(([key, value]) =>
    isNested(value) ? [] : (word(key, value) ?? []),
  );
  const children = entries.flatMap(([key, value]) => {
    if (!isNested(value)) return [];
    const childTitle = key === 'groups' ? '' : kebabCase(key).replace(/s$/, '');
    return [value].flat().map((child) => formatFields(childTitle, child, indent + INDENT));
  });
  return [indent + [title, ...words].join(' ').trimStart(), ...children].join('\n');
}
