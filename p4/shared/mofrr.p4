// MoFRR (RFC 7431): decides between a flow's two ways in, sides A and B, in place of the RPF check.
// An architecture supplies the stateful steps. v1model/mofrr.p4 says what each does.

control MofrrLookup(in headers_t hdr, inout mofrr_t row) {
    // Side A, until either of the ids that its flows share is listed as failed.
    action mofrr_select(interface_t a, interface_t b, bit<16> neighbor_id, bit<16> route_id) {
        row.found = 1;
        row.side_a = a;
        row.side_b = b;
        row.neighbor = neighbor_id;
        row.route = route_id;
    }

    // Whichever side is delivering. With a `window_mask`, the first copy of each RTP packet.
    // The last parameter does nothing. Pipelines that users have built have it, and take the same rows.
    @noWarn("unused")
    action mofrr_merge(interface_t a, interface_t b, bit<16> slot, bit<32> after, bit<32> tick,
                       bit<2> expected, bit<32> window, bit<16> window_mask, bit<16> epoch,
                       bit<1> to_source_tree) {
        row.found = 1;
        row.side_a = a;
        row.side_b = b;
        row.stateful = 1;
        row.slot = slot;
        row.after = after;
        row.tick = tick;
        row.expected = (bit<16>) expected;
        row.seen = (bit<16>) expected;
        row.window = window;
        row.window_mask = window_mask;
        row.epoch = epoch;
        MOFRR_PLACE(row, window_mask)
    }

    action mofrr_try_group() {
        row.shared = 1;
    }

    table mofrr_sources_v4 {
        key = {
            hdr.ipv4.source: exact @name("source");
            hdr.ipv4.destination: exact @name("group");
        }
        actions = { mofrr_select; mofrr_merge; @defaultonly mofrr_try_group; }
        const default_action = mofrr_try_group;
        size = MOFRR_SOURCE_SIZE;
    }

    table mofrr_sources_v6 {
        key = {
            hdr.ipv6.source: exact @name("source");
            hdr.ipv6.destination: exact @name("group");
        }
        actions = { mofrr_select; mofrr_merge; @defaultonly mofrr_try_group; }
        const default_action = mofrr_try_group;
        size = MOFRR_SOURCE_SIZE;
    }

    table mofrr_groups_v4 {
        key = { hdr.ipv4.destination: exact @name("group"); }
        actions = { mofrr_select; mofrr_merge; }
        size = MOFRR_GROUP_SIZE;
    }

    table mofrr_groups_v6 {
        key = { hdr.ipv6.destination: exact @name("group"); }
        actions = { mofrr_select; mofrr_merge; }
        size = MOFRR_GROUP_SIZE;
    }

    apply {
        if (hdr.ipv4.isValid()) {
            if (mofrr_sources_v4.apply().miss) {
                mofrr_groups_v4.apply();
            }
        } else if (mofrr_sources_v6.apply().miss) {
            mofrr_groups_v6.apply();
        }
    }
}

control MofrrSide(in headers_t hdr, inout ingress_metadata_t meta) {
    apply {
        if (meta.bridge.iif == meta.mofrr.side_b) {
            meta.mofrr.on_a_side = 1;
            meta.mofrr.side = 1;
        } else if (meta.bridge.iif == meta.mofrr.side_a) {
            meta.mofrr.on_a_side = 1;
        }
        MofrrPrepare.apply(hdr, meta.now, meta.mofrr);
    }
}

control Mofrr(inout headers_t hdr, inout ingress_metadata_t meta) {
    action mofrr_fail() {
        meta.verdict.accept = meta.mofrr.side;
    }

    action mofrr_stay() {
        meta.verdict.accept = ~meta.mofrr.side;
    }

    table mofrr_failed_neighbors {
        key = { meta.mofrr.neighbor: exact @name("id"); }
        actions = { mofrr_fail; @defaultonly NoAction; }
        const default_action = NoAction;
        size = MOFRR_PATH_SIZE;
    }

    table mofrr_failed_routes {
        key = { meta.mofrr.route: exact @name("id"); }
        actions = { mofrr_fail; @defaultonly mofrr_stay; }
        const default_action = mofrr_stay;
        size = MOFRR_PATH_SIZE;
    }

    apply {
        // The group's row also serves the (S,G) entries that follow the shared tree.
        if (meta.mofrr.shared == 1 && meta.flow.any_source == 0) {
            if (meta.flow.iif == NO_INTERFACE) {
                meta.mofrr.found = 0;
            } else if (meta.flow.iif != meta.mofrr.side_a && meta.flow.iif != meta.mofrr.side_b) {
                meta.mofrr.found = 0;
            }
        }

        if (meta.mofrr.found == 1) {
            if (meta.mofrr.on_a_side == 0) {
                meta.verdict.accept = 0;
            } else {
                // PIM must still hear of a new source, and of a source's own tree arriving.
                if (meta.flow.any_source == 0 && meta.bridge.iif != meta.flow.watch) {
                    meta.verdict.report = 0;
                }
                if (meta.mofrr.stateful == 1) {
                    MofrrWitness.apply(meta.mofrr, meta.now);
                    MofrrMerge.apply(hdr, meta.mofrr, meta.now, meta.verdict.accept);
                } else if (mofrr_failed_neighbors.apply().miss) {
                    mofrr_failed_routes.apply();
                }
                if (meta.flow.any_source == 1 && meta.bridge.iif != meta.flow.iif) {
                    meta.flow.sample = 1;
                }
            }
        }
    }
}
