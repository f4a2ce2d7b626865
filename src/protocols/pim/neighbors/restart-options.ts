import type { HelloOption } from '../../../wire/pim/messages';
import type { Neighbor } from './neighbor';

// Private Hello options with no value, by which a controller speaks for a switch that outlives it.

/** The Generation ID is new, but forwarding never stopped. */
export const FORWARDING_KEPT: HelloOption = { type: 65116, value: new Uint8Array() };
/** In a controller's last Hello: its switch forwards on, but nobody will answer. */
export const CONTROLLER_LEAVING: HelloOption = { type: 65117, value: new Uint8Array() };

export const keptForwarding = (neighbor: Neighbor): boolean =>
  neighbor.option(FORWARDING_KEPT.type) !== undefined;
