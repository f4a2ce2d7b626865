import { getU16 } from '../bytes';
import { WireError } from '../error';
import { ETHER_TYPE } from '../ethernet';

export const LINK_TYPE = {
  ethernet: 1,
  raw: 101,
  linuxCooked: 113,
  ipv4: 228,
  ipv6: 229,
  linuxCooked2: 276,
} as const;

const HEADERS: Record<number, { etherTypeAt: number; size: number }> = {
  [LINK_TYPE.ethernet]: { etherTypeAt: 12, size: 14 },
  [LINK_TYPE.linuxCooked]: { etherTypeAt: 14, size: 16 },
  [LINK_TYPE.linuxCooked2]: { etherTypeAt: 0, size: 20 },
};

/** 12 is what some systems write for raw IP. */
const RAW_IP: readonly number[] = [LINK_TYPE.raw, LINK_TYPE.ipv4, LINK_TYPE.ipv6, 12];
/** 802.1Q, 802.1ad, and the latter's forerunner. */
const TAGS: readonly number[] = [ETHER_TYPE.vlan, 0x88a8, 0x9100];

export interface LinkPayload {
  /** The innermost tag's. */
  readonly vlan?: number;
  readonly ip: Uint8Array;
}

/** The IP packet in a captured frame, or undefined if it holds something else. */
export function ipOfFrame(linkType: number, bytes: Uint8Array): LinkPayload | undefined {
  if (RAW_IP.includes(linkType)) return { ip: bytes };
  const header = HEADERS[linkType];
  if (!header) {
    throw new WireError(
      'unknown-link-type',
      `link type ${linkType} is not Ethernet, raw IP or Linux cooked`,
    );
  }
  let { etherTypeAt, size } = header;
  let vlan: number | undefined;
  while (size + 4 <= bytes.length && TAGS.includes(getU16(bytes, etherTypeAt))) {
    vlan = getU16(bytes, size) & 0xfff;
    etherTypeAt = size + 2;
    size += 4;
  }
  if (size > bytes.length) return undefined;
  const etherType = getU16(bytes, etherTypeAt);
  const isIp = etherType === ETHER_TYPE.ipv4 || etherType === ETHER_TYPE.ipv6;
  return isIp ? { vlan, ip: bytes.subarray(size) } : undefined;
}
