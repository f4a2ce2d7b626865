// RP-Prune's resolve routes: BIDIR traffic that has no (*,G) entry goes no further towards the RP,
// and the controller hears where it came in.
control RpPrune(inout headers_t hdr, inout ingress_metadata_t meta) {
    // Packets from `upstream` and `muted` are not reported.
    action rp_prune_resolve(interface_t upstream, interface_t muted) {
        meta.rp_prune = { 1, upstream, muted };
    }

    // An exception to a wider row.
    action rp_prune_pass() {}

    table rp_prune_groups_v4 {
        key = { hdr.ipv4.destination: exact @name("group"); }
        actions = { rp_prune_resolve; rp_prune_pass; @defaultonly NoAction; }
        const default_action = NoAction;
        size = RP_PRUNE_SIZE;
    }

    table rp_prune_groups_v6 {
        key = { hdr.ipv6.destination: exact @name("group"); }
        actions = { rp_prune_resolve; rp_prune_pass; @defaultonly NoAction; }
        const default_action = NoAction;
        size = RP_PRUNE_SIZE;
    }

    table rp_prune_ranges_v4 {
        key = { hdr.ipv4.destination: lpm @name("group"); }
        actions = { rp_prune_resolve; rp_prune_pass; }
        size = RANGE_SIZE;
    }

    table rp_prune_ranges_v6 {
        key = { hdr.ipv6.destination: lpm @name("group"); }
        actions = { rp_prune_resolve; rp_prune_pass; }
        size = RANGE_SIZE;
    }

    apply {
        if (hdr.ipv4.isValid()) {
            if (rp_prune_groups_v4.apply().miss) {
                rp_prune_ranges_v4.apply();
            }
        } else if (rp_prune_groups_v6.apply().miss) {
            rp_prune_ranges_v6.apply();
        }
        if (meta.rp_prune.resolve == 1) {
            meta.flow.group_id = 0;
            if (meta.bridge.iif != meta.rp_prune.upstream &&
                meta.bridge.iif != meta.rp_prune.muted) {
                PUNT(PUNT_RP_PRUNE, CLASS_SAMPLE)
            }
        }
    }
}
