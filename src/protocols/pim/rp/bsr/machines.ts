import type { Machine } from '../../../../core/machine';
import type { Bootstrap } from '../../../../wire/pim/messages';
import type { Zone } from './zone';

type CandidateState = 'candidate' | 'pending' | 'elected';
type ListenerState = 'no-info' | 'accept-any' | 'accept-preferred';
export type ZoneState = CandidateState | ListenerState;

export type ZoneEvent =
  | 'preferredBsm'
  | 'nonPreferredBsm'
  | 'nonPreferredFromElected'
  | 'timerExpired'
  | 'zoneExpired'
  | 'firstNeighbor';

export interface Step {
  readonly zone: Zone;
  /** Absent when the event is not a BSM. */
  readonly bsm?: Bootstrap;
}

const forward = ({ zone, bsm }: Step): void => zone.forward(bsm!);
/** Store RP-Set; Set Bootstrap Timer to BS_Timeout */
const follow = ({ zone, bsm }: Step): void => zone.follow(bsm!);
/** Set Bootstrap Timer to BS_Rand_Override */
const contend = ({ zone }: Step): void => zone.contend();
/** Originate BSM; Set Bootstrap Timer to BS_Period */
const originate = ({ zone }: Step): void => zone.originate();
/** A departing BSR's last message withdraws its own RPs, and every router must agree on that. */
const storeGoodbye = ({ zone, bsm }: Step): void => {
  if (bsm!.priority === 0) zone.learnt.store(bsm!);
};
/** A candidate that has just started takes the RPs in use, or it would displace them. */
const prime = ({ zone, bsm }: Step): void => {
  if (bsm!.noForward) zone.learnt.store(bsm!);
};
const originateSoon = ({ zone }: Step): void => zone.originateSoon();
const takeOffice = ({ zone }: Step): void => zone.takeOffice();
const leaveOffice = ({ zone }: Step): void => zone.candidates.clear();
const refresh = ({ zone }: Step): void => zone.learnt.refresh();
/** Remove BSR state; Set SZT to SZ_Timeout */
const forgetBsr = ({ zone }: Step): void => zone.forgetBsr();
const removeZone = ({ zone }: Step): void => zone.remove();

export const transitions: Machine<ZoneState, ZoneEvent, Step> = {
  // RFC 5059 §3.1.1, a candidate BSR
  candidate: {
    preferredBsm: ['candidate', forward, follow],
    // The RFC refreshes at other routers only, but a candidate's RPs must outlast the election too.
    timerExpired: ['pending', refresh, contend],
    nonPreferredFromElected: ['pending', forward, storeGoodbye, contend],
  },
  pending: {
    preferredBsm: ['candidate', forward, follow],
    timerExpired: ['elected', takeOffice, originate],
    nonPreferredBsm: ['pending', forward, prime],
  },
  elected: {
    preferredBsm: ['candidate', forward, follow],
    timerExpired: ['elected', originate],
    nonPreferredBsm: ['elected', originateSoon],
    // An election that nobody heard is held again: it told us of no RP, and no candidate RP of us.
    firstNeighbor: ['pending', leaveOffice, contend],
  },

  // RFC 5059 §3.1.2, any other router. With no BSR known, every BSM is a preferred one.
  'no-info': {
    preferredBsm: ['accept-preferred', forward, follow],
  },
  'accept-any': {
    preferredBsm: ['accept-preferred', forward, follow],
    zoneExpired: ['no-info', removeZone],
  },
  'accept-preferred': {
    preferredBsm: ['accept-preferred', forward, follow],
    timerExpired: ['accept-any', refresh, forgetBsr],
  },
};
