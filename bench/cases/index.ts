import type { Case } from '../case';
import { bmv2Writes } from './bmv2-writes';
import { encode } from './encode';
import { failover } from './failover';
import { forwarding } from './forwarding';
import { joins, latency } from './frr';
import { labChannels, labRouters, labVerify } from './lab';
import { bfd, hold, scale } from './scale';
import { sharedLan } from './shared-lan';
import { hosts, routes, sources } from './slow-input';
import { watch } from './watch';

export const CASES: readonly Case[] = [
  ...[joins, latency, bmv2Writes, encode, forwarding],
  ...[scale, hold, watch, bfd],
  ...[sources, hosts, routes],
  ...[labRouters, labChannels, labVerify],
  ...failover,
  sharedLan,
];
