import {
  type Address,
  type EncodedSource,
  type JoinPrune,
  type NeighborChange,
  type NeighborView,
  type Punt,
  decodeFrame,
  decodeIp,
  isUnspecified,
} from '../api';
import { type MessageType, type Received, isGroupOn } from './messages';
import type { Pruner } from './pruner';

/** Packets that go on arriving repeat an RP-Prune this often, up to this many sends in all. */
const RETRY_MS = 1000;
const TRIES = 3;
const FOREVER = 0xffff;

type Handler = (pruner: Pruner, group: Address, from: NeighborView, message: Received) => void;

/** §2.2.2 */
const prune: Handler = (pruner, group, from, { specific, holdtimeMs }) => {
  const { api } = pruner;
  const rpa = pruner.rpaOf(group);
  if (!rpa) return api.drop('not-bidir');
  if (rpa.path?.neighbor !== from) return api.drop('not-from-df');
  if (specific !== (pruner.flowOf(group)?.joined ?? false))
    return api.drop(specific ? 'not-joined' : 'joined');
  const state = pruner.stateOf(group);
  if (!state) return;
  const expire = (): void => {
    pruner.release(state);
    pruner.review(group);
  };
  if (state.upstream?.specific !== specific || state.upstream.from !== from) {
    state.upstream?.expiry.stop();
    state.upstream = { from, rpa, specific, expiry: api.clock.timer(expire) };
  }
  state.upstream.expiry.start(holdtimeMs);
};

/** §2.2.4. It is answered even with no state, as our last answer may have been lost. */
const graft: Handler = (pruner, group, from, { specific }) => {
  const state = pruner.groups.get(group);
  if (state?.upstream?.from === from && state.upstream.specific === specific) pruner.release(state);
  pruner.outbox.add('cancel', group, from.interface, from);
};

/** §2.3.2 */
const keep: Handler = (pruner, group, from, { holdtimeMs }) => {
  const pruned = pruner.groups.get(group)?.links.get(from.interface);
  if (pruned) pruned.keepers.set(from, pruner.api.clock.now() + holdtimeMs);
  else pruner.outbox.add('graft', group, from.interface);
};

/** §2.3.4 */
const cancel: Handler = (pruner, group, from) => {
  pruner.grafts.acknowledge(group, from);
  const state = pruner.groups.get(group);
  const keepers = state?.links.get(from.interface)?.keepers;
  if (keepers?.delete(from) && keepers.size === 0) pruner.retireLink(state!, from.interface);
};

const HANDLERS: Record<MessageType, Handler> = { prune, graft, keep, cancel };

export function receiveMessage(pruner: Pruner, from: NeighborView, message: Received): void {
  for (const group of message.groups) {
    HANDLERS[message.kind](pruner, group, from, message);
    pruner.review(group);
  }
}

/** A packet has come up the tree for a group that has no receivers here. */
export function receiveData(pruner: Pruner, { iif, frame }: Punt): void {
  const { family, destination: group } = decodeIp(decodeFrame(frame).payload);
  const link = pruner.links.get(iif, family);
  const rpa = pruner.rpaOf(group);
  // The report may be older than the last change.
  if (!link || !rpa?.df.has(iif) || pruner.flowOf(group)?.joined) return;
  const state = pruner.isUnwantedAbove(group, rpa) ? pruner.stateOf(group) : undefined;
  if (!state) return;

  const now = pruner.api.clock.now();
  let pruned = state.links.get(link);
  if (!pruned) {
    pruned = { activeUntil: now, keepers: new Map(), tries: 0, triedAt: -Infinity };
    if (state.links.set(link, pruned).size === 1) pruner.keep(state);
  }
  pruned.activeUntil = now + pruner.holdtimeMs;
  if (link.neighbors.size === 0 || pruned.tries >= TRIES) {
    state.muted ??= link;
  } else if (now - pruned.triedAt >= RETRY_MS) {
    pruned.tries++;
    pruned.triedAt = now;
    pruner.prune(group, link);
  }
  pruner.review(group);
}

/** Tracks the (*,G) Joins that are for us, and those of the other virtual RPs (§2.4). */
export function receiveJoinPrune(pruner: Pruner, message: JoinPrune, from: NeighborView): void {
  const link = from.interface;
  const onRpl = isUnspecified(message.upstreamNeighbor);
  if (!onRpl && message.upstreamNeighbor !== link.address) return;
  const holdtimeMs = message.holdtime === FOREVER ? Infinity : message.holdtime * 1000;
  const until = pruner.api.clock.now() + holdtimeMs;
  const isShared = ({ wildcard }: EncodedSource): boolean => wildcard;

  for (const set of message.groups) {
    const group = set.group.address;
    const join = set.joins.some(isShared);
    if (!(join || set.prunes.some(isShared)) || !isGroupOn(link, set)) continue;
    const flow = pruner.flowOf(group);
    if (onRpl) {
      // Kept even for a group with no RP yet, as the sender may have learnt of it first.
      const joins = (join ? pruner.stateOf(group) : pruner.groups.get(group))?.rplJoins;
      for (const old of joins?.keys() ?? []) if (old.address === from.address) joins!.delete(old);
      if (join && joins) joins.set(from, until);
      else if (join) pruner.root.openRpl(Math.min(holdtimeMs, FOREVER * 1000));
    } else if (!flow?.mode.sendsUpstream) {
      continue;
    } else if (join) {
      pruner.joiners.join(flow, from, until);
      // It may have restarted, or have left and joined again.
      if (pruner.groups.get(group)?.only === from) pruner.prune(group, link, from);
    } else {
      pruner.joiners.prune(flow, from);
    }
    pruner.review(group);
  }
}

export function neighborChanged(pruner: Pruner, from: NeighborView, change: NeighborChange): void {
  const link = from.interface;
  if (!pruner.links.hear(from) && change === 'hello') return;
  pruner.changed();
  if (change !== 'down') pruner.root.repeatJoins(link);
  for (const state of pruner.groups.values()) {
    // A DF that has restarted has forgotten its prunes, and would never graft them.
    if (state.upstream?.from === from) pruner.release(state);
    const pruned = state.links.get(link);
    if (!pruned) continue;
    pruned.keepers.delete(from);
    pruned.tries = 0;
    if (state.muted === link) state.muted = undefined;
  }
}
