import type { Case } from '../case';
import { labChannels, labRouters } from './lab';
import { bfd, hold, scale } from './scale';
import { hosts, routes, sources } from './slow-input';

export const CASES: readonly Case[] = [
  ...[scale, hold, bfd],
  ...[sources, hosts, routes],
  ...[labRouters, labChannels],
];
