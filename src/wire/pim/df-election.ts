// RFC 5015 §3.7

import type { Family } from '../../core/address';
import type { Reader, Writer } from '../bytes';
import { WireError } from '../error';
import { readEncodedUnicast, writeEncodedUnicast } from './encoded';
import type { DfElection } from './messages';

/** In the order of their codes, from 1. */
const SUBTYPES = ['offer', 'winner', 'backoff', 'pass'] as const;

type AddressAndMetric = NonNullable<DfElection['target']>;

const readMetric = (reader: Reader, family: Family): AddressAndMetric => ({
  address: readEncodedUnicast(reader, family),
  preference: reader.u32(),
  metric: reader.u32(),
});

const writeMetric = (writer: Writer, { address, preference, metric }: AddressAndMetric): Writer =>
  writeEncodedUnicast(writer, address).u32(preference).u32(metric);

export const dfElectionFlags = ({ subtype }: DfElection): number =>
  (SUBTYPES.indexOf(subtype) + 1) << 4;

export function readDfElection(reader: Reader, family: Family, flags: number): DfElection {
  const subtype = SUBTYPES[(flags >> 4) - 1];
  if (!subtype) throw new WireError('unknown-type', `DF Election subtype ${flags >> 4} is unknown`);
  const { address: rp, preference, metric } = readMetric(reader, family);
  const message = { type: 'df-election', subtype, rp, preference, metric } as const;
  if (subtype === 'offer' || subtype === 'winner') return message;
  const target = readMetric(reader, family);
  if (subtype === 'pass') return { ...message, target };
  return { ...message, target, interval: reader.u16() };
}

export function writeDfElection(writer: Writer, message: DfElection): Writer {
  const { subtype, rp, preference, metric, target, interval } = message;
  writeMetric(writer, { address: rp, preference, metric });
  if (subtype === 'offer' || subtype === 'winner') return writer;
  if (!target) throw new RangeError(`a DF ${subtype} needs a target`);
  writeMetric(writer, target);
  if (subtype === 'pass') return writer;
  if (interval === undefined) throw new RangeError('a DF backoff needs an interval');
  return writer.u16(interval);
}
