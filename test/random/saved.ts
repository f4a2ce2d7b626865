// A seed draws another network whenever the generator changes, so one that found a fault is saved.
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parse, stringify } from 'yaml';

export const toYaml = (value: object) =>
  stringify(value, { aliasDuplicateObjects: false, collectionStyle: 'flow', lineWidth: 240 });

export const save = (folder: string, seed: number, value: object) =>
  writeFileSync(join(folder, `${seed}.yaml`), toYaml(value));

/** What a folder holds, by the seed that once drew it. */
export const savedIn = <T>(folder: string) =>
  new Map<number, T>(
    readdirSync(folder).map((name) => [
      Number(basename(name, '.yaml')),
      parse(readFileSync(join(folder, name), 'utf8')),
    ]),
  );
