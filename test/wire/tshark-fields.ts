// For each of tshark's fields, the values that a line of `decode --json` says it should have.
// A key may name an IPv4 and an IPv6 field, of which a frame has one.

import { encodeTimeCode } from '../../src/wire/membership/time-code';

type Expectations = Record<string, (line: any) => unknown>;

const all = (list: any[] | undefined, pick: (item: any) => unknown) => (list ?? []).flatMap(pick);
const only = (types: string[], pick: (line: any) => unknown) => (line: any) =>
  types.includes(line.type) ? pick(line) : undefined;
/** tshark gives these once for a heading and once below it. */
const twice = (values: unknown[]) => values.flatMap((value) => [value, value]);

const gsh = (line: any) => (line.tlvs ?? []).filter((tlv: any) => tlv.name);
const groups = (line: any): any[] =>
  line.maskLength === undefined ? (line.groups ?? gsh(line)) : [line];
const sources = (line: any) =>
  all(line.groups, (set) => [set.joins ?? [], set.prunes ?? []].flat());
const rps = (line: any) => all(line.groups, (range) => range.rps ?? []);
const option = (line: any, type: number) => line.options?.find((o: any) => o.type === type);
const code = (names: string, name: string, first = 0) =>
  name === undefined ? undefined : names.split(' ').indexOf(name) + first;
const recordTypes = (line: any) =>
  all(line.records, (r) =>
    code('is-include is-exclude to-include to-exclude allow block', r.type, 1),
  );

const PIM_TYPES =
  'hello register register-stop join-prune bootstrap assert - - candidate-rp - df-election ecmp-redirect pfm';

const pim: Expectations = {
  'pim.type': (l) => code(PIM_TYPES, l.type),
  'pim.holdtime': (l) => l.holdtime ?? all(rps(l), (rp) => rp.holdtime),
  'pim.t': (l) => l.lanPruneDelay?.trackingSupport,
  'pim.propagation_delay': (l) => l.lanPruneDelay?.propagationDelay,
  'pim.override_interval': (l) => l.lanPruneDelay?.overrideInterval,
  'pim.dr_priority': (l) => l.drPriority,
  'pim.generation_id': (l) => l.generationId,
  'pim.address_list pim.address_list_ip6': (l) => l.addressList,
  'pim.state_refresh_version': (l) => option(l, 21)?.version,
  'pim.state_refresh_interval': (l) => option(l, 21)?.interval,
  'pim.register_flag.border': (l) => l.border,
  'pim.register_flag.null_register': (l) => l.nullRegister,
  'pim.group pim.group_ip6': (l) => twice(all(groups(l), (g) => g.group)),
  'pim.group_addr.flags.b': (l) => all(groups(l), (g) => g.bidir),
  'pim.group_addr.flags.z': (l) => all(groups(l), (g) => g.adminScope),
  'pim.mask_len': (l) =>
    all(groups(l), (g) => [
      g.maskLength,
      ...sources({ groups: [g] }).map(() => (g.group.includes(':') ? 128 : 32)),
    ]),
  'pim.upstream_neighbor pim.upstream_neighbor_ip6': (l) => l.upstreamNeighbor,
  'pim.numjoins': (l) => all(l.groups, (set) => set.joins?.length),
  'pim.numprunes': (l) => all(l.groups, (set) => set.prunes?.length),
  'pim.source pim.source_ip6': (l) =>
    only(['assert', 'register-stop'], () => l.multicastSource)(l) ??
    [all(sources(l), (s) => s.address), all(gsh(l), (tlv) => tlv.sources)].flat(),
  'pim.source_addr.flags.s': (l) => all(sources(l), (s) => s.sparse),
  'pim.source_addr.flags.w': (l) => all(sources(l), (s) => s.wildcard),
  'pim.source_addr.flags.r': (l) => all(sources(l), (s) => s.rpt),
  'pim.rpt': (l) => l.rpt,
  'pim.metric_pref': (l) => l.preference,
  'pim.metric': (l) => l.metric,
  'pim.fragment_tag': (l) => l.fragmentTag,
  'pim.hash_mask_len': (l) => l.hashMaskLength,
  'pim.bsr_priority': only(['bootstrap'], (l) => l.priority),
  'pim.bsr pim.bsr_ip6': (l) => l.bsr,
  'pim.rp_count': (l) => all(l.groups, (range) => range.rpCount),
  'pim.rp pim.rp_ip6': (l) => l.rp ?? all(rps(l), (rp) => rp.address),
  'pim.priority': (l) => (l.type === 'bootstrap' ? all(rps(l), (rp) => rp.priority) : l.priority),
  'pim.df_elect.subtype': (l) => code('offer winner backoff pass', l.subtype, 1),
  'pim.originator pim.originator_ip6': (l) => l.originator,
  'pim.pfmnoforwardbit': only(['pfm'], (l) => l.noForward),
  'pim.transitivetype': (l) => all(l.tlvs, (tlv) => tlv.transitive),
  'pim.srcholdtime': (l) => all(gsh(l), (tlv) => tlv.holdtime),
};

const igmp: Expectations = {
  'igmp.version': (l) => l.version,
  'igmp.type': (l) =>
    ({ query: 0x11, leave: 0x17, report: [0x12, 0x16, 0x22][l.version - 1] })[l.type as 'query'],
  'igmp.maddr': (l) => l.group ?? all(l.records, (r) => r.group),
  'igmp.max_resp': (l) =>
    l.version === 2 ? (l.maxResponseMs ?? 0) / 100 : l.maxResponseMs && l.maxResponseMs / 100,
  'igmp.s': (l) => l.suppress,
  'igmp.qrv': (l) => l.robustness,
  // Here tshark gives the code, and in MLD the time that it stands for.
  'igmp.qqic': (l) => l.queryIntervalMs && encodeTimeCode(l.queryIntervalMs / 1000, 8),
  'igmp.record_type': recordTypes,
  'igmp.saddr': (l) => l.sources ?? all(l.records, (r) => r.sources),
};

const mld: Expectations = {
  'icmpv6.type': (l) =>
    ({ query: 130, leave: 132, report: [131, 143][l.version - 1] })[l.type as 'query'],
  'icmpv6.mld.multicast_address': (l) => l.group,
  'icmpv6.mld.maximum_response_code icmpv6.mld.maximum_response_delay': (l) =>
    l.records ? undefined : (l.maxResponseMs ?? 0),
  'icmpv6.mld.flag.s': (l) => l.suppress,
  'icmpv6.mld.flag.qrv': (l) => l.robustness,
  'icmpv6.mld.qqi': (l) => l.queryIntervalMs && l.queryIntervalMs / 1000,
  'icmpv6.mld.source_address': (l) => l.sources,
  'icmpv6.mldr.mar.record_type': recordTypes,
  'icmpv6.mldr.mar.multicast_address': (l) => all(l.records, (r) => r.group),
  'icmpv6.mldr.mar.source_address': (l) => all(l.records, (r) => r.sources),
};

const bfd: Expectations = {
  'udp.srcport': (l) => l.sourcePort,
  'udp.dstport': (l) => l.destinationPort,
  'bfd.diag': (l) => l.diagnostic,
  'bfd.sta': (l) => code('admin-down down init up', l.state),
  'bfd.flags.p': (l) => l.poll,
  'bfd.flags.f': (l) => l.final,
  'bfd.flags.c': (l) => l.controlPlaneIndependent,
  'bfd.flags.d': (l) => l.demand,
  'bfd.flags.m': (l) => l.multipoint,
  'bfd.auth.type': (l) => l.authenticationType,
  'bfd.detect_time_multiplier': (l) => l.detectMult,
  'bfd.my_discriminator': (l) => l.myDiscriminator,
  'bfd.your_discriminator': (l) => l.yourDiscriminator,
  'bfd.desired_min_tx_interval': (l) => l.desiredMinTx,
  'bfd.required_min_rx_interval': (l) => l.requiredMinRx,
  'bfd.required_min_echo_interval': (l) => l.requiredMinEchoRx,
};

export const EXPECTATIONS: Record<string, Expectations> = { pim, igmp, mld, bfd };
