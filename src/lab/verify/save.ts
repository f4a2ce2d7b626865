import { mkdirSync, writeFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { Document, isMap as isYamlMap, visit } from 'yaml';
import { InputError } from '../../core/errors';
import { fileFailure } from '../../system/files/text';
import { type RawSettings, isMap } from '../plan/layers';
import { inMs, written } from './run';
import { type Exhibit, endOf, faultsIn } from './shrink';

const PATH_KEYS = ['extensions', 'p4info', 'device-config'];

/** The file's relative paths, as they must read in another directory. */
function moved(value: unknown, from: string, to: string, key = ''): unknown {
  if (Array.isArray(value)) return value.map((item) => moved(item, from, to, key));
  if (isMap(value))
    return Object.fromEntries(Object.entries(value).map(([k, v]) => [k, moved(v, from, to, k)]));
  if (typeof value !== 'string' || !PATH_KEYS.includes(key)) return value;
  const isPackage = key === 'extensions' && !value.startsWith('.');
  return isPackage ? value : `./${relative(to, resolve(from, value))}`;
}

/** A lab file that fails as the exhibit's run did. */
function labFileOf(exhibit: Exhibit, seed: number): RawSettings {
  const { kind, host, source, group, message, bound } = exhibit.offence;
  const events = exhibit.events.toSorted((a, b) => a.at - b.at).map(written);
  return {
    title: `${kind} under ${faultsIn(exhibit).join(', then ') || 'no fault'}`,
    description: `${host} (${source}, ${group}): ${message}`,
    ...exhibit.file,
    seed,
    duration: inMs(endOf(exhibit)),
    events,
    forbid: kind === 'leftover' ? ['loop', kind] : 'loop',
    ...(bound && { expect: [{ host, group, source, ...bound }] }),
  };
}

/** Writes each violation's lab file into one directory. */
export class Archive {
  private readonly counts = new Map<string, number>();

  /** `home` is what the paths in the verified file are relative to. */
  constructor(
    private readonly directory: string,
    private readonly home: string,
    private readonly seed: number,
  ) {
    this.attempt(directory, () => mkdirSync(directory, { recursive: true }));
  }

  /** Returns the file's path. */
  add(exhibit: Exhibit): string {
    const { kind } = exhibit.offence;
    const number = (this.counts.get(kind) ?? 0) + 1;
    this.counts.set(kind, number);
    const path = join(this.directory, `${kind}-${number}.yaml`);
    const file = moved(labFileOf(exhibit, this.seed), this.home, this.directory);
    const document = new Document(file, { aliasDuplicateObjects: false });
    // One line for each router, link and event.
    visit(document, (_, node, parents) => {
      if (isYamlMap(node) && parents.length > 3) node.flow = true;
    });
    this.attempt(path, () => writeFileSync(path, document.toString({ lineWidth: 0 })));
    return path;
  }

  private attempt(path: string, write: () => unknown): void {
    try {
      write();
    } catch (error) {
      throw new InputError(`cannot write ${path}: ${fileFailure(error)}`);
    }
  }
}
