import { addressFromBigInt } from '../../core/address';
import type { Family } from '../../core/address';
import { toHex } from '../bytes';
import { WireError } from '../error';
import { decodeJoinPruneBody } from '../pim/join-prune';
import type { EncodedGroup, PfmTlv, PimMessage, RawMessage } from '../pim/messages';
import { GSH_TLV, decodeGsh } from '../pim/pfm';
import type { Fields } from './fields';
import { describeHelloOption } from './hello';

/** No numbers were ever assigned to these. They default to types 15.1 to 15.4. */
const RP_PRUNE_CODE = 15;
const RP_PRUNE_TYPES = ['rp-prune', 'rp-graft', 'rp-prune-keep', 'rp-prune-cancel'];

const UNSUPPORTED: Record<number, string> = {
  5: 'PackedAssert',
  6: 'Graft',
  7: 'Graft-Ack',
  9: 'State Refresh',
};

const groupFields = (group: EncodedGroup): Fields => ({
  group: group.address,
  maskLength: group.length,
  bidir: group.bidir ?? false,
  adminScope: group.adminScope ?? false,
});

/** Puts a nested Encoded-Group's fields in its place. */
const flatten = <T extends { group: EncodedGroup }>({
  group,
  ...rest
}: T): Omit<T, 'group'> & Fields => ({ ...groupFields(group), ...rest });

/** Copies, as TypeScript takes an object literal for `Fields` but not an interface. */
const plain = <T extends object>(items: readonly T[]): { [K in keyof T]: T[K] }[] =>
  items.map((item) => ({ ...item }));

function describeTlv({ type, transitive, value }: PfmTlv, family: Family): Fields {
  if (type !== GSH_TLV) return { type, transitive, value: toHex(value) };
  return { type, name: 'group-source-holdtime', transitive, ...flatten(decodeGsh(value, family)) };
}

function describeRaw({ code, flags, body }: RawMessage, family: Family): Fields {
  const type = code === RP_PRUNE_CODE ? RP_PRUNE_TYPES[(flags >> 4) - 1] : undefined;
  if (type) return { ...describePim(decodeJoinPruneBody(body, family), family), type };
  const number = code >= 13 ? `${code}.${flags >> 4}` : code;
  const name = UNSUPPORTED[code] ? ` (${UNSUPPORTED[code]})` : '';
  throw new WireError('unknown-type', `PIM type ${number}${name} is not supported`);
}

/** A message's own `source` is renamed, as that key is the IP header's. */
export function describePim(message: PimMessage, family: Family): Fields {
  switch (message.type) {
    case 'hello': {
      const { lanPruneDelay, options, ...rest } = message;
      const described = options.map((option) => describeHelloOption(option, family));
      return { ...rest, lanPruneDelay: lanPruneDelay && { ...lanPruneDelay }, options: described };
    }
    case 'register': {
      const { innerSource, packet, ...rest } = message;
      return { ...rest, multicastSource: innerSource, packetLength: packet.length };
    }
    case 'register-stop':
    case 'assert': {
      const { source, group, ...rest } = message;
      return { ...groupFields(group), multicastSource: source, ...rest };
    }
    case 'join-prune': {
      const groups = message.groups.map(({ group, joins, prunes }) =>
        flatten({ group, joins: plain(joins), prunes: plain(prunes) }),
      );
      return { ...message, groups };
    }
    case 'bootstrap':
      return {
        ...message,
        groups: message.groups.map((range) => flatten({ ...range, rps: plain(range.rps) })),
      };
    case 'candidate-rp':
      return { ...message, groups: message.groups.map(groupFields) };
    case 'df-election':
      return { ...message };
    case 'ecmp-redirect': {
      const { source, group, ...rest } = message;
      const routerId = addressFromBigInt(BigInt(rest.routerId), 4);
      // JSON numbers cannot hold 64 bits.
      const metric = String(rest.metric);
      return { ...groupFields(group), multicastSource: source, ...rest, routerId, metric };
    }
    case 'pfm':
      return { ...message, tlvs: message.tlvs.map((tlv) => describeTlv(tlv, family)) };
    case 'raw':
      return describeRaw(message, family);
  }
}
