import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { newLab } from '../support/lab';

const FOLDER = join(__dirname, 'scenarios');

test.each(readdirSync(FOLDER))('%s loses nothing', async (name) => {
  const report = await newLab(readFileSync(join(FOLDER, name), 'utf8')).run();
  expect(report).toMatchObject({ failures: [], errors: [] });
});
