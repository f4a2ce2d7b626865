// Counts the gaps in a watched flow's RTP sequence numbers, for each interface that it comes in on.
// An architecture supplies the stateful steps. v1model/watch.p4 says what each does.

// A leg is a flow on one interface. A group's row has no source.
control WatchLookup(in headers_t hdr, in interface_t iif, inout watch_t leg) {
    action watch_leg(bit<16> slot, bit<16> epoch, bit<1> shared) {
        leg.found = 1;
        leg.slot = slot[WATCH_SLOT_BITS - 1:0];
        leg.epoch = epoch;
        leg.shared = shared;
    }

    table watch_legs_v4 {
        key = {
            iif: exact @name("iif");
            hdr.ipv4.destination: exact @name("group");
            hdr.ipv4.source: lpm @name("source");
        }
        actions = { watch_leg; }
        size = WATCH_LEG_SIZE;
    }

    table watch_legs_v6 {
        key = {
            iif: exact @name("iif");
            hdr.ipv6.destination: exact @name("group");
            hdr.ipv6.source: lpm @name("source");
        }
        actions = { watch_leg; }
        size = WATCH_LEG_SIZE;
    }

    apply {
        if (hdr.ipv4.isValid()) {
            watch_legs_v4.apply();
        } else {
            watch_legs_v6.apply();
        }
    }
}

// The controller reads a leg's events only once their total has moved.
control WatchCount(in watch_t leg) {
    PACKET_COUNTER(watch_events, 8 << WATCH_SLOT_BITS);
    PACKET_COUNTER(watch_totals, 1 << WATCH_SLOT_BITS);

    // In blocks of their own, as a table of a chip has only one counter.
    apply {
        {
            watch_events.count((bit<32>) (leg.slot ++ leg.event[2:0]));
        }
        {
            watch_totals.count((bit<32>) leg.slot);
        }
    }
}
