// Picks the path: control, unicast or multicast. IGMP and MLD are control whatever their group.
control Classify(inout headers_t hdr, inout ingress_metadata_t meta) {
    action local_address() {
        meta.bridge.path = PATH_CONTROL;
    }

    action other_address() {
        meta.bridge.path = PATH_UNICAST;
    }

    table local_addresses_v4 {
        key = { hdr.ipv4.destination: exact @name("address"); }
        actions = { local_address; @defaultonly other_address; }
        const default_action = other_address;
        size = LOCAL_ADDRESS_SIZE;
    }

    table local_addresses_v6 {
        key = { hdr.ipv6.destination: exact @name("address"); }
        actions = { local_address; @defaultonly other_address; }
        const default_action = other_address;
        size = LOCAL_ADDRESS_SIZE;
    }

    action rp_address() {
        meta.bridge.path = PATH_CONTROL;
        meta.to_rp = 1;
    }

    table rp_addresses_v4 {
        key = { hdr.ipv4.destination: exact @name("address"); }
        actions = { rp_address; @defaultonly NoAction; }
        const default_action = NoAction;
        size = RP_ADDRESS_SIZE;
    }

    table rp_addresses_v6 {
        key = { hdr.ipv6.destination: exact @name("address"); }
        actions = { rp_address; @defaultonly NoAction; }
        const default_action = NoAction;
        size = RP_ADDRESS_SIZE;
    }

    @hidden action take(bit<3> path, bit<5> drop) {
        meta.bridge.path = path;
        meta.drop = drop;
    }

    // Frames with no whole IP header. Only a packet-out gets past `Interfaces` with no EtherType.
    @hidden table other_frames {
        key = {
            hdr.ether_type.isValid(): ternary;
            hdr.ether_type.value: ternary;
        }
        actions = { take; }
        const entries = {
            (false, _): take(PATH_VERBATIM, DROP_NONE);
            (true, ETHER_TYPE_ARP): take(PATH_CONTROL, DROP_NONE);
            (true, ETHER_TYPE_IPV4): take(PATH_NONE, DROP_BAD_HEADER);
            (true, ETHER_TYPE_IPV6): take(PATH_NONE, DROP_BAD_HEADER);
        }
        const default_action = take(PATH_NONE, DROP_NOT_IP);
    }

    apply {
        if (hdr.ipv4.isValid()) {
            if (meta.bad_checksum && hdr.ipv4.ihl == 5) {
                DROP(DROP_BAD_HEADER)
            } else if (IS_MULTICAST_V4(hdr.ipv4.destination)) {
                if (IS_LINK_GROUP_V4(hdr.ipv4.destination) || hdr.ipv4.protocol == PROTOCOL_IGMP) {
                    meta.bridge.path = PATH_CONTROL;
                } else {
                    meta.bridge.path = PATH_MULTICAST;
                }
            } else if (hdr.ipv4.destination == 0xffffffff) {
                meta.bridge.path = PATH_CONTROL;
            } else if (rp_addresses_v4.apply().miss) {
                local_addresses_v4.apply();
            }
        } else if (hdr.ipv6.isValid()) {
            if (IS_MULTICAST_V6(hdr.ipv6.destination)) {
                if (IS_LINK_GROUP_V6(hdr.ipv6.destination) || IS_MLD(hdr)) {
                    meta.bridge.path = PATH_CONTROL;
                } else {
                    meta.bridge.path = PATH_MULTICAST;
                }
            } else if (IS_LINK_LOCAL_V6(hdr.ipv6.destination)) {
                meta.bridge.path = PATH_CONTROL;
            } else if (rp_addresses_v6.apply().miss) {
                local_addresses_v6.apply();
            }
        } else {
            other_frames.apply();
        }
    }
}
