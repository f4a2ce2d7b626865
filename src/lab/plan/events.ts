import type { z } from 'zod';
import { type EventKind, type EventSettings, eventShapes, eventTime } from '../../config/lab';
import { section } from '../../config/values';
import {
  type Address,
  familyOf,
  isRoutableGroup,
  isUnicast,
  parseAddress,
} from '../../core/address';
import type { Path } from '../../system/files/problem';
import { closest } from '../../system/files/suggest';
import { validate } from '../../system/files/validate';
import { UDP_HEADER_SIZE } from '../../wire/udp';
import { ipHeaderSize } from '../../wire/ip';
import { addressPlus } from '../addresses';
import { RTP_HEADER_SIZE } from '../payload';
import { DEFAULT_MTU, type HostSpec, type LinkSpec, type Topology, addressOf } from '../topology';
import type { RawSettings } from './layers';
import { lookUp, noSuch, refuse } from './problems';

/** A checked event. The names of sources have become addresses. */
export type LabEvent<Kind extends EventKind = EventKind> = {
  [K in Kind]: EventSettings<K> & { readonly kind: K; readonly at: number; readonly path: Path };
}[Kind];

/** An event as a lab file writes it. Without `at`, it happens now. */
export type EventInput = {
  [K in EventKind]: z.input<z.ZodObject<(typeof eventShapes)[K]>> & { readonly at?: string };
}[EventKind];

const KINDS = Object.keys(eventShapes) as EventKind[];
const schemas = new Map<EventKind, z.ZodType<object>>(
  KINDS.map((kind) => [kind, section({ at: eventTime, ...eventShapes[kind] })]),
);

function kindOf(raw: RawSettings, path: Path): EventKind {
  const [kind, second] = KINDS.filter((key) => Object.hasOwn(raw, key));
  if (second) refuse([...path, second], `an event does one thing, and this one also has ${kind}`);
  if (kind) return kind;
  for (const key of Object.keys(raw)) {
    const meant = closest(key, KINDS);
    if (meant) refuse([...path, key], `unknown key; did you mean "${meant}"?`);
  }
  return refuse(path, `expected an event, with one of the keys ${KINDS.join(', ')}`);
}

/** Checks that `host` can use `count` groups from `group` on. */
export function checkGroups(
  { host, count }: { readonly host: string; readonly count: number },
  group: Address,
  path: Path,
  topology: Topology,
): HostSpec {
  const spec = lookUp(topology.hosts, 'host', host, [...path, 'host']);
  const { addresses, link } = spec.attachment;
  const family = familyOf(group);
  if (!addresses[family]) {
    refuse(path, `${group} is IPv${family}, but ${host}'s link ${link.name} has no such subnet`);
  }
  if (!isRoutableGroup(addressPlus(group, count - 1))) {
    refuse([...path, 'count'], `${count} groups from ${group} run out of the multicast range`);
  }
  return spec;
}

export function resolveSource(
  text: string,
  group: Address,
  path: Path,
  topology: Topology,
): Address {
  const family = familyOf(group);
  const address = parseAddress(text.trim()) ?? addressOf(topology, text, family);
  if (address === undefined) {
    if (topology.hosts.has(text)) refuse(path, `${text} has no IPv${family} address for ${group}`);
    if (/^[\d.]+$|:/.test(text)) refuse(path, `expected an address or a name, found "${text}"`);
    refuse(path, noSuch('host', text, topology.hosts.keys()));
  }
  if (familyOf(address) !== family) refuse(path, `expected an IPv${family} source for ${group}`);
  if (!isUnicast(address)) refuse(path, 'expected a unicast address');
  return address;
}

function checkSend(event: LabEvent<'send'>, topology: Topology): void {
  const { link } = checkGroups(event, event.send, event.path, topology).attachment;
  const path = [...event.path, 'size'];
  if (event.rtp && event.size < RTP_HEADER_SIZE) {
    refuse(path, `expected at least ${RTP_HEADER_SIZE} bytes, for the RTP header`);
  }
  const room = (link.mtu ?? DEFAULT_MTU) - ipHeaderSize(familyOf(event.send)) - UDP_HEADER_SIZE;
  if (event.dontFragment && event.size > room) {
    refuse(path, `with dont-fragment, at most ${room} bytes fit on link ${link.name}`);
  }
}

function checkSender({ from, path }: LabEvent<'cut' | 'lose'>, { name, members }: LinkSpec): void {
  const names = members.map(({ member }) => member);
  if (from !== undefined && !names.includes(from))
    refuse([...path, 'from'], noSuch(`member of ${name}`, from, names));
}

/** Checks one event against the topology. The `set` of a `configure` is left to `planRouter`. */
export function planEvent(raw: RawSettings, path: Path, topology: Topology): LabEvent {
  const kind = kindOf(raw, path);
  const settings = validate(schemas.get(kind)!, raw, [{ path, value: raw }]);
  const event = { ...settings, kind, path } as LabEvent;
  const resolve = (key: string, group: Address, names?: string[]): Address[] | undefined =>
    names?.map((name, index) => resolveSource(name, group, [...path, key, index], topology));
  switch (event.kind) {
    case 'join': {
      checkGroups(event, event.join, path, topology);
      if (event.source && event.exclude) {
        refuse([...path, 'exclude'], 'a join takes source or exclude, not both');
      }
      const source = resolve('source', event.join, event.source);
      return { ...event, source, exclude: resolve('exclude', event.join, event.exclude) };
    }
    case 'leave':
      checkGroups(event, event.leave, path, topology);
      return { ...event, source: resolve('source', event.leave, event.source) };
    case 'send':
      checkSend(event, topology);
      return event;
    case 'pause':
      lookUp(topology.hosts, 'host', event.pause, [...path, kind]);
      return event;
    case 'cut':
      checkSender(event, lookUp(topology.links, 'link', event.cut, [...path, kind]));
      return event;
    case 'lose':
      checkSender(event, lookUp(topology.links, 'link', event.link, [...path, 'link']));
      return event;
    case 'down':
    case 'restore':
    case 'set-link':
      lookUp(topology.links, 'link', raw[kind] as string, [...path, kind]);
      return event;
    case 'drain':
    case 'undrain': {
      const router = lookUp(topology.routers, 'router', raw[kind] as string, [...path, kind]);
      const links = router.attachments.map(({ link }) => link.name);
      if (event.link !== undefined && !links.includes(event.link))
        refuse([...path, 'link'], noSuch(`link of ${router.name}`, event.link, links));
      return event;
    }
    default:
      lookUp(topology.routers, 'router', raw[kind] as string, [...path, kind]);
      return event;
  }
}
