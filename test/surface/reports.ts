// API Extractor's reports of the package's entry points.
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { CompilerState, Extractor, ExtractorConfig } from '@microsoft/api-extractor';

export const ROOT = join(__dirname, '../..');
const RELEASES = join(__dirname, 'releases');
const SUFFIX = '.api.md';

/** The text of each entry point's report, by a name such as `p4pim-lab`. */
export type Reports = Record<string, string>;

export function entryPoints(root = ROOT) {
  const { name, exports } = JSON.parse(fs.readFileSync(join(root, 'package.json'), 'utf8'));
  return Object.entries<{ types?: string }>(exports).flatMap(([key, { types }]) => {
    const specifier: string = name + key.slice(1);
    return types ? [{ specifier, name: specifier.replace('/', '-'), types }] : [];
  });
}

/** What lies behind `lab.router(name).controller` is not promised, so no report may follow it. */
const withoutRouter = (declarations: string) =>
  declarations.replace(/^export declare class Router\b.*?^}/ms, 'export type Router = object;');

function copyDeclarations(root: string, to: string) {
  for (const path of fs.readdirSync(join(root, 'dist'), { recursive: true, encoding: 'utf8' })) {
    if (!path.endsWith('.d.ts')) continue;
    const copy = join(to, 'dist', path);
    fs.mkdirSync(dirname(copy), { recursive: true });
    fs.writeFileSync(copy, withoutRouter(fs.readFileSync(join(root, 'dist', path), 'utf8')));
  }
  fs.copyFileSync(join(root, 'package.json'), join(to, 'package.json'));
  fs.symlinkSync(join(ROOT, 'node_modules'), join(to, 'node_modules'), 'junction');
}

function configOf(folder: string, entry: string, reportFileName: string, files: string[]) {
  const compilerOptions = { strict: true, target: 'es2022', module: 'node16', lib: ['es2023'] };
  return ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: join(folder, 'package.json'),
    configObject: {
      projectFolder: folder,
      mainEntryPointFilePath: entry,
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: { compilerOptions: { ...compilerOptions, types: ['node'] }, files },
      },
      apiReport: {
        enabled: true,
        reportFileName,
        reportFolder: folder,
        reportTempFolder: join(folder, 'temp'),
        // Leaves out what is marked @internal.
        reportVariants: ['public'],
        // Types that a user can reach but cannot name.
        includeForgottenExports: true,
      },
    },
  });
}

function tidy(report: string, entry: string) {
  // Whether a declaration has a comment is no part of its signature.
  let text = report.replace(/^ *\/\/ (@public.*|\(undocumented\))\n/gm, '');
  // API Extractor reports `export * as name`, but does not mark it as exported.
  for (const [, name] of entry.matchAll(/^export \* as (\w+)/gm))
    text = text.replace(`declare namespace ${name} `, `export namespace ${name} `);
  return text;
}

/** Reports on the package that is built in `root`. */
export function extractReports(root = ROOT): Reports {
  const folder = fs.mkdtempSync(join(tmpdir(), 'p4pim-surface-'));
  try {
    copyDeclarations(root, folder);
    const entries = entryPoints(root);
    const files = entries.map(({ types }) => join(folder, types));
    const configs = entries.map(({ name }, i) => configOf(folder, files[i], name, files));
    const compilerState = CompilerState.create(configs[0]);
    const reports = entries.map(({ name }, i) => {
      const errors: string[] = [];
      Extractor.invoke(configs[i], {
        compilerState,
        localBuild: true,
        messageCallback(message) {
          message.handled = true;
          if (message.logLevel === 'error') errors.push(message.text);
        },
      });
      if (errors.length > 0) throw new Error(`API Extractor, on ${name}: ${errors.join('\n')}`);
      const text = fs.readFileSync(join(folder, `${name}.public${SUFFIX}`), 'utf8');
      return [name, tidy(text, fs.readFileSync(files[i], 'utf8'))];
    });
    return Object.fromEntries(reports);
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

export const releases = () => fs.readdirSync(RELEASES);

export const readRelease = (release: string): Reports =>
  Object.fromEntries(
    fs
      .readdirSync(join(RELEASES, release))
      .map((file) => [
        file.replace(SUFFIX, ''),
        fs.readFileSync(join(RELEASES, release, file), 'utf8'),
      ]),
  );

export function saveRelease(release: string, reports: Reports) {
  fs.mkdirSync(join(RELEASES, release));
  for (const [name, text] of Object.entries(reports))
    fs.writeFileSync(join(RELEASES, release, name + SUFFIX), text);
}
