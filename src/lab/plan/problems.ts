import { type Path, type Problem, SettingsError } from '../../system/files/problem';
import { didYouMean } from '../../system/files/suggest';

/** Gathers mistakes, so that one run of `check` lists many. */
export class Problems {
  private readonly found: Problem[] = [];

  add(path: Path, message: string): undefined {
    this.found.push({ path, message });
    return undefined;
  }

  /** The result of `step`, or undefined with its mistakes noted. */
  attempt<T>(step: () => T): T | undefined {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof SettingsError)) throw error;
      this.found.push(...error.problems);
      return undefined;
    }
  }

  throwIfAny(): void {
    if (this.found.length > 0) throw new SettingsError(this.found);
  }
}

export function refuse(path: Path, message: string): never {
  throw new SettingsError([{ path, message }]);
}

export const noSuch = (what: string, name: string, known: Iterable<string>): string =>
  `there is no ${what} named "${name}"${didYouMean(name, known)}`;

export function lookUp<T>(
  all: ReadonlyMap<string, T>,
  what: string,
  name: string,
  path: Path = [],
): T {
  return all.get(name) ?? refuse(path, noSuch(what, name, all.keys()));
}
