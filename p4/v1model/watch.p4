// The stateful steps of watching a flow. Each fits a Tofino register action, as MoFRR's do.

// Compares a packet with the last of its stream. `step` is then the sequence numbers that were
// skipped, which may be negative, above 16 bits that are 0 unless the cell held another stream.
control WatchStep(in headers_t hdr, inout watch_t leg) {
    register<bit<32>>(1 << (WATCH_SLOT_BITS + 2 + WATCH_STREAM_BITS)) watch_streams;

    apply {
        bit<16> tag;
        if (hdr.ipv4.isValid()) {
            hash(tag, HashAlgorithm.crc32, 16w0, WATCH_STREAM(hdr, hdr.ipv4, leg), 32w0x10000);
        } else {
            hash(tag, HashAlgorithm.crc32, 16w0, WATCH_STREAM(hdr, hdr.ipv6, leg), 32w0x10000);
        }
        leg.mark = hdr.rtp.sequence ++ tag;
        bit<32> cell = (bit<32>) WATCH_CELL(hdr, leg);
        bit<32> expected;
        watch_streams.read(expected, cell);
        watch_streams.write(cell, leg.mark + WATCH_ONE);
        leg.step = leg.mark - expected;
        leg.stepped = 1;
    }
}

// A packet can add only one to a counter. So what is skipped becomes the leg's debt, which the
// packets that follow in order pay into the counters. A late packet steps back and the next steps
// forward again, so reordering adds up to nothing.
control WatchDebt(in headers_t hdr, inout watch_t leg) {
    register<bit<32>>(1 << WATCH_SLOT_BITS) watch_debts;

    apply {
        if (leg.stepped == 1) {
            bit<32> debt;
            watch_debts.read(debt, (bit<32>) leg.slot);
            if (leg.step == 0) {
                if (debt[31:31] == 1) {
                    if (hdr.rtp.sequence[0:0] == 0) {
                        debt = debt + WATCH_ONE;
                        leg.event = WATCH_FOUND;
                    }
                } else if (debt >= WATCH_MANY && hdr.rtp.sequence[0:0] == 1) {
                    debt = debt - WATCH_MANY;
                    leg.event = WATCH_LOST_MANY;
                } else if (debt != 0) {
                    debt = debt - WATCH_ONE;
                    leg.event = WATCH_LOST;
                }
            } else if (leg.step == WATCH_REPEAT) {
                leg.event = WATCH_BACK;
            } else if (leg.step & WATCH_NEAR == 0) {
                // Saturates, as a leg that loses nearly all may never pay.
                if (debt[31:31] == 1 || debt < 0x70000000) {
                    debt = debt + leg.step;
                }
                leg.event = WATCH_GAP;
            } else if (leg.step & WATCH_NEAR == WATCH_BEHIND) {
                if (debt[31:31] == 0 || debt > 0x90000000) {
                    debt = debt + leg.step;
                }
                leg.event = WATCH_BACK;
            } else {
                // A slot's first packet comes here too, which clears what its last user owed.
                debt = 0;
                leg.event = WATCH_JUMP;
            }
            watch_debts.write((bit<32>) leg.slot, debt);
        } else if ((hdr.ipv4.isValid() && hdr.ipv4.fragment != 0) ||
                   (hdr.ipv6.isValid() && hdr.ipv6.next_header == PROTOCOL_FRAGMENT)) {
            leg.event = WATCH_FRAGMENT;
        }
    }
}
