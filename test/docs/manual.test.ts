import { existsSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import * as labExports from '../../src/lab';

const { Lab, formatReport } = labExports;
const root = join(__dirname, '../..');
const read = (path: string) => readFileSync(join(root, path), 'utf8');
const sample = (language: string) =>
  new RegExp('```' + language + '\\n(.*?)```', 's').exec(read('README.md'))![1];

describe("the README's samples", () => {
  test('the table is what the demo prints', async () => {
    const lab = Lab.fromFile(join(root, 'examples/demo.yaml'));
    const report = await lab.run();
    await lab.close();
    expect(formatReport(report, lab.plan)).toContain(sample('text'));
  });

  test('the lab file meets its expectation', async () => {
    const lab = Lab.fromText(sample('yaml'));
    const report = await lab.run();
    await lab.close();
    expect(report).toMatchObject({ ok: true, receivers: [{ received: 500 }] });
  });

  test('the script prints what its comment says', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'p4pim-readme-'));
    const file = join(folder, 'network.yaml');
    writeFileSync(file, sample('yaml'));
    const script = sample('js').replace("'network.yaml'", JSON.stringify(file));
    const printed: string[] = [];
    const run = new Function('require', 'console', `return (async () => { ${script} })()`);
    try {
      await run((name: string) => ({ 'p4pim/lab': labExports })[name], {
        log: (value: unknown) => printed.push(String(value)),
      });
    } finally {
      rmSync(folder, { recursive: true });
    }
    expect(printed).toEqual([/\/\/ (.*)/.exec(script)![1]]);
  });
});

describe('links', () => {
  const docs = readdirSync(join(root, 'docs'), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`);
  const prose = (page: string) => read(page).replace(/```.*?```/gs, '');
  const anchors = (page: string) =>
    [...prose(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );

  test('every one leads to a file, and to a heading in it', () => {
    const broken = ['README.md', 'CONTRIBUTING.md', ...docs].flatMap((page) =>
      [...prose(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)]
        .filter(([, path, anchor]) => {
          const target = path ? join(dirname(page), path) : page;
          return !existsSync(join(root, target)) || (anchor && !anchors(target).includes(anchor));
        })
        .map(([link]) => `${page}: ${link}`),
    );
    expect(broken).toEqual([]);
  });

  test('the README leads to every page', () => {
    expect(docs.filter((page) => !read('README.md').includes(`(${page})`))).toEqual([]);
  });
});
