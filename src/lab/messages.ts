import { MESSAGE_KINDS, type MessageKind } from '../config/lab';
import type { Family } from '../core/address';
import { kindOf } from '../router/counters';
import { WireError } from '../wire/error';
import { decodeFrame } from '../wire/ethernet';
import { decodeIp } from '../wire/ip';
import type { LabLink, LinkFrame } from './link';
import type { LabEvent } from './plan/events';

export interface Message {
  readonly kind: MessageKind;
  readonly family: Family;
}

function kindIn(protocol: string, type: string): MessageKind | undefined {
  if (protocol === 'bfd') return protocol;
  if (protocol === 'pim' && type === 'other') return 'other-pim';
  return type === 'leave' ? 'report' : MESSAGE_KINDS.find((kind) => kind === type);
}

/** The control message in a frame, if it is of a kind that a `lose` event can name. */
export function messageIn({ bytes, flow }: LinkFrame): Message | undefined {
  if (flow) return undefined;
  try {
    const packet = decodeIp(decodeFrame(bytes).payload);
    const kind = kindIn(...kindOf(packet));
    return kind && { kind, family: packet.family };
  } catch (error) {
    if (error instanceof WireError) return undefined;
    throw error;
  }
}

/** Loses the next message that the event describes, and then calls `lost`. */
export function loseNext(
  link: LabLink,
  { lose, from, family }: LabEvent<'lose'>,
  lost: (frame: LinkFrame) => void,
): void {
  const end = link.dropIf((frame) => {
    const message = frame.from === (from ?? frame.from) ? messageIn(frame) : undefined;
    if (message?.kind !== lose || message.family !== (family ?? message.family)) return false;
    end();
    lost(frame);
    return true;
  });
}
