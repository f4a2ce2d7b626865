#define BFD_PORT 3784

// The rows of the table below, by which headers they look at.
#define IN_IPV4(protocol, ours) (true, protocol, _, _, _, _, _, _, _, _, _, _, ours, _)
#define IN_IPV6(protocol, ours) (_, _, true, protocol, _, _, _, _, _, _, _, _, ours, _)
#define BEHIND(first, protocol, ours) (_, _, true, first, true, protocol, _, _, _, _, _, _, ours, _)
#define ICMPV6(type) (_, _, _, _, _, _, true, type, _, _, _, _, _, _)
#define PIM(type, ours) (_, _, _, _, _, _, _, _, true, type, _, _, ours, _)
#define UDP(port) (_, _, _, _, _, _, _, _, _, _, true, port, _, _)
#define ETHERNET(type) (_, _, _, _, _, _, _, _, _, _, _, _, _, type)

// Punts a packet for the router itself, in the class whose meter it must pass.
control ControlClass(inout headers_t hdr, inout ingress_metadata_t meta) {
    @hidden action punt(bit<4> class) {
        meta.bridge.path = PATH_NONE;
        PUNT(PUNT_CONTROL, class)
    }

    // As conditions, these would fill a whole stage of a chip.
    @hidden table classes {
        key = {
            hdr.ipv4.isValid(): ternary;
            hdr.ipv4.protocol: ternary;
            hdr.ipv6.isValid(): ternary;
            hdr.ipv6.next_header: ternary;
            hdr.extension.isValid(): ternary;
            hdr.extension.next_header: ternary;
            hdr.icmpv6.isValid(): ternary;
            hdr.icmpv6.type: ternary;
            hdr.pim.isValid(): ternary;
            hdr.pim.type: ternary;
            hdr.udp.isValid(): ternary;
            hdr.udp.destination_port: ternary;
            meta.to_our_mac: ternary;
            hdr.ether_type.value: ternary;
        }
        actions = { punt; }
        const entries = {
            ETHERNET(ETHER_TYPE_ARP): punt(CLASS_NEIGHBOR);
            ICMPV6(133): punt(CLASS_NEIGHBOR);
            ICMPV6(134 &&& 0xfe): punt(CLASS_NEIGHBOR);
            ICMPV6(136 &&& 0xfe): punt(CLASS_NEIGHBOR);

            PIM(PIM_HELLO, 0): punt(CLASS_HELLO);
            IN_IPV4(PROTOCOL_PIM, 0): punt(CLASS_PIM);
            IN_IPV6(PROTOCOL_PIM, 0): punt(CLASS_PIM);
            BEHIND(_, PROTOCOL_PIM, 0): punt(CLASS_PIM);
            IN_IPV4(PROTOCOL_PIM, 1): punt(CLASS_REGISTER);
            IN_IPV6(PROTOCOL_PIM, 1): punt(CLASS_REGISTER);
            BEHIND(_, PROTOCOL_PIM, 1): punt(CLASS_REGISTER);

            // IGMP, and what `IS_MLD` matches.
            IN_IPV4(PROTOCOL_IGMP, _): punt(CLASS_MEMBERSHIP);
            BEHIND(PROTOCOL_HOP_BY_HOP, PROTOCOL_ICMPV6, _): punt(CLASS_MEMBERSHIP);
            ICMPV6(130 &&& 0xfe): punt(CLASS_MEMBERSHIP);
            ICMPV6(132): punt(CLASS_MEMBERSHIP);
            ICMPV6(143): punt(CLASS_MEMBERSHIP);

            // The next port is that of Echo packets.
            UDP(BFD_PORT &&& 0xfffe): punt(CLASS_BFD);
        }
        const default_action = punt(CLASS_LOCAL);
    }

    apply {
        classes.apply();
    }
}
