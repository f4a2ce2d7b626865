// Runs once for each routed copy. A punt from here is the packet as this control leaves it.
control EgressStages(inout headers_t hdr, inout egress_metadata_t meta) {
    METER(output_meters, INTERFACE_SIZE + TUNNEL_SIZE);
    REASON_COUNTER(egress_drops, 32, meta.drop)

    action set_output(mac_t mac, bit<12> vlan, bit<16> mtu) {
        meta.source_mac = mac;
        meta.vlan = vlan;
        meta.mtu = mtu;
    }

    table output_interfaces {
        key = { meta.oif: exact @name("oif"); }
        actions = { set_output; }
        size = INTERFACE_SIZE;
    }

    // In actions, or the compiler folds these into a condition, where a chip cannot subtract.
    @hidden action measure_for_link() {
        meta.excess = meta.length |-| meta.mtu;
    }

    @hidden action measure_for_path() {
        meta.excess = meta.length |-| meta.path_mtu;
        meta.mtu = meta.path_mtu;
    }

    apply {
        if (hdr.ipv4.isValid()) {
            meta.length = hdr.ipv4.total_length;
        } else {
            meta.length = hdr.ipv6.payload_length |+| 40;
        }
        if (meta.output[12:12] == 1) {
            Encapsulate.apply(hdr, meta);
        } else {
            meta.oif = meta.output;
        }

        output_interfaces.apply();
        if (meta.path_mtu == 0) {
            measure_for_link();
        } else {
            measure_for_path();
        }

        if (meta.bridge.path == PATH_MULTICAST && meta.output == meta.bridge.iif) {
            meta.drop = DROP_SAME_INTERFACE;
        } else if (meta.mtu == 0) {
            meta.drop = DROP_UNKNOWN_OUTPUT;
        } else if (meta.excess != 0) {
            hdr.tunnel_ipv4.setInvalid();
            hdr.tunnel_ipv6.setInvalid();
            hdr.tunnel_pim.setInvalid();
            hdr.tunnel_register.setInvalid();
            meta.drop = DROP_TOO_BIG;
            meta.punt.reason = PUNT_TOO_BIG;
            meta.punt.argument = (bit<32>) meta.mtu;
        } else {
            Rewrite.apply(hdr, meta);
            if (meta.unresolved == 1) {
                meta.drop = DROP_UNRESOLVED;
                meta.punt.reason = PUNT_UNRESOLVED;
            } else {
                UserEgress.apply(hdr, meta);
            }
        }

        if (meta.punt.reason != PUNT_NONE) {
            EXECUTE_METER(output_meters, meta.output, meta.punt.color);
        }
        if (meta.drop != DROP_NONE) {
            COUNT_REASON(egress_drops, meta.drop);
        }
    }
}
