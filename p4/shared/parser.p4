// Each family has its own states, as a chip's parser cannot remember the EtherType for so long.
#define PIM_STATES(message, register, inner) \
    state message { \
        packet.extract(hdr.pim); \
        transition select(hdr.pim.type) { \
            PIM_REGISTER: register; \
            default: accept; \
        } \
    } \
    state register { \
        packet.extract(hdr.pim_register); \
        transition select(hdr.pim_register.null_register) { \
            0: inner; \
            default: accept; \
        } \
    } \
    state inner { \
        packet.extract(hdr.inner); \
        transition accept; \
    }

// A packet that ends early keeps the headers parsed so far, and the controls test for those.
// `bad_checksum` is for an architecture that verifies the IPv4 header as it parses.
parser PacketParser(packet_in packet, inout headers_t hdr, inout bit<12> vlan_id,
                    inout bool bad_checksum) {
    PARSER_CHECKSUM(ipv4_checksum)

    state start {
        transition select(packet.lookahead<bit<16>>()) {
            PACKET_OUT_MARKER: from_controller;
            default: ethernet;
        }
    }

    state from_controller {
        packet.extract(hdr.from_controller);
        transition select(hdr.from_controller.inject_on) {
            NO_INTERFACE: accept;
            default: ethernet;
        }
    }

    state ethernet {
        packet.extract(hdr.ethernet);
        transition select(packet.lookahead<bit<16>>()) {
            ETHER_TYPE_VLAN: vlan;
            default: ether_type;
        }
    }

    state vlan {
        packet.extract(hdr.vlan);
        vlan_id = hdr.vlan.id;
        transition ether_type;
    }

    state ether_type {
        packet.extract(hdr.ether_type);
        transition select(hdr.ether_type.value) {
            ETHER_TYPE_IPV4: ipv4;
            ETHER_TYPE_IPV6: ipv6;
            default: user_ether_type;
        }
    }

    state ipv4 {
        packet.extract(hdr.ipv4);
        PARSER_VERIFY(ipv4_checksum, hdr.ipv4, bad_checksum)
        transition select(hdr.ipv4.ihl, hdr.ipv4.fragment, hdr.ipv4.protocol) {
            (5, 0, PROTOCOL_UDP): udp;
            (5, 0, PROTOCOL_PIM): pim_ipv4;
            default: accept;
        }
    }

    state ipv6 {
        packet.extract(hdr.ipv6);
        transition select(hdr.ipv6.next_header) {
            PROTOCOL_UDP: udp;
            PROTOCOL_PIM: pim_ipv6;
            PROTOCOL_ICMPV6: icmpv6;
            PROTOCOL_HOP_BY_HOP: extension;
            PROTOCOL_FRAGMENT: extension;
            default: accept;
        }
    }

    state extension {
        packet.extract(hdr.extension);
        transition accept;
    }

    state icmpv6 {
        packet.extract(hdr.icmpv6);
        transition accept;
    }

    state udp {
        packet.extract(hdr.udp);
        transition user_udp;
    }

    state maybe_rtp {
        transition select(packet.lookahead<bit<2>>()) {
            RTP_VERSION: rtp;
            default: accept;
        }
    }

    state rtp {
        packet.extract(hdr.rtp);
        transition accept;
    }

    PIM_STATES(pim_ipv4, register_ipv4, inner_ipv4)
    PIM_STATES(pim_ipv6, register_ipv6, inner_ipv6)

#include HOOK_PARSER
}
