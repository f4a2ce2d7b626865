// Gathers what `Decapsulate` needs to know.
control InspectRegister(in headers_t hdr, inout inspection_t inspection) {
    action filter_register(bit<1> deny) {
        inspection.denied = deny;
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

    apply {
        if (hdr.inner_ipv4.isValid()) {
            register_filter_v4.apply();
            inspection.length = hdr.inner_ipv4.total_length + REGISTER_OVERHEAD_V4;
            RegisterChecksumV4.apply(hdr, inspection.damaged);
        } else if (hdr.inner_ipv6.isValid()) {
            register_filter_v6.apply();
            inspection.length = hdr.inner_ipv6.payload_length + REGISTER_OVERHEAD_V6;
            RegisterChecksumV6.apply(hdr, inspection.damaged);
        }
    }
}

// RFC 7761 section 4.4.2: at the RP, the packet in a Register arrives on the Register interface.
// A Register that is denied or is not plainly well formed stays whole, for the controller.
control Decapsulate(inout headers_t hdr, inout ingress_metadata_t meta) {
    @hidden action unwrap() {
        hdr.pim.setInvalid();
        hdr.pim_register.setInvalid();
        meta.decapsulated = 1;
        meta.bridge.path = PATH_MULTICAST;
        meta.bridge.iif = REGISTER_INTERFACE;
        PUNT_WHOLE_REGISTER
    }

    @hidden action unwrap_v4() {
        hdr.ipv4 = hdr.inner_ipv4;
        hdr.inner_ipv4.setInvalid();
        unwrap();
    }

    @hidden action unwrap_v6() {
        hdr.ipv6 = hdr.inner_ipv6;
        hdr.inner_ipv6.setInvalid();
        unwrap();
    }

    // A chip tests about 40 bits at once, so each family takes two conditions.
    apply {
        if (hdr.inner_ipv4.isValid() && meta.inspection.length == hdr.ipv4.total_length) {
            if (IS_MULTICAST_V4(hdr.inner_ipv4.destination) &&
                !IS_LINK_GROUP_V4(hdr.inner_ipv4.destination) &&
                hdr.inner_ipv4.protocol != PROTOCOL_IGMP) {
                unwrap_v4();
            }
        } else if (hdr.inner_ipv6.isValid() && meta.inspection.length == hdr.ipv6.payload_length) {
            if (IS_MULTICAST_V6(hdr.inner_ipv6.destination) &&
                !IS_LINK_GROUP_V6(hdr.inner_ipv6.destination)) {
                unwrap_v6();
            }
        }
    }
}
