import { Reader, Writer, fit } from './bytes';
import { WireError } from './error';

/** UDP destination ports: RFC 5881, which multipoint BFD shares, and RFC 5883. */
export const BFD_PORT = { singleHop: 3784, echo: 3785, multihop: 4784 } as const;
export const BFD_TTL = 255;

/** In the order of their codes. */
export const BFD_STATES = ['admin-down', 'down', 'init', 'up'] as const;
export type BfdState = (typeof BFD_STATES)[number];

/** RFC 5880 §4.1. Intervals are in microseconds. */
export interface BfdControl {
  readonly diagnostic: number;
  readonly state: BfdState;
  readonly poll: boolean;
  readonly final: boolean;
  readonly controlPlaneIndependent: boolean;
  readonly demand: boolean;
  readonly multipoint: boolean;
  readonly detectMult: number;
  readonly myDiscriminator: number;
  readonly yourDiscriminator: number;
  readonly desiredMinTx: number;
  readonly requiredMinRx: number;
  readonly requiredMinEchoRx: number;
  /** The Authentication Section, unchecked, when the A bit is set. */
  readonly authentication?: Uint8Array;
}

const VERSION = 1;
const SIZE = 24;
const AUTHENTICATION_PRESENT = 0x04;
const FLAG = {
  poll: 0x20,
  final: 0x10,
  controlPlaneIndependent: 0x08,
  demand: 0x02,
  multipoint: 0x01,
} as const;

/** Reads a UDP payload, with the checks of RFC 5880 §6.8.6 and RFC 8562 that need no session. */
export function decodeBfd(bytes: Uint8Array): BfdControl {
  const reader = new Reader(bytes, 'the BFD packet');
  const first = reader.u8();
  if (first >> 5 !== VERSION) {
    throw new WireError('bad-version', `BFD version ${first >> 5} is not ${VERSION}`);
  }
  const flags = reader.u8();
  const detectMult = reader.u8();
  const length = reader.u8();
  const authenticated = (flags & AUTHENTICATION_PRESENT) !== 0;
  if (length < (authenticated ? SIZE + 2 : SIZE)) {
    throw new WireError('bad-length', `a BFD length of ${length}`);
  }
  const packet = {
    diagnostic: first & 0x1f,
    state: BFD_STATES[flags >> 6]!,
    poll: (flags & FLAG.poll) !== 0,
    final: (flags & FLAG.final) !== 0,
    controlPlaneIndependent: (flags & FLAG.controlPlaneIndependent) !== 0,
    demand: (flags & FLAG.demand) !== 0,
    multipoint: (flags & FLAG.multipoint) !== 0,
    detectMult,
    myDiscriminator: reader.u32(),
    yourDiscriminator: reader.u32(),
    desiredMinTx: reader.u32(),
    requiredMinRx: reader.u32(),
    requiredMinEchoRx: reader.u32(),
  };
  const authentication = reader.bytes(length - SIZE);
  const fault = faultOf(packet);
  if (fault) throw new WireError('bad-bfd', `the BFD packet ${fault}`);
  return authenticated ? { ...packet, authentication } : packet;
}

function faultOf(packet: BfdControl): string | undefined {
  const { state, yourDiscriminator } = packet;
  if (packet.detectMult === 0) return 'has a Detect Mult of 0';
  if (packet.myDiscriminator === 0) return 'has a My Discriminator of 0';
  if (packet.multipoint) {
    if (yourDiscriminator !== 0) return 'is multipoint but has a Your Discriminator';
    return state === 'init' ? 'is multipoint but in state Init' : undefined;
  }
  const knowsPeer = state === 'init' || state === 'up';
  return knowsPeer && yourDiscriminator === 0
    ? `is ${state} with no Your Discriminator`
    : undefined;
}

export function encodeBfd(packet: BfdControl): Uint8Array {
  const { authentication } = packet;
  let flags =
    (BFD_STATES.indexOf(packet.state) << 6) | (authentication ? AUTHENTICATION_PRESENT : 0);
  for (const [name, bit] of Object.entries(FLAG))
    if (packet[name as keyof typeof FLAG]) flags |= bit;
  const length = SIZE + (authentication?.length ?? 0);
  const writer = new Writer(length)
    .u8((VERSION << 5) | fit(packet.diagnostic, 5))
    .u8(flags)
    .u8(packet.detectMult)
    .u8(length)
    .u32(packet.myDiscriminator)
    .u32(packet.yourDiscriminator)
    .u32(packet.desiredMinTx)
    .u32(packet.requiredMinRx)
    .u32(packet.requiredMinEchoRx);
  return (authentication ? writer.bytes(authentication) : writer).finish();
}
