import { type Address, isLinkLocal, isUnspecified } from '../../../core/address';
import type { Timer } from '../../../core/clock';
import { type Machine, fire } from '../../../core/machine';
import type { RegisterTunnel } from '../../../forwarding/entry';
import type { IpPacket } from '../../../wire/ip';
import type { Register, RegisterStop } from '../../../wire/pim/messages';
import { asksForSources, relayToAnycastPeers } from './anycast';
import { couldRegister } from '../state/macros';
import type { Pim } from '../pim';
import type { SourceGroup } from '../state/tree';

type State = 'noInfo' | 'join' | 'joinPending' | 'prune';
type Event = 'timerExpired' | 'couldRegister' | 'cannotRegister' | 'registerStop' | 'rpChanged';

/** The Register state of a directly connected source. It exists outside NoInfo only. */
export class RegisterState {
  state: State = 'noInfo';
  /** The tunnel is in the source's entry while the state is Join. */
  tunnel: RegisterTunnel | undefined;
  readonly stopTimer: Timer;

  constructor(
    readonly sg: SourceGroup,
    public rp: Address,
  ) {
    this.stopTimer = sg.pim.env.clock.timer(() => this.apply('timerExpired'));
  }

  apply(event: Event): void {
    const { sg, state } = this;
    fire(machine, this, event, this);
    // An RP that is the source's DR needs no tunnel, and stops its own Registers.
    if ((this.state === 'join' || this.state === 'joinPending') && sg.pim.mrib.isLocal(this.rp)) {
      relayToAnycastPeers(sg.pim, sg.rp, registerOf(sg));
      fire(machine, this, 'registerStop', this);
    }
    if (this.state !== state) sg.pim.tib.touch(sg);
  }
}

/** A Register for this source, or with no packet a Null-Register. */
export const registerOf = (sg: SourceGroup, packet?: Uint8Array): Register => ({
  type: 'register',
  border: false,
  nullRegister: packet === undefined,
  innerSource: sg.source,
  group: sg.group,
  packet: packet ?? new Uint8Array(),
});

function suppress({ sg, stopTimer }: RegisterState): void {
  const { registerSuppressionTime, registerProbeTime } = sg.pim.settings.pimTimers;
  stopTimer.start(
    sg.pim.env.random.between(0.5, 1.5) * registerSuppressionTime - registerProbeTime,
  );
}

function probe({ sg, stopTimer, tunnel }: RegisterState): void {
  stopTimer.start(sg.pim.settings.pimTimers.registerProbeTime);
  if (tunnel) sg.pim.sendUnicast(registerOf(sg), tunnel.rp, tunnel.from);
}

function cancelTimer({ stopTimer }: RegisterState): void {
  stopTimer.stop();
}

/** RFC 7761 Figure 1 */
const machine: Machine<State, Event, RegisterState> = {
  noInfo: {
    couldRegister: ['join'],
  },
  join: {
    cannotRegister: ['noInfo'],
    registerStop: ['prune', suppress],
    rpChanged: ['join'],
  },
  joinPending: {
    timerExpired: ['join'],
    cannotRegister: ['noInfo', cancelTimer],
    registerStop: ['prune', suppress],
    rpChanged: ['join', cancelTimer],
  },
  prune: {
    timerExpired: ['joinPending', probe],
    cannotRegister: ['noInfo', cancelTimer],
    rpChanged: ['join', cancelTimer],
  },
};

/**
 * Registers come from our address on the source's subnet: the RP must have a route to that, or
 * it could not join the source either, and it cannot be an address shared by several routers.
 */
function tunnelFor(sg: SourceGroup, rp: Address): RegisterTunnel | undefined {
  const { mrib } = sg.pim;
  if (mrib.isLocal(rp)) return undefined;
  const onLink = sg.path?.interface.ip.addresses.find(({ address }) => !isLinkLocal(address));
  const from = onLink?.address ?? mrib.routerAddress(sg.family);
  return from === undefined ? undefined : { from, rp };
}

/** Raises the events that are changes in a macro's value. */
export function reviewRegister(sg: SourceGroup): void {
  if (!couldRegister(sg)) {
    sg.register?.apply('cannotRegister');
    sg.register = undefined;
    return;
  }
  const rp = sg.rp!.address;
  const register = (sg.register ??= new RegisterState(sg, rp));
  const tunnel = tunnelFor(sg, rp);
  // An RP address that becomes ours, or stops being ours, is as good as a new RP.
  const rpChanged = register.rp !== rp || tunnel?.rp !== register.tunnel?.rp;
  register.rp = rp;
  if (rpChanged || tunnel?.from !== register.tunnel?.from) register.tunnel = tunnel;
  if (register.state === 'noInfo') register.apply('couldRegister');
  else if (rpChanged) register.apply('rpChanged');
}

/** §4.4.1 */
export function receiveRegisterStop(pim: Pim, packet: IpPacket, message: RegisterStop): void {
  if (asksForSources(message)) return pim.anycast.tell(packet.source);
  const group = pim.tib.groups.get(message.group.address);
  if (!group) return;
  // §6.2: from anyone but the RP, it would be an easy way to silence a source.
  const { rp } = group;
  if (packet.source !== rp?.address && !rp?.anycast?.peers.includes(packet.source))
    return pim.drop('not-from-rp');
  const stopped = isUnspecified(message.source) ? group.sources() : [group.get(message.source)];
  for (const sg of stopped) sg?.register?.apply('registerStop');
}
