import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { FAMILY_CASES } from '../../support/lab';
import { RED_FIRST, joined, planes, view } from './support';

const compiled = join(__dirname, '../../../p4/compiled');
const folder = mkdtempSync(join(tmpdir(), 'p4pim-test-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** The bundled program, with a P4Info in which one table or register holds two. */
function shrunk(alias: string) {
  const p4info = JSON.parse(readFileSync(join(compiled, 'p4info.json'), 'utf8'));
  [...p4info.tables, ...p4info.registers].find(({ preamble }) => preamble.alias === alias).size = 2;
  const path = join(folder, `${alias}.json`);
  writeFileSync(path, JSON.stringify(p4info));
  return { p4info: path, 'device-config': join(compiled, 'bmv2.json') };
}

describe.each(FAMILY_CASES)('IPv$family', ({ family, ssm }) => {
  const table = `mofrr_sources_v${family}`;

  test.each([
    ['all 2 protection slots are in use', 'silence', 'mofrr_activity'],
    [`the table ${table} is full`, 'link', table],
  ])('when %s, further flows say so and are forwarded', async (reason, detect, alias) => {
    const edge = { switch: { pipeline: shrunk(alias) } };
    const file = planes({ detect }, { edge, links: RED_FIRST });
    const { lab, send, play } = await joined(file, ssm, { count: 4 });
    const safe = { state: 'protected', secondaryInterface: 'blue-edge', reason: null };
    const refused = { state: 'unprotected', secondaryInterface: null, reason };
    expect(view(lab)).toMatchObject([safe, safe, refused, refused]);

    send('100ms', { pps: 100, count: 4 });
    await lab.runFor('200ms');
    expect(lab.report().receivers).toMatchObject(Array(4).fill({ received: 10, duplicates: 0 }));

    send('10s', { pps: 2, count: 4 });
    await play('5s', { leave: ssm, host: 'tv', count: 2 });
    expect(view(lab)).toMatchObject([safe, safe]);
  });
});
