// Picks the path: control, unicast or multicast. IGMP and MLD are control whatever their group.
control Classify(inout headers_t hdr, inout ingress_metadata_t meta) {
    action local_address() {
        meta.bridge.path = PATH_CONTROL;
    }

    table local_addresses_v4 {
        key = { hdr.ipv4.destination: exact @name("address"); }
        actions = { local_address; }
        size = LOCAL_ADDRESS_SIZE;
    }

    table local_addresses_v6 {
        key = { hdr.ipv6.destination: exact @name("address"); }
        actions = { local_address; }
        size = LOCAL_ADDRESS_SIZE;
    }

    action rp_address() {
        meta.bridge.path = PATH_CONTROL;
        meta.to_rp = 1;
    }

    table rp_addresses_v4 {
        key = { hdr.ipv4.destination: exact @name("address"); }
        actions = { rp_address; }
        size = RP_ADDRESS_SIZE;
    }

    table rp_addresses_v6 {
        key = { hdr.ipv6.destination: exact @name("address"); }
        actions = { rp_address; }
        size = RP_ADDRESS_SIZE;
    }

    apply {
        if (hdr.ipv4.isValid()) {
            if (meta.bad_checksum == 1) {
                DROP(DROP_BAD_HEADER)
            } else if (IS_MULTICAST_V4(hdr.ipv4.destination)) {
                if (IS_LINK_GROUP_V4(hdr.ipv4.destination) || hdr.ipv4.protocol == PROTOCOL_IGMP) {
                    meta.bridge.path = PATH_CONTROL;
                } else {
                    meta.bridge.path = PATH_MULTICAST;
                }
            } else if (hdr.ipv4.destination == 0xffffffff) {
                meta.bridge.path = PATH_CONTROL;
            } else {
                meta.bridge.path = PATH_UNICAST;
                local_addresses_v4.apply();
                rp_addresses_v4.apply();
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
            } else {
                meta.bridge.path = PATH_UNICAST;
                local_addresses_v6.apply();
                rp_addresses_v6.apply();
            }
        } else if (hdr.ether_type.value == ETHER_TYPE_ARP) {
            meta.bridge.path = PATH_CONTROL;
        } else if (hdr.ether_type.value == ETHER_TYPE_IPV4 ||
                   hdr.ether_type.value == ETHER_TYPE_IPV6) {
            DROP(DROP_BAD_HEADER)
        } else {
            DROP(DROP_NOT_IP)
        }
    }
}
