// MoFRR's stateful steps. Each reads and writes one cell, or one pair of cells at one index, from
// at most two packet fields with at most two comparisons, so that it fits a Tofino register action.

// A chip works out the operands of the steps below ahead of them.
control MofrrPrepare(in headers_t hdr, in bit<32> now, inout mofrr_t state) {
    apply {}
}

// Accepts the active side, or the other once the active one has been quiet for `after`.
control MofrrActivity(in mofrr_t state, in bit<32> now, out bit<1> accept) {
    register<bit<32>>(MOFRR_SLOTS) mofrr_activity;
    register<bit<1>>(MOFRR_SLOTS) mofrr_active_side;

    apply {
        bit<32> slot = (bit<32>) state.slot;
        bit<32> last;
        bit<1> active;
        mofrr_activity.read(last, slot);
        mofrr_active_side.read(active, slot);
        accept = 0;
        if (active == state.side || now - last > state.after) {
            accept = 1;
            mofrr_activity.write(slot, now);
            mofrr_active_side.write(slot, state.side);
        }
    }
}

// Once in each `tick`, says which sides are delivering. Ticks need packets, so a pause makes none.
// `run` counts those since the other side was heard: upwards for side A, downwards for side B.
control MofrrWitness(inout mofrr_t state, in bit<32> now) {
    register<bit<32>>(MOFRR_SLOTS) mofrr_ticks;
    register<bit<32>>(MOFRR_SLOTS) mofrr_runs;

    apply {
        bit<32> slot = (bit<32>) state.slot;
        bit<32> last;
        bit<32> run;
        mofrr_ticks.read(last, slot);
        mofrr_runs.read(run, slot);
        bit<32> step = 0;
        if (now - last > state.tick) {
            step = 1;
            mofrr_ticks.write(slot, now);
        }

        bit<16> seen = MOFRR_BOTH;
        if (state.side == 0) {
            if (run[31:31] == 1) {
                run = 0;
            } else {
                run = run + step;
            }
            if (run[30:2] != 0) {
                seen = MOFRR_ONLY_A;
            }
        } else {
            if (run[31:31] == 0) {
                run = 0xffffffff;
            } else {
                run = run - step;
            }
            if (run[30:2] != 0x1fffffff) {
                seen = MOFRR_ONLY_B;
            }
        }
        mofrr_runs.write(slot, run);
        if (step == 1) {
            state.seen = seen;
        }
    }
}

// A packet leaves its signature and its side in its cell, and its copy from the other side takes
// them away again. So a sender that repeats its sequence numbers loses nothing.
control MofrrWindows(in headers_t hdr, inout mofrr_t state, out bit<1> accept) {
    register<bit<32>>(MOFRR_WINDOW_CELLS) mofrr_windows;

    apply {
        bit<32> source = hdr.ipv6.source[31:0];
        if (hdr.ipv4.isValid()) {
            source = hdr.ipv4.source;
        }
        // Sets the streams of one flow apart in its window.
        bit<16> offset;
        hash(offset, HashAlgorithm.crc32, 16w0,
             { source, hdr.udp.destination_port, hdr.rtp.ssrc }, 32w0x10000);
        bit<30> signature;
        hash(signature, HashAlgorithm.crc32, 30w0,
             { state.epoch, source, hdr.udp.destination_port, hdr.rtp.ssrc, hdr.rtp.sequence,
               hdr.rtp.timestamp }, 32w0x40000000);

        bit<32> index = state.window | (bit<32>) ((offset + hdr.rtp.sequence) & state.window_mask);
        bit<32> cell;
        mofrr_windows.read(cell, index);
        if (cell == signature ++ 1w1 ++ ~state.side) {
            accept = 0;
            cell = 0;
        } else {
            accept = 1;
            cell = signature ++ 1w1 ++ state.side;
        }
        mofrr_windows.write(index, cell);
    }
}
