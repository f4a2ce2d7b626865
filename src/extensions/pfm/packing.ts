import {
  type Address,
  type Family,
  type GroupSourceHoldtime,
  type InterfaceView,
  type PfmTlv,
  addressBits,
  encodeGsh,
  encodedUnicastSize,
  gshHeaderSize,
  ipHeaderSize,
  pfmHeaderSize,
} from '../api';

const TLV_HEADER_SIZE = 4;

/** A TLV, with its meaning if it is of the one type that we support. */
export interface Item {
  readonly tlv: PfmTlv;
  readonly gsh?: GroupSourceHoldtime | undefined;
}

/** The bytes that one message on `link` has for TLVs. */
export const roomOn = ({ sendingMtu, family }: InterfaceView): number =>
  sendingMtu - ipHeaderSize(family) - pfmHeaderSize(family);

/** The sources of one message. */
export class SourcePacker {
  private readonly lists = new Map<string, GroupSourceHoldtime & { sources: Address[] }>();

  constructor(
    private readonly family: Family,
    private room: number,
  ) {}

  /** False if the message is full. The first source is always taken. */
  add(source: Address, address: Address, holdtime: number): boolean {
    const key = `${address} ${holdtime}`;
    const list = this.lists.get(key);
    const size = encodedUnicastSize(this.family) + (list ? 0 : gshHeaderSize(this.family));
    if (size > this.room && this.lists.size > 0) return false;
    this.room -= size;
    const group = { address, length: addressBits(this.family) };
    if (list) list.sources.push(source);
    else this.lists.set(key, { group, holdtime, sources: [source] });
    return true;
  }

  items(): Item[] {
    return [...this.lists.values()].map((gsh) => ({ gsh, tlv: encodeGsh(gsh) }));
  }
}

/** Only a list of sources can be divided. Any other TLV that is too long is left to IP. */
function pieces({ tlv, gsh }: Item, family: Family, room: number): PfmTlv[] {
  if (!gsh || TLV_HEADER_SIZE + tlv.value.length <= room) return [tlv];
  const each = Math.max(1, Math.floor((room - gshHeaderSize(family)) / encodedUnicastSize(family)));
  return Array.from({ length: Math.ceil(gsh.sources.length / each) }, (_, i) => ({
    ...encodeGsh({ ...gsh, sources: gsh.sources.slice(i * each, (i + 1) * each) }),
    transitive: tlv.transitive,
  }));
}

/** The TLVs of each message that `items` need on `link`, in order. */
export function fitted(items: readonly Item[], link: InterfaceView): PfmTlv[][] {
  const room = roomOn(link);
  const messages: PfmTlv[][] = [];
  let left = 0;
  for (const tlv of items.flatMap((item) => pieces(item, link.family, room))) {
    const size = TLV_HEADER_SIZE + tlv.value.length;
    if (size > left) {
      messages.push([]);
      left = room;
    }
    messages.at(-1)!.push(tlv);
    left -= size;
  }
  return messages;
}
