// (S,G), then (*,G), then the longest group range.
control MulticastLookup(inout headers_t hdr, inout ingress_metadata_t meta) {
    action set_flow(slot_t slot, interface_t iif, interface_t watch, group_id_t group_id,
                    bit<1> sample, bit<1> bidir) {
        meta.flow.found = 1;
        meta.flow.slot = slot;
        meta.flow.iif = iif;
        meta.flow.watch = watch;
        meta.flow.group_id = group_id;
        meta.flow.sample = sample;
        meta.flow.bidir = bidir;
    }

    // A hole in a wider range.
    action no_flow() {}

    action try_any_source() {
        meta.flow.any_source = 1;
    }

    action try_ranges() {
        meta.flow.range = 1;
    }

    table source_groups_v4 {
        key = {
            hdr.ipv4.source: exact @name("source");
            hdr.ipv4.destination: exact @name("group");
        }
        actions = { set_flow; @defaultonly try_any_source; }
        const default_action = try_any_source;
        size = SOURCE_GROUP_SIZE;
    }

    table source_groups_v6 {
        key = {
            hdr.ipv6.source: exact @name("source");
            hdr.ipv6.destination: exact @name("group");
        }
        actions = { set_flow; @defaultonly try_any_source; }
        const default_action = try_any_source;
        size = SOURCE_GROUP_SIZE;
    }

    table any_source_groups_v4 {
        key = { hdr.ipv4.destination: exact @name("group"); }
        actions = { set_flow; @defaultonly try_ranges; }
        const default_action = try_ranges;
        size = ANY_SOURCE_SIZE;
    }

    table any_source_groups_v6 {
        key = { hdr.ipv6.destination: exact @name("group"); }
        actions = { set_flow; @defaultonly try_ranges; }
        const default_action = try_ranges;
        size = ANY_SOURCE_SIZE;
    }

    table group_ranges_v4 {
        key = { hdr.ipv4.destination: lpm @name("group"); }
        actions = { set_flow; no_flow; }
        size = RANGE_SIZE;
    }

    table group_ranges_v6 {
        key = { hdr.ipv6.destination: lpm @name("group"); }
        actions = { set_flow; no_flow; }
        size = RANGE_SIZE;
    }

    apply {
        if (hdr.ipv4.isValid()) {
            if (source_groups_v4.apply().miss) {
                if (any_source_groups_v4.apply().miss) {
                    group_ranges_v4.apply();
                }
            }
        } else if (source_groups_v6.apply().miss) {
            if (any_source_groups_v6.apply().miss) {
                group_ranges_v6.apply();
            }
        }
    }
}
