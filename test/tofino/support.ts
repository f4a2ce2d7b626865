import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { P4_DIRECTORY } from '../../scripts/p4-sources';

export const compiled = (...path: string[]) => join(P4_DIRECTORY, 'compiled', ...path);

/**
 * A folder like the Tofino compiler's. In place of the chip's binary it has the v1model program
 * under TNA's names, so that the built-in switch can run it behind the TNA program's own P4Info.
 */
export function useStandIn() {
  const folder = fs.mkdtempSync(join(tmpdir(), 'p4pim-'));
  const program = fs.readFileSync(compiled('bmv2.json'), 'utf8');
  fs.mkdirSync(join(folder, 'pipe'));
  fs.writeFileSync(join(folder, 'bfrt.json'), 'schema');
  fs.writeFileSync(join(folder, 'pipe', 'context.json'), 'context');
  fs.writeFileSync(
    join(folder, 'pipe', 'tofino.bin'),
    program.replace(/V1(?=(In|E)gress\.)/g, 'Tna'),
  );
  afterAll(() => fs.rmSync(folder, { recursive: true }));
  return { p4info: compiled('tna', 'p4info.json'), deviceConfig: folder };
}
