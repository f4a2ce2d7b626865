// RFC 7761 section 4.4.2: at the RP, the packet in a Register arrives on the Register interface.
// A Register that is denied or is not plainly well formed stays whole, for the controller.
control Decapsulate(inout headers_t hdr, inout ingress_metadata_t meta) {
    bit<1> denied = 0;

    action filter_register(bit<1> deny) {
        denied = deny;
    }

    table register_filter_v4 {
        key = { hdr.ipv4.source: lpm @name("prefix"); }
        actions = { filter_register; }
        size = REGISTER_FILTER_SIZE;
    }

    table register_filter_v6 {
        key = { hdr.ipv6.source: lpm @name("prefix"); }
        actions = { filter_register; }
        size = REGISTER_FILTER_SIZE;
    }

    action unwrap() {
        hdr.pim.setInvalid();
        hdr.pim_register.setInvalid();
        hdr.inner_ipv4.setInvalid();
        hdr.inner_ipv6.setInvalid();
        meta.decapsulated = 1;
        meta.bridge.path = PATH_MULTICAST;
        meta.bridge.iif = REGISTER_INTERFACE;
    }

    apply {
        bit<1> damaged;
        RegisterChecksum.apply(hdr, damaged);
        if (hdr.inner_ipv4.isValid()) {
            register_filter_v4.apply();
            bit<16> length = hdr.inner_ipv4.total_length + REGISTER_OVERHEAD_V4;
            if (denied == 0 && damaged == 0 && length == hdr.ipv4.total_length &&
                IS_MULTICAST_V4(hdr.inner_ipv4.destination) &&
                !IS_LINK_GROUP_V4(hdr.inner_ipv4.destination) &&
                hdr.inner_ipv4.protocol != PROTOCOL_IGMP) {
                hdr.ipv4 = hdr.inner_ipv4;
                unwrap();
            }
        } else if (hdr.inner_ipv6.isValid()) {
            register_filter_v6.apply();
            bit<16> length = hdr.inner_ipv6.payload_length + REGISTER_OVERHEAD_V6;
            if (denied == 0 && damaged == 0 && length == hdr.ipv6.payload_length &&
                IS_MULTICAST_V6(hdr.inner_ipv6.destination) &&
                !IS_LINK_GROUP_V6(hdr.inner_ipv6.destination)) {
                hdr.ipv6 = hdr.inner_ipv6;
                unwrap();
            }
        }
    }
}
