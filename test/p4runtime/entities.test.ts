import fc from 'fast-check';
import { Entity, entityKey, entityValue, P4Info, TableEntry } from '../../src/p4runtime';
import * as p4 from '../../src/p4runtime/generated/p4runtime';
import { decodeTableEntry } from '../../src/p4runtime/table-entry';
import { encodeUpdate } from '../../src/p4runtime/update';
import { bridged, p4info, sampleFile } from './sample';

const encode = (entity: Entity) => encodeUpdate(() => p4info, { type: 'insert', entity }).entity!;
const onWire = (entry: TableEntry) =>
  p4.TableEntry.decode(p4.TableEntry.encode(encode(entry).tableEntry!));
const acl = (match: TableEntry['match'], priority = 1) => ({
  table: 'acl',
  match,
  priority,
  action: 'drop',
});
const route = (address: any) => ({ table: 'routes', match: { address }, action: 'NoAction' });

describe('P4Info', () => {
  test.each(['txtpb', 'bin'])("p4c's %s form reads the same as its JSON", (form) => {
    expect(P4Info.parse(sampleFile(`sample.p4info.${form}`)).message).toEqual(p4info.message);
  });

  test('objects are found by name, alias and id', () => {
    const table = p4info.tables.get('bridge');
    expect(table).toMatchObject({ name: 'Inbound.bridge', size: 131072, hasCounter: true });
    expect(p4info.tables.get('Inbound.bridge')).toBe(table);
    expect(p4info.tables.get(table.id)).toBe(table);
  });

  test('maps and escapes are read in both JSON and text', () => {
    const text = String.raw`pkg_info { name: "a\"\303\251" } type_info { new_types {
      key: "port" value { translated_type { sdn_bitwidth: 32 } } } }`;
    const json = {
      pkgInfo: { name: 'a"é' },
      typeInfo: { newTypes: { port: { translatedType: { sdnBitwidth: 32 } } } },
    };
    const { message } = P4Info.parse(text);
    expect(message.typeInfo!.newTypes[0]!.value!.translatedType!.sdnBitwidth).toBe(32);
    expect(P4Info.parse(json).message).toEqual(message);
  });

  test.each([
    ['tables {\n preamble {', /line 2: expected a field name, found the end/],
    ['{"tables": [{"size": "many"}]}', /p4info.tables\[0\].size: expected a whole number/],
    ['{"tables": ', /JSON/],
    ['', /no pkg_info and no tables/],
    [sampleFile('sample.p4info.bin').subarray(0, 99), /not a valid p4.config.v1.P4Info/],
    [sampleFile('sample.json'), /BMv2's JSON/],
  ])('bad input %# is refused with the cause', (source, cause) => {
    expect(() => P4Info.parse(source)).toThrow(cause);
  });
});

describe('values', () => {
  test('go out in their shortest form, with zero as one byte', () => {
    const bytes = (mac: any) => [
      ...onWire({ ...bridged(0), match: { mac } }).match[0]!.exact!.value,
    ];
    for (const mac of [258, 258n, '00:00:00:00:01:02', '0.0.1.2', '::102', Buffer.of(0, 1, 2)]) {
      expect(bytes(mac)).toEqual([1, 2]);
    }
    for (const mac of [0, 0n, '::', new Uint8Array(), new Uint8Array(6)])
      expect(bytes(mac)).toEqual([0]);
  });

  test('a match on anything is left out', () => {
    expect(
      onWire(acl({ source: { value: 0, mask: 0 }, type: { low: 0, high: 65535 } })).match,
    ).toEqual([]);
    expect(onWire(route('::/0')).match).toEqual([]);
  });

  test.each<[Entity, RegExp]>([
    [{ table: 'brige' }, /no table "brige"; it has: bridge, routes, acl/],
    [{ ...bridged(1), match: { mak: 1 } }, /table bridge has no match field "mak"; it has: mac/],
    [{ ...bridged(1), match: {} }, /needs a value for mac/],
    [{ ...bridged(1), action: undefined }, /needs an action/],
    [{ ...bridged(1), action: 'NoAction' }, /table bridge has no action "NoAction"/],
    [{ ...bridged(1), params: {} }, /action forward needs a value for port/],
    [{ ...bridged(1), priority: 1 }, /takes no priority/],
    [{ ...bridged(1), isDefault: true }, /takes no match/],
    [{ ...bridged(1), match: { mac: { value: 1, mask: 1 } } }, /match kind exact/],
    [{ ...bridged(1), match: { mac: 'eth0' } }, /mac needs an unsigned integer.*'eth0'/],
    [bridged(1, 512), /port has 9 bits, too few for 512/],
    [bridged(-1), /unsigned/],
    [bridged(1.5), /unsigned/],
    [route('2001:db8::1/127'), /beyond its prefix length/],
    [route('::/129'), /from 0 to 128/],
    [acl({}, 0), /needs a priority/],
    [acl({ source: { value: 256, mask: 255 } }), /outside its mask/],
    [acl({ type: { low: 2, high: 1 } }), /ends before it starts/],
    [{ meter: 'limit', index: 8 }, /from 0 to 7, not 8/],
    [{ multicastGroup: 1, replicas: [{ port: -1 }] }, /port must be a whole number/],
    [{} as Entity, /needs a table/],
  ])('wrong entity %# is refused: %j', (entity, cause) => {
    expect(() => encode(entity)).toThrow(cause);
  });
});

describe('keys', () => {
  const entry = fc.oneof(
    fc.tuple(fc.nat(600), fc.nat(511)).map(([mac, port]) => bridged(mac, port)),
    fc.tuple(fc.bigUintN(128), fc.nat(128)).map(([bits, prefixLength]) => {
      const spare = BigInt(128 - prefixLength);
      return route({ value: (bits >> spare) << spare, prefixLength });
    }),
    fc
      .tuple(fc.nat(3), fc.nat(3), fc.option(fc.nat(3), { nil: undefined }), fc.nat(2))
      .map(([mask, low, port, rank]) =>
        acl({ source: { value: mask & 1, mask }, type: { low, high: 65535 }, port }, rank + 1),
      ),
  );

  test('are equal exactly when the switch sees the same entry, and survive reading back', () => {
    const seen = new Map<string, string>();
    for (const written of fc.sample(entry, { seed: 1, numRuns: 3000 })) {
      const message = onWire(written);
      const read = decodeTableEntry(p4info, message);
      const key = entityKey(p4info, written);
      expect(entityKey(p4info, read)).toBe(key);
      expect(entityValue(p4info, read)).toBe(entityValue(p4info, written));
      const identity = p4.TableEntry.encode({ ...message, action: undefined }).join();
      expect(seen.get(key) ?? identity).toBe(identity);
      seen.set(key, identity);
    }
    expect(new Set(seen.values()).size).toBe(seen.size);
  });

  test('values differ with parameters, but not with the order of replicas', () => {
    expect(entityValue(p4info, bridged(1, 1))).not.toBe(entityValue(p4info, bridged(1, 2)));
    const group = (...ports: number[]) =>
      entityValue(p4info, { multicastGroup: 1, replicas: ports.map((port) => ({ port })) });
    expect(group(1, 2)).toBe(group(2, 1));
    expect(group(1, 2)).not.toBe(group(1, 3));
  });
});
