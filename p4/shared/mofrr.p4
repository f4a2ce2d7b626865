// MoFRR (RFC 7431): decides between a flow's two ways in, sides A and B, in place of the RPF check.
// An architecture supplies `MofrrActivity`, `MofrrWitness`, `MofrrHash` and `MofrrWindows`.

// RFC 5761 section 4: a second byte from 192 to 223 is RTCP.
#define IS_RTP(hdr) (hdr.rtp.isValid() && hdr.rtp.marker_and_type[7:5] != 6)

control Mofrr(inout headers_t hdr, inout ingress_metadata_t meta) {
    bit<1> found = 0;
    bit<1> shared = 0;  // the row is the group's, not the source's
    bit<1> stateful = 0;
    bit<1> failed = 0;
    bit<1> moving = 0;  // PIM is about to move the source off the shared tree
    interface_t side_a = NO_INTERFACE;
    interface_t side_b = NO_INTERFACE;
    bit<16> neighbor = 0;
    bit<16> route = 0;
    mofrr_t state = { 0, 0, 0, 0, 0, 0, 0 };

    // Side A, until either of the ids that its flows share is listed as failed.
    action mofrr_select(interface_t a, interface_t b, bit<16> neighbor_id, bit<16> route_id) {
        found = 1;
        side_a = a;
        side_b = b;
        neighbor = neighbor_id;
        route = route_id;
    }

    // Whichever side is delivering. With a `window_mask`, the first copy of each RTP packet.
    action mofrr_merge(interface_t a, interface_t b, bit<16> slot, bit<32> after, bit<32> tick,
                       bit<2> expected, bit<32> window, bit<16> window_mask, bit<16> epoch,
                       bit<1> to_source_tree) {
        found = 1;
        stateful = 1;
        moving = to_source_tree;
        side_a = a;
        side_b = b;
        state = { slot, after, tick, expected, window, window_mask, epoch };
    }

    action mofrr_fail() {
        failed = 1;
    }

    table mofrr_sources_v4 {
        key = {
            hdr.ipv4.source: exact @name("source");
            hdr.ipv4.destination: exact @name("group");
        }
        actions = { mofrr_select; mofrr_merge; }
        size = MOFRR_SOURCE_SIZE;
    }

    table mofrr_sources_v6 {
        key = {
            hdr.ipv6.source: exact @name("source");
            hdr.ipv6.destination: exact @name("group");
        }
        actions = { mofrr_select; mofrr_merge; }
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

    table mofrr_failed_neighbors {
        key = { neighbor: exact @name("id"); }
        actions = { mofrr_fail; }
        size = MOFRR_PATH_SIZE;
    }

    table mofrr_failed_routes {
        key = { route: exact @name("id"); }
        actions = { mofrr_fail; }
        size = MOFRR_PATH_SIZE;
    }

    apply {
        if (hdr.ipv4.isValid()) {
            if (mofrr_sources_v4.apply().miss) {
                shared = 1;
                mofrr_groups_v4.apply();
            }
        } else if (mofrr_sources_v6.apply().miss) {
            shared = 1;
            mofrr_groups_v6.apply();
        }
        // The group's row also serves the (S,G) entries that follow the shared tree.
        if (found == 1 && shared == 1 && meta.flow.any_source == 0) {
            if (meta.flow.iif == NO_INTERFACE || (meta.flow.iif != side_a && meta.flow.iif != side_b)) {
                found = 0;
            }
        }

        if (found == 1) {
            if (meta.bridge.iif != side_a && meta.bridge.iif != side_b) {
                meta.verdict.accept = 0;
            } else {
                bit<1> side = 0;
                if (meta.bridge.iif == side_b) {
                    side = 1;
                }
                // PIM must still hear of a new source, and of a source's own tree arriving.
                if (meta.flow.any_source == 0 && meta.bridge.iif != meta.flow.watch) {
                    meta.verdict.report = 0;
                }

                if (stateful == 0) {
                    mofrr_failed_neighbors.apply();
                    mofrr_failed_routes.apply();
                    meta.verdict.accept = ~(side ^ failed);
                } else {
                    bit<2> seen;
                    MofrrWitness.apply(state, side, meta.now, seen);
                    if (seen != MOFRR_NO_TICK && seen != state.expected) {
                        PUNT(PUNT_MOFRR, CLASS_EXTENSION)
                        meta.punt.argument = 14w0 ++ seen ++ state.slot;
                    }
                    if (meta.flow.any_source == 0) {
                        moving = shared & meta.flow.sample;
                    }
                    // That move is seamless only from the side that PIM knows.
                    if (moving == 0 || meta.verdict.accept == 1) {
                        bit<1> accept;
                        MofrrActivity.apply(state, side, meta.now, accept);
                        if (state.window_mask != 0 && IS_RTP(hdr)) {
                            bit<16> offset;
                            bit<30> signature;
                            MofrrHash.apply(hdr, state.epoch, offset, signature);
                            offset = (offset + hdr.rtp.sequence) & state.window_mask;
                            MofrrWindows.apply(state.window | (bit<32>) offset,
                                               signature ++ 1w1 ++ side, signature ++ 1w1 ++ ~side,
                                               accept);
                        }
                        meta.verdict.accept = accept;
                    }
                }
                if (meta.flow.any_source == 1 && meta.bridge.iif != meta.flow.iif) {
                    meta.flow.sample = 1;
                }
            }
        }
    }
}
