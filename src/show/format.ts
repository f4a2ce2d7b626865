import { addressToBigInt, familyOf, parseAddress } from '../core/address';
import type { Json } from '../extensions/api';
import { type Cell, type Paint, type Style, formatTable, plain } from './table';
import type { Column, Row } from './view';

const STYLES = new Map<Json, Style>([
  ...['up', 'primary', 'installed', 'running', 'joined'].map((w) => [w, 'green'] as const),
  ...['pending', 'held', 'standby', 'synchronizing', 'loser'].map((w) => [w, 'yellow'] as const),
  ...['down', 'shutdown', 'disconnected', 'waiting', 'failed'].map((w) => [w, 'red'] as const),
]);

export function formatDuration(ms: number): string {
  if (ms < 1000) return `${Number(ms.toFixed(1))}ms`;
  const seconds = Math.floor(ms / 1000);
  const two = (value: number): string => String(Math.floor(value)).padStart(2, '0');
  if (seconds < 60) return `${seconds}s`;
  if (seconds < 3600) return `${Math.floor(seconds / 60)}m${two(seconds % 60)}s`;
  if (seconds < 86_400) return `${Math.floor(seconds / 3600)}h${two((seconds / 60) % 60)}m`;
  return `${Math.floor(seconds / 86_400)}d${two((seconds / 3600) % 24)}h`;
}

/** A list is joined by commas. An object is its first value, with the others in brackets. */
function words(value: Json): string {
  if (typeof value !== 'object' || value === null) return String(value ?? '');
  if (Array.isArray(value)) return value.map(words).join(', ');
  const [first = '', ...rest] = Object.values(value).map(words).filter(Boolean);
  return rest.length > 0 ? `${first} (${rest.join(', ')})` : first;
}

function cell(key: string, value: Json): Cell {
  if (typeof value === 'number' && key.endsWith('Ms')) return formatDuration(value);
  if (typeof value === 'object') return words(value);
  const style = key === 'state' || key === 'switch' ? STYLES.get(value) : undefined;
  return style ? { text: value, style } : value;
}

/** Text that sorts addresses and the numbers in names by value. */
function sortKey(value: Json): string {
  const text = words(value);
  const [head = '', length = ''] = text.split('/');
  const address = parseAddress(head);
  if (address === undefined) return text.replace(/\d+/g, (digits) => digits.padStart(12, '0'));
  const number = addressToBigInt(address).toString(16).padStart(32, '0');
  return `${familyOf(address)}${number}${length.padStart(3, '0')}`;
}

/** By the first three columns, except that a group's sources stay together. */
export function sortRows(columns: readonly Column[], rows: readonly Row[]): Row[] {
  const keys = columns.slice(0, 3).map(({ key }) => key);
  if (keys.includes('group') && keys.includes('source')) {
    keys.push(...keys.splice(keys.indexOf('source'), 1));
  }
  return rows
    .map((row) => ({ row, key: keys.map((key) => sortKey(row[key])).join('\0') }))
    .sort((a, b) => (a.key < b.key ? -1 : Number(a.key > b.key)))
    .map(({ row }) => row);
}

export const formatRows = (
  columns: readonly Column[],
  rows: readonly Row[],
  paint: Paint = plain,
): string =>
  formatTable(
    columns.map(({ title }) => title),
    rows.map((row) => columns.map(({ key }) => cell(key, row[key]))),
    paint,
  );
