// Reads API Extractor's reports back as TypeScript, so that their types can be compared.
import { join } from 'node:path';
import ts from 'typescript';
import type { Reports } from './reports';

const OPTIONS: ts.CompilerOptions = {
  strict: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.Node16,
  lib: ['lib.es2023.d.ts'],
  types: ['node'],
};
const SUFFIX = '.report.d.ts';
/** The compiler's codes for a name, module, namespace or member that it cannot find. */
const NOT_FOUND = [2304, 2305, 2307, 2503, 2552, 2694, 2724];

/** Whether a report declares it, and not a dependency or the language. */
export const isOurs = (symbol: ts.Symbol | undefined) =>
  !!symbol?.declarations?.some((node) => node.getSourceFile().fileName.endsWith(SUFFIX));

/** One entry point's exports, by name. */
export type Exports = Map<string, ts.Symbol>;

/** All go into one program, so that they share the types of their dependencies. */
export function loadReports(versions: Reports[]) {
  const pathOf = (version: number, name: string) =>
    join(__dirname, `${version}.${name}${SUFFIX}`).replaceAll('\\', '/');
  const texts = new Map(
    versions.flatMap((reports, version) =>
      Object.entries(reports).map(([name, report]) => {
        // Without `export {}`, a declaration file exports all that it declares.
        const code = `${/```ts(.*)```/s.exec(report)![1]}\nexport {};`;
        return [pathOf(version, name), code] as const;
      }),
    ),
  );
  const host = ts.createCompilerHost(OPTIONS);
  host.readFile = (path) => texts.get(path) ?? ts.sys.readFile(path);
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseNone;
  const program = ts.createProgram([...texts.keys()], OPTIONS, host);
  const checker = program.getTypeChecker();

  const exportsOf = (module: ts.Symbol): Exports =>
    new Map(
      checker
        .getExportsOfModule(module)
        .map((symbol) => [
          symbol.name,
          symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol,
        ]),
    );
  const loaded = versions.map((reports, version): Record<string, Exports> => {
    const moduleOf = (name: string) =>
      checker.getSymbolAtLocation(program.getSourceFile(pathOf(version, name))!)!;
    return Object.fromEntries(Object.keys(reports).map((n) => [n, exportsOf(moduleOf(n))]));
  });
  /** A type that a report fails to declare is `any`, which would hide every change to it. */
  const undeclared = () =>
    [...texts.keys()]
      .flatMap((path) => program.getSemanticDiagnostics(program.getSourceFile(path)))
      .filter(({ code }) => NOT_FOUND.includes(code))
      .map(
        ({ messageText }) => `in a report: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`,
      );
  return { checker, versions: loaded, undeclared };
}
