import { appendFileSync, cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isCompiled } from '../../../src/tools/compile';
import { EXAMPLE, EXAMPLE_PIPELINE, folderWith } from './support';

const fresh = (folder: string) => isCompiled(join(folder, 'pipeline.p4'), join(folder, 'compiled'));

test('the example’s compiled pipeline is up to date (if not: npm run p4:example)', () => {
  expect(fresh(EXAMPLE)).toBe(true);
});

test('it stays so when it is moved, until a file that it includes changes', () => {
  const copy = folderWith({});
  cpSync(EXAMPLE, copy, { recursive: true });
  expect(fresh(copy)).toBe(fresh(EXAMPLE));
  appendFileSync(join(copy, 'ttl-threshold.p4'), '// more\n');
  expect(fresh(copy)).toBe(false);
});

test('it holds no paths', () => {
  for (const path of Object.values(EXAMPLE_PIPELINE))
    expect(readFileSync(path, 'utf8')).not.toMatch(/\/[\w.-]+\.p4/);
});
