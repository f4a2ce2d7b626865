#define ETHER_TYPE_IPV4 0x0800
#define ETHER_TYPE_ARP 0x0806
#define ETHER_TYPE_VLAN 0x8100
#define ETHER_TYPE_IPV6 0x86dd

#define PROTOCOL_HOP_BY_HOP 0
#define PROTOCOL_IGMP 2
#define PROTOCOL_UDP 17
#define PROTOCOL_FRAGMENT 44
#define PROTOCOL_ICMPV6 58
#define PROTOCOL_PIM 103

#define RTP_VERSION 2

// BIDIR has no RPF check, so two Designated Forwarders on a link would make a loop. Each begins the
// source MAC of what it sends downstream with this, and takes no such frame upstream again.
#define DOWNWARD_MAC 0x02b1d1
#ifndef MARKS_DOWNWARD
#define MARKS_DOWNWARD true
#endif

// The version and the type, which share a byte.
#define PIM_HELLO 0x20
#define PIM_REGISTER 0x21

// What encapsulation adds: an IP header, and 8 bytes of PIM.
#define REGISTER_OVERHEAD_V4 28
#define REGISTER_OVERHEAD_V6 48

#define IS_MULTICAST_V4(address) (address[31:28] == 0xe)
#define IS_MULTICAST_V6(address) (address[127:120] == 0xff)
// Given that the address is a group: 224.0.0.0/24, or link scope and less.
#define IS_LINK_GROUP_V4(address) (address[27:8] == 0)
#define IS_LINK_GROUP_V6(address) (address[115:113] == 0 || address[115:112] == 2)
#define IS_LINK_LOCAL_V6(address) (address[127:118] == 0x3fa)

// RFC 5761 section 4: a second byte from 192 to 223 is RTCP.
#define IS_RTP(hdr) (hdr.rtp.isValid() && hdr.rtp.marker_and_type[7:5] != 6)

#define TTL_EXPIRES(hdr) \
    ((hdr.ipv4.isValid() && hdr.ipv4.ttl[7:1] == 0) || \
     (hdr.ipv6.isValid() && hdr.ipv6.hop_limit[7:1] == 0))

// MLD follows a Hop-by-Hop header of any length, so all ICMPv6 behind one counts as MLD.
#define IS_MLD(hdr) \
    ((hdr.extension.isValid() && hdr.ipv6.next_header == PROTOCOL_HOP_BY_HOP && \
      hdr.extension.next_header == PROTOCOL_ICMPV6) || \
     (hdr.icmpv6.isValid() && \
      (hdr.icmpv6.type & 0xfe == 130 || hdr.icmpv6.type == 132 || hdr.icmpv6.type == 143)))

@controller_header("packet_in")
header packet_in_t {
    bit<8> reason;
    interface_t iif;
    interface_t output;  // an interface or a tunnel
    bit<32> argument;
}

@controller_header("packet_out")
header packet_out_t {
    bit<16> marker;
    interface_t inject_on;  // NO_INTERFACE sends the frame out of `port` as it is
    bit<7> padding;
    port_t port;
}

header ethernet_t {
    mac_t destination;
    mac_t source;
}

header vlan_t {
    bit<16> tpid;
    bit<4> priority;
    bit<12> id;
}

header ether_type_t {
    bit<16> value;
}

// Options are never parsed. They travel as payload, and the checksum is only adjusted.
header ipv4_t {
    bit<4> version;
    bit<4> ihl;
    bit<8> traffic_class;
    bit<16> total_length;
    bit<16> identification;
    bit<2> flags;
    bit<14> fragment;  // More Fragments and the offset: 0 in a whole packet
    bit<8> ttl;
    bit<8> protocol;
    bit<16> checksum;
    bit<32> source;
    bit<32> destination;
}

#define CHECKSUMMED(ip) { \
    ip.version, ip.ihl, ip.traffic_class, ip.total_length, ip.identification, ip.flags, \
    ip.fragment, ip.ttl, ip.protocol, ip.source, ip.destination }

header ipv6_t {
    bit<4> version;
    bit<8> traffic_class;
    bit<20> flow_label;
    bit<16> payload_length;
    bit<8> next_header;
    bit<8> hop_limit;
    bit<128> source;
    bit<128> destination;
}

// Headers that are only classified are parsed no further than that needs.
header next_header_t {
    bit<8> next_header;
}

header icmpv6_t {
    bit<8> type;
}

header udp_t {
    bit<16> source_port;
    bit<16> destination_port;
    bit<16> length;
    bit<16> checksum;
}

header rtp_t {
    bit<8> version_and_flags;
    bit<8> marker_and_type;
    bit<16> sequence;
    bit<32> timestamp;
    bit<32> ssrc;
}

header pim_t {
    bit<8> type;
    bit<8> reserved;
    bit<16> checksum;
}

header pim_register_t {
    bit<1> border;
    bit<1> null_register;
    bit<30> reserved;
}

#include HOOK_HEADERS

struct headers_t {
    packet_in_t to_controller;
    packet_out_t from_controller;
    ethernet_t ethernet;
    vlan_t vlan;
    ether_type_t ether_type;
    // The Register that egress builds.
    ipv4_t tunnel_ipv4;
    ipv6_t tunnel_ipv6;
    pim_t tunnel_pim;
    pim_register_t tunnel_register;
    ipv4_t ipv4;
    ipv6_t ipv6;
    next_header_t extension;
    icmpv6_t icmpv6;
    udp_t udp;
    rtp_t rtp;
    pim_t pim;
    pim_register_t pim_register;
    ipv4_t inner_ipv4;
    ipv6_t inner_ipv6;
    user_headers_t user;
}
