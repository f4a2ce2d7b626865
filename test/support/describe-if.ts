/** `describe`, or a skip that says what is missing. In CI, nothing may be missing. */
export function describeIf(possible: boolean, needs: string, name: string, body: () => void) {
  if (!possible && process.env.CI) throw new Error(`"${name}" needs ${needs}`);
  if (!possible) process.stderr.write(`SKIPPED "${name}": it needs ${needs}\n`);
  (possible ? describe : describe.skip)(name, body);
}
