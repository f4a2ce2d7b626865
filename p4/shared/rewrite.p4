// Turns a packet into the frame that leaves: TTL, checksum, MACs and VLAN tag.
control Rewrite(inout headers_t hdr, inout egress_metadata_t meta) {
    apply {
        bool to_group = meta.bridge.path == PATH_MULTICAST && !hdr.tunnel_pim.isValid();
        if (hdr.ipv4.isValid()) {
            hdr.ipv4.ttl = hdr.ipv4.ttl - 1;
            // RFC 1624. Adjusting works whatever the options, and leaves a bad checksum bad.
            if (hdr.ipv4.checksum[15:8] == 0xff || hdr.ipv4.checksum == 0xfeff) {
                hdr.ipv4.checksum = hdr.ipv4.checksum + 0x0101;
            } else {
                hdr.ipv4.checksum = hdr.ipv4.checksum + 0x0100;
            }
            if (to_group) {
                hdr.ethernet.destination = 24w0x01005e ++ 1w0 ++ hdr.ipv4.destination[22:0];
            }
        } else {
            hdr.ipv6.hop_limit = hdr.ipv6.hop_limit - 1;
            if (to_group) {
                hdr.ethernet.destination = 16w0x3333 ++ hdr.ipv6.destination[31:0];
            }
        }

        hdr.ethernet.source = meta.source_mac;
        if (MARKS_DOWNWARD && meta.bridge.oif[15:15] == 1 &&
            meta.bridge.oif[11:0] != meta.output[11:0]) {
            hdr.ethernet.source[47:24] = DOWNWARD_MAC;
        }
        if (meta.vlan == 0) {
            hdr.vlan.setInvalid();
        } else {
            hdr.vlan = { ETHER_TYPE_VLAN, 0, meta.vlan };
        }
    }
}
