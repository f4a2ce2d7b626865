import { printable } from '../system/printable';

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33 } as const;
export type Style = keyof typeof STYLES;
export type Paint = (style: Style, text: string) => string;

export const plain: Paint = (_, text) => text;
const colored: Paint = (style, text) => `\x1b[${STYLES[style]}m${text}\x1b[0m`;

/** Colour on a terminal, unless NO_COLOR is set, and nowhere else. */
export const paintFor = (stream: { readonly isTTY?: boolean }): Paint =>
  stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb' ? colored : plain;

type Value = string | number | boolean | null | undefined;
export type Cell = Value | { readonly text: Value; readonly style: Style };

function textOf(cell: Cell): string {
  const value = typeof cell === 'object' && cell ? cell.text : cell;
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  return printable(String(value ?? '')) || '-';
}

const isNumber = (cell: Cell): boolean =>
  typeof (typeof cell === 'object' && cell ? cell.text : cell) === 'number';

/** Aligned columns, with no final line break. Numbers go to the right; an empty cell is `-`. */
export function formatTable(
  titles: readonly string[],
  rows: readonly (readonly Cell[])[],
  paint: Paint = plain,
): string {
  const all = [titles.map((text): Cell => ({ text, style: 'bold' })), ...rows];
  const texts = all.map((row) => titles.map((_, i) => textOf(row[i])));
  const widths = titles.map((_, i) => texts.reduce((w, row) => Math.max(w, row[i]!.length), 0));
  const right = titles.map((_, i) => rows.some((row) => isNumber(row[i])));
  const line = (row: readonly string[], n: number): string =>
    row
      .map((text, i) => {
        const cell = all[n]![i];
        const shown = typeof cell === 'object' && cell ? paint(cell.style, text) : text;
        const gap = ' '.repeat(widths[i]! - text.length);
        return right[i] ? gap + shown : shown + gap;
      })
      .join('  ')
      .trimEnd();
  return texts.map(line).join('\n');
}
