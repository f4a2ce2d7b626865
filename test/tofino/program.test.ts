import fs from 'node:fs';
import { join } from 'node:path';
import { sourcesHash } from '../../scripts/p4-sources';
import { parseRouterConfig } from '../../src/config/router';
import { BfPipelineConfig } from '../../src/p4runtime/generated/stratum';
import { bundledProgram, loadProgram } from '../../src/pipeline/program';
import { Links } from '../../src/protocols/rib/links';
import { compiled, useStandIn } from './support';

const pipeline = useStandIn();
const load = (deviceConfig = pipeline.deviceConfig) =>
  loadProgram({ target: 'tofino', pipeline: { ...pipeline, deviceConfig } });

test('p4/compiled/tna is up to date; if not, run `npm run p4 -- --tna`', () => {
  expect(fs.readFileSync(compiled('tna', 'sources.sha256'), 'utf8').trim()).toBe(
    sourcesHash('tna'),
  );
});

test('both programs have the same keys, parameters and packet headers, bit for bit', () => {
  const [tna, v1model] = [load(), bundledProgram()].map(({ p4info: { message } }) => ({
    tables: Object.fromEntries(message.tables.map((t) => [t.preamble!.alias, t.matchFields])),
    actions: Object.fromEntries(
      message.actions.filter((a) => a.params.length).map((a) => [a.preamble!.alias, a.params]),
    ),
    headers: message.controllerPacketMetadata.map((h) => [h.preamble!.name, h.metadata]),
  }));
  expect(tna).toEqual(v1model);
});

test('the TNA program uses nothing that Stratum refuses', () => {
  const { message, tables } = load().p4info;
  expect([...message.directMeters, ...message.valueSets]).toEqual([]);
  expect(message.tables.filter((table) => table.idleTimeoutBehavior)).toEqual([]);
  const kinds = tables.all.flatMap((table) => table.fields.all.map(({ kind }) => kind));
  expect(new Set(kinds)).toEqual(new Set(['exact', 'lpm']));
  for (const { metadata } of message.controllerPacketMetadata)
    expect(metadata.reduce((bits, { bitwidth }) => bits + bitwidth, 0) % 8).toBe(0);
});

describe('the device config', () => {
  test("is packed from the compiler's folder", () => {
    const { bfruntimeInfo, profiles } = BfPipelineConfig.decode(load().deviceConfig);
    const text = (bytes: Uint8Array) => Buffer.from(bytes).toString();
    expect(profiles).toMatchObject([{ profileName: 'pipe', pipeScope: [0, 1, 2, 3] }]);
    expect([bfruntimeInfo, profiles[0].context].map(text)).toEqual(['schema', 'context']);
    expect(text(profiles[0].binary)).toContain('TnaIngress');
  });

  test('is sent as it is when it is a file', () => {
    const { deviceConfig } = load(join(pipeline.deviceConfig, 'bfrt.json'));
    expect(Buffer.from(deviceConfig).toString()).toBe('schema');
  });

  test('names the file that a folder lacks', () => {
    expect(() => load(join(pipeline.deviceConfig, 'pipe'))).toThrow(/must hold .* bfrt.json/);
  });
});

describe('target: tofino', () => {
  const FILES = { p4info: 'a', 'device-config': 'b' };
  const parse = (settings: object, port = 455) =>
    parseRouterConfig({
      switch: {
        target: 'tofino',
        address: '127.0.0.1:9559',
        pipeline: FILES,
        ...settings,
      },
      interfaces: { red: { port, address: '198.18.1.1/24' } },
    });

  test("takes the chip's ports", () => {
    expect(parse({ 'cpu-port': 192 }).interfaces.red.port).toBe(455);
  });

  describe('with many VLANs', () => {
    const withVlans = (count: number) =>
      parseRouterConfig({
        switch: { target: 'tofino', address: '127.0.0.1:9559', pipeline: FILES },
        interfaces: Object.fromEntries(
          Array.from({ length: count }, (_, n) => [
            `v${n}`,
            { port: 4 * (n % 3), vlan: n + 1, address: `198.18.${n >> 6}.${4 * (n % 64) + 1}/30` },
          ]),
        ),
      });
    const most = load().p4info.meters.get('interface_meters').size / 8 - 1;

    test('gives each an id that has meters', () => {
      const ids = new Links().plan(withVlans(most)).map(({ id }) => id);
      expect([new Set(ids).size, Math.min(...ids), Math.max(...ids)]).toEqual([most, 1, most]);
    });

    test('refuses more than that', () => {
      expect(() => withVlans(most + 1)).toThrow(/interfaces.*tofino has meters for 2047/);
    });
  });

  test.each([
    [{}, 72, /interfaces.red.port.*no port 72/],
    [{}, 512, /interfaces.red.port.*no port 512/],
    [{}, 320, /interfaces.red.port.*CPU port/],
    [{ 'cpu-port': 0xffff_fffd }, 1, /switch.cpu-port.*not a translated one/],
    [{ 'device-id': 0 }, 1, /switch.device-id.*Stratum refuses/],
    [{ pipeline: undefined }, 1, /switch.pipeline.*compiled for your chip/],
  ])('refuses %j with port %i', (settings, port, message) => {
    expect(() => parse(settings, port)).toThrow(message);
  });
});
