import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { P4_DIRECTORY, sourcesHash } from '../../scripts/p4-sources';
import { switchShape } from '../../src/config/switch';
import { InputError } from '../../src/core/errors';
import * as core from '../../src/core/interface';
import { FIRST_TUNNEL, NO_INTERFACE, REGISTER_INTERFACE } from '../../src/pipeline/generated/names';
import { loadProgram } from '../../src/pipeline/program';

const compiled = (name: string) => join(P4_DIRECTORY, 'compiled', name);

test('p4/compiled is up to date; if not, run `npm run p4`', () => {
  expect(fs.readFileSync(compiled('sources.sha256'), 'utf8').trim()).toBe(sourcesHash());
});

test('the program and the controller agree on interface ids', () => {
  expect([NO_INTERFACE, REGISTER_INTERFACE]).toEqual([core.NO_INTERFACE, core.REGISTER_INTERFACE]);
  expect(FIRST_TUNNEL).toBeGreaterThan(core.REGISTER_INTERFACE);
});

describe("a user's own pipeline", () => {
  const directory = fs.mkdtempSync(join(tmpdir(), 'p4pim-test-'));
  const p4info = join(directory, 'p4info.json');
  const load = (deviceConfig = compiled('bmv2.json')) =>
    loadProgram({ target: 'bmv2', pipeline: { p4info, deviceConfig } });
  afterAll(() => fs.rmSync(directory, { recursive: true }));

  test('is refused with everything that it lacks', () => {
    const text = fs.readFileSync(compiled('p4info.json'), 'utf8');
    fs.writeFileSync(p4info, text.replace(/routes_v6|flow_meters|"watch|"tunnel(?=")/g, '$&x'));
    expect(load).toThrow(
      new InputError(
        `The pipeline ${p4info} lacks: table routes_v6, exact key tunnel of table register_tunnels, ` +
          'parameter watch of action set_flow, meter flow_meters',
      ),
    );
  });

  test('names a file that cannot be read', () => {
    fs.writeFileSync(p4info, '{"tables": 7');
    expect(load).toThrow(`Cannot read the P4Info ${p4info}`);
    fs.copyFileSync(compiled('p4info.json'), p4info);
    expect(() => load(join(directory, 'absent.json'))).toThrow(
      /Cannot read the device config .*absent.json/,
    );
    expect(load().p4info.tables.get('source_groups_v6').size).toBe(131_072);
  });

  test('is needed for Tofino', () => {
    expect(() => loadProgram({ target: 'tofino' })).toThrow(/needs switch.pipeline/);
  });
});

test.each([
  [{ target: 'bmv2' }, 'address'],
  [{ address: 'no-port' }, 'address'],
  [{ tls: { cert: 'a.pem' } }, 'tls'],
  [{ 'punt-rates': { hello: { burst: 0 } } }, 'punt-rates.hello.burst'],
])('the settings %j are refused', (settings, path) => {
  expect(
    switchShape.switch.safeParse(settings).error?.issues.map((issue) => issue.path.join('.')),
  ).toEqual([path]);
});
