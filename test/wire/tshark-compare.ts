import { EXPECTATIONS } from './tshark-fields';

export const FIELDS = [
  ...Object.values(EXPECTATIONS).flatMap((table) =>
    Object.keys(table).flatMap((key) => key.split(' ')),
  ),
  ...['ip.src', 'ip.dst', 'ip.ttl', 'ipv6.src', 'ipv6.dst', 'ipv6.hlim', 'vlan.id'],
  ...['frame.protocols', 'pim.optiontype', 'pim.res_bytes'],
];

const normal = (values: unknown) =>
  [values]
    .flat()
    .filter((value) => value !== undefined)
    .map((value) => ({ True: 1, False: 0 })[String(value)] ?? value)
    .map((value) => (Number.isNaN(Number(value)) ? value : Number(value)));

/** Every field in which a line of ours and tshark's reading of the frame differ. */
export function differences(line: any, theirs: Record<string, string[]>): string[] {
  const found: string[] = [];
  const compare = (name: string, ours: unknown, other: unknown) => {
    const [a, b] = [normal(ours).join(), normal(other).join()];
    if (a !== b) found.push(`frame ${line.frame} ${line.type} ${name}: ours ${a}, tshark's ${b}`);
  };
  const ip = line.source.includes(':') ? 'ipv6' : 'ip';
  const [sources, destinations] = [theirs[`${ip}.src`]!, theirs[`${ip}.dst`]!];
  compare('source', line.source, sources[0]);
  compare('destination', line.destination, destinations[0]);
  compare('ttl', line.ttl, theirs[ip === 'ip' ? 'ip.ttl' : 'ipv6.hlim']![0]);
  compare('vlan', line.vlan, theirs['vlan.id']);
  // tshark does not read the body of an ECMP Redirect.
  if (line.error || line.type === 'ecmp-redirect') return found;
  if (line.type === 'register') {
    const inner = theirs['pim.source'] ?? theirs['pim.source_ip6'];
    compare('inner source', line.multicastSource, inner ?? sources[1]);
    compare('group', line.group, theirs['pim.group'] ?? theirs['pim.group_ip6'] ?? destinations[1]);
    for (const key of ['pim.register_flag.border', 'pim.register_flag.null_register']) {
      compare(key, EXPECTATIONS.pim![key]!(line), theirs[key]);
    }
    return found;
  }
  if (line.type === 'hello') {
    const others = theirs['pim.optiontype']?.filter((type) => !/^(1|2|19|20|24)$/.test(type));
    compare(
      'options',
      line.options.map((option: any) => option.type),
      others,
    );
  }
  if (line.type === 'bootstrap') {
    compare('no-forward', line.noForward, theirs['pim.res_bytes']![0] === '80');
  }
  for (const [key, ours] of Object.entries(EXPECTATIONS[line.protocol]!)) {
    compare(
      key,
      ours(line),
      key.split(' ').flatMap((field) => theirs[field] ?? []),
    );
  }
  return found;
}

export const isControl = (frame: Record<string, string[]>) =>
  /:(pim|igmp|bfd)\b/.test(frame['frame.protocols']![0]!) ||
  /^(13[012]|143)$/.test(frame['icmpv6.type']?.[0] ?? '');
