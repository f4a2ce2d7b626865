import { type Address, FAMILIES, type Family, familyOf } from '../../core/address';
import { parseInterfaceAddress } from '../../core/prefix';
import { type Path, valueAt } from '../../system/files/problem';
import { type RouterSpec, type Topology, addressOf } from '../topology';
import { type RawSettings, asList, isMap } from './layers';

/** Keys beside a name that say which family it stands for, the most telling first. */
const FAMILY_KEYS = ['groups', 'group', 'address', 'prefix', 'source', 'sources'];
/** Under these keys a router's name means its address on a shared link, not its loopback. */
const NEIGHBOR_KEY = /^(via|secondary)$|neighbor/;

function familyIn(value: unknown): Family | undefined {
  const parsed = typeof value === 'string' ? parseInterfaceAddress(value.trim()) : undefined;
  return parsed && familyOf(parsed.address);
}

function familiesOf(map: RawSettings): Family[] | undefined {
  const found = FAMILY_KEYS.map((key) => asList(map[key]).flatMap((v) => familyIn(v) ?? []));
  const first = found.find((families) => families.length > 0);
  return first && [...new Set(first)];
}

/** `entry` without its groups of the other family. */
function narrowed(entry: RawSettings, family: Family): RawSettings {
  if (!Array.isArray(entry.groups)) return entry;
  return {
    ...entry,
    groups: entry.groups.filter((range) => (familyIn(range) ?? family) === family),
  };
}

/**
 * Puts addresses in place of the routers' and hosts' names at `suspects`, the paths that the
 * schema refused. Going by the schema serves extensions' keys too, and leaves alone a word such
 * as `rtp` that happens to be a host's name. Undefined if there is no such name.
 */
export function withAddresses(
  settings: RawSettings,
  suspects: readonly Path[],
  router: RouterSpec,
  topology: Topology,
): RawSettings | undefined {
  const isNode = (value: unknown): boolean =>
    typeof value === 'string' && (topology.routers.has(value) || topology.hosts.has(value));
  const names = suspects.filter((path) => isNode(valueAt(settings, path)));
  if (names.length === 0) return undefined;

  function resolve(name: string, path: Path, family: Family): Address[] {
    const nextDoor = path.some((key) => NEIGHBOR_KEY.test(String(key)))
      ? router.attachments.flatMap(({ link }) => link.members.filter((m) => m.member === name))
      : [];
    const shared = nextDoor.flatMap(({ addresses }) => addresses[family] ?? []);
    return shared.length > 0 ? shared : [addressOf(topology, name, family) ?? []].flat();
  }

  function visit(value: unknown, path: Path, families: readonly Family[]): unknown {
    if (!names.some((name) => path.every((key, i) => key === name[i]))) return value;
    if (isMap(value)) {
      const own = familiesOf(value) ?? families;
      const entries = Object.entries(value);
      return Object.fromEntries(entries.map(([k, item]) => [k, visit(item, [...path, k], own)]));
    }
    if (!Array.isArray(value)) {
      const addresses = families.flatMap((family) => resolve(value as string, path, family));
      return addresses.length > 1 ? addresses : (addresses[0] ?? value);
    }
    // An entry for both families becomes two. The second goes last, so that indexes stay true.
    const seconds: unknown[] = [];
    const firsts = value.map((item: unknown, index) => {
      const at = [...path, index];
      const visited = visit(item, at, families);
      if (visited === item || Array.isArray(item)) return visited;
      const [first, ...rest] = isMap(item)
        ? (familiesOf(item) ?? families).map((f) => visit(narrowed(item, f), at, [f]))
        : asList(visited);
      seconds.push(...rest);
      return first;
    });
    return [...firsts, ...seconds];
  }

  return visit(settings, [], FAMILIES) as RawSettings;
}
