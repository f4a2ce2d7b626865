import { join } from 'node:path';
import { readFileSync } from 'node:fs';
import { describeBmv2 } from '../support/bmv2';
import { runLab } from '../support/lab';

describeBmv2('source discovery on real BMv2', () => {
  test('a ring with no RP delivers an any-source group of each family', async () => {
    const file = readFileSync(join(__dirname, '../../examples/no-rp.yaml'), 'utf8');
    const { receivers } = await runLab(file, { target: 'bmv2' });
    expect(receivers).toMatchObject([{ lastSeq: 149 }, { lastSeq: 149 }]);
    for (const { lost, lostAtJoin } of receivers) expect(lost).toBe(lostAtJoin);
  }, 120_000);
});
