import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { runLab } from '../support/lab';

const root = join(__dirname, '../..');
const directory = join(root, 'examples');
const labs = readdirSync(directory)
  .filter((name) => name.endsWith('.yaml'))
  .map((name) => [name, readFileSync(join(directory, name), 'utf8')])
  .filter(([, text]) => /^links:/m.test(text));
const inManual = /```yaml\n(.*?)```/s.exec(
  readFileSync(join(root, 'docs/using/lab.md'), 'utf8'),
)![1];

test.each([...labs, ['the manual', inManual]])('%s meets its expectations', async (_, text) => {
  expect(text).toMatch(/^expect:/m);
  await runLab(text, { directory });
});
