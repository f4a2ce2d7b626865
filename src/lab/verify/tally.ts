import type { Offence } from './judge';
import type { MatrixCell, VerifiedReceiver, VerifyReport } from './report';
import type { Scenario } from './scenarios';
import { type Exhibit, exhibitOf } from './shrink';
import type { Survey } from './survey';
import type { Outcome } from './trial';

type Mutable<T> = { -readonly [Key in keyof T]: T[Key] };

const MOST_ERRORS = 100;
/** More would be one cause many times over, and each keeps its run. */
export const MOST_VIOLATIONS = 1000;

const keyOf = ({ kind, host, source, group }: Offence, faults: readonly number[]): string =>
  JSON.stringify([kind, host, source, group, faults.toSorted()]);

/** Adds up the outcomes of scenarios. */
export class Tally {
  pairs = 0;
  readonly singles = new Set<number>();
  readonly exhibits: Exhibit[] = [];
  readonly errors: VerifyReport['errors'][number][] = [];
  readonly receivers: Mutable<VerifiedReceiver>[];
  readonly matrix: { fault: string; cells: Mutable<MatrixCell>[] }[];
  private readonly known = new Set<string>();

  constructor(private readonly survey: Survey) {
    this.receivers = survey.served.map(({ host, source, group }) => {
      return { host, source, group, worstOutageMs: 0, faults: [] };
    });
    const cell = { outageMs: null, cutOff: false, pairOutageMs: null, violated: false };
    this.matrix = survey.faults.map(({ name }) => ({
      fault: name,
      cells: survey.served.map(() => ({ ...cell })),
    }));
  }

  add({ faults }: Scenario, { cells, offences, errors, script }: Outcome): void {
    const names = faults.map((index) => this.survey.faults[index]!.name);
    if (faults.length === 2) this.pairs++;
    else for (const fault of faults) this.singles.add(fault);

    cells.forEach(({ outageMs: exact, cutOff }, index) => {
      const outageMs = Math.round(exact);
      const receiver = this.receivers[index]!;
      if (outageMs > receiver.worstOutageMs)
        Object.assign(receiver, { worstOutageMs: outageMs, faults: names });
      for (const fault of faults) {
        const cell = this.matrix[fault]!.cells[index]!;
        if (faults.length === 1) Object.assign(cell, { outageMs, cutOff });
        else cell.pairOutageMs = Math.max(cell.pairOutageMs ?? 0, outageMs);
      }
    });
    for (const offence of offences) this.note(offence, faults, () => exhibitOf(offence, script!));
    for (const error of errors) {
      const known = this.errors.some(({ message }) => message === error.message);
      if (!known && this.errors.length < MOST_ERRORS) this.errors.push({ ...error, faults: names });
    }
  }

  /** A violation that fewer of the faults have shown already is no news. */
  private note(offence: Offence, faults: readonly number[], exhibit: () => Exhibit): void {
    const parts = [[], ...faults.map((fault) => [fault]), faults];
    if (parts.some((part) => this.known.has(keyOf(offence, part)))) return;
    const index = this.receivers.findIndex(
      ({ host, source, group }) =>
        host === offence.host && source === offence.source && group === offence.group,
    );
    for (const fault of index < 0 ? [] : faults) this.matrix[fault]!.cells[index]!.violated = true;
    if (this.exhibits.length >= MOST_VIOLATIONS) return;
    this.known.add(keyOf(offence, faults));
    this.exhibits.push(exhibit());
  }
}
