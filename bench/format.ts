import type { Spread, Summary, Verdict } from './summary';

const number = (value: number): string =>
  value.toLocaleString('en', Math.abs(value) < 100 ? { maximumSignificantDigits: 3 } : WHOLE);
const WHOLE = { maximumFractionDigits: 0 };

function row(label: string, { median, min, max }: Partial<Spread>, rest = ''): string {
  const spread = median === undefined ? '' : `${number(min!)} to ${number(max!)}`;
  const middle = median === undefined ? '-' : number(median);
  return `  ${label.padEnd(48)}${middle.padStart(10)}  ${spread.padEnd(22)}${rest}`.trimEnd();
}

function targetRow(target: Verdict): string {
  const { what, atLeast, atMost, everyRun, verdict } = target;
  const bound = atLeast === undefined ? `<= ${number(atMost!)}` : `>= ${number(atLeast)}`;
  return row(what, target, `${verdict}: ${bound}${everyRun ? ' in every run' : ''}`);
}

/** One case's part of the table: each figure's median and range, then the targets. */
export function formatSummary({ name, runs, figures, targets, missing, errors }: Summary): string {
  const title = `${name} (${runs.length} ${runs.length === 1 ? 'run' : 'runs'})`;
  return [
    `${title.padEnd(50)}${'median'.padStart(10)}  range`,
    ...Object.entries(figures).map(([path, spread]) => row(path, spread)),
    ...Object.entries(missing).map(
      ([variant, needs]) => `  ${variant}: missing ${needs.join(', ')}`,
    ),
    ...errors.map(({ variant, message }) => `  ${variant} FAILED: ${message}`),
    ...targets.map(targetRow),
    '',
  ].join('\n');
}
