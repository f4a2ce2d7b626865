import { printable } from '../../system/printable';
import { type Paint, plain } from '../table';
import type { Diagnosis, Step } from './diagnosis';

function stepLines({ ok, check, message, fix }: Step, paint: Paint): string[] {
  const mark = ok ? paint('green', 'ok  ') : paint('red', 'FAIL');
  const lines = [`  ${mark}  ${printable(check).padEnd(9)}  ${printable(message)}`];
  return fix ? [...lines, `        ${paint('bold', 'fix')}        ${printable(fix)}`] : lines;
}

export function formatDiagnosis(diagnosis: Diagnosis, paint: Paint = plain): string {
  const { router, source, group, flowing, cause, steps, notes, unconfirmed } = diagnosis;
  const good = unconfirmed
    ? `is forwarded, but may not leave by ${unconfirmed.join(', ')}`
    : 'is flowing';
  const verdict = flowing ? good : `is not flowing: ${cause}`;
  return [
    paint('bold', printable(`${router}: (${source ?? '*'}, ${group}) ${verdict}`)),
    ...steps.flatMap((step) => stepLines(step, paint)),
    ...notes.map((note) => `        note       ${printable(note)}`),
  ].join('\n');
}
