#define BFD_PORT 3784

// Punts a packet for the router itself, in the class whose meter it must pass.
control ControlClass(inout headers_t hdr, inout ingress_metadata_t meta) {
    apply {
        bit<8> protocol = 0;
        if (hdr.ipv4.isValid()) {
            protocol = hdr.ipv4.protocol;
        } else if (hdr.extension.isValid()) {
            protocol = hdr.extension.next_header;
        } else if (hdr.ipv6.isValid()) {
            protocol = hdr.ipv6.next_header;
        }

        meta.bridge.path = PATH_NONE;
        meta.punt.reason = PUNT_CONTROL;
        if (hdr.ether_type.value == ETHER_TYPE_ARP) {
            meta.punt.class = CLASS_NEIGHBOR;
        } else if (protocol == PROTOCOL_PIM) {
            if (meta.to_our_mac == 1) {
                meta.punt.class = CLASS_REGISTER;
            } else if (hdr.pim.isValid() && hdr.pim.type == PIM_HELLO) {
                meta.punt.class = CLASS_HELLO;
            } else {
                meta.punt.class = CLASS_PIM;
            }
        } else if (protocol == PROTOCOL_IGMP || IS_MLD(hdr)) {
            meta.punt.class = CLASS_MEMBERSHIP;
        } else if (hdr.udp.isValid() && hdr.udp.destination_port == BFD_PORT) {
            meta.punt.class = CLASS_BFD;
        } else if (hdr.icmpv6.isValid() && hdr.icmpv6.type >= 133 && hdr.icmpv6.type <= 137) {
            meta.punt.class = CLASS_NEIGHBOR;
        } else {
            meta.punt.class = CLASS_LOCAL;
        }
    }
}
