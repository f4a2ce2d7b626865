// MoFRR's stateful steps. Each reads and writes one cell, or one pair of cells at one index, from
// at most two packet fields with at most two comparisons, so that it fits a Tofino register action.

// A chip works out the operands of the steps below ahead of them.
#define MOFRR_PLACE(row, window_mask)
control MofrrPrepare(in headers_t hdr, in bit<32> now, inout mofrr_t state) {
    apply {}
}

// Accepts the active side too, or the other once the active one has been quiet for `after`.
control MofrrActivity(in mofrr_t state, in bit<32> now, inout bit<1> accept) {
    register<bit<32>>(MOFRR_SLOTS) mofrr_activity;
    register<bit<1>>(MOFRR_SLOTS) mofrr_active_side;

    apply {
        bit<32> slot = (bit<32>) state.slot;
        bit<32> last;
        bit<1> active;
        mofrr_activity.read(last, slot);
        mofrr_active_side.read(active, slot);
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
            state.ticked = 1;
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

#define MOFRR_TOUCH(times, index, vacant) { \
    bit<32> touched; \
    times.read(touched, index); \
    times.write(index, now); \
    if (now - touched > state.after) { \
        vacant = 1; \
    } \
}

// Finds an RTP packet's two cells, and whether each is vacant. A path that fragments hides RTP
// headers which the other shows, so while there are fragments no packet is noted.
control MofrrAges(in headers_t hdr, in bit<32> now, inout mofrr_t state) {
    register<bit<32>>(MOFRR_SLOTS) mofrr_fragments;
    register<bit<32>>(MOFRR_WINDOW_CELLS) mofrr_window_times;
    register<bit<32>>(1 << MOFRR_SPARE_BITS) mofrr_spare_times;

    apply {
        if (hdr.ipv4.isValid() && hdr.ipv4.fragment != 0) {
            mofrr_fragments.write((bit<32>) state.slot, now);
        } else if (IS_RTP(hdr)) {
            state.merges = 1;
            bit<32> last;
            mofrr_fragments.read(last, (bit<32>) state.slot);
            if (now - last <= state.after) {
                state.fragmented = 1;
            }

            // Sets the streams of one flow apart in its window.
            bit<16> offset;
            hash(offset, HashAlgorithm.crc32, 16w0, { MOFRR_STREAM(hdr) }, 32w0x10000);
            state.window = state.window | (bit<32>) ((offset + hdr.rtp.sequence) & state.window_mask);
            hash(state.scratch.spare, HashAlgorithm.crc16, 32w0, MOFRR_PACKET(hdr, state),
                 32w1 << MOFRR_SPARE_BITS);
            hash(state.scratch.signature, HashAlgorithm.crc32, 30w0, MOFRR_PACKET(hdr, state),
                 32w0x40000000);
            MOFRR_TOUCH(mofrr_window_times, state.window, state.own_vacant)
            MOFRR_TOUCH(mofrr_spare_times, state.scratch.spare, state.spare_vacant)
        }
    }
}

#define MOFRR_EXCHANGE(cells, index, vacant, match) { \
    bit<32> cell; \
    cells.read(cell, index); \
    if (cell == state.scratch.signature ++ 1w1 ++ ~state.side) { \
        match = 1; \
        cells.write(index, 0); \
    } else if (vacant == 1 && state.fragmented == 0) { \
        cells.write(index, state.scratch.signature ++ 1w1 ++ state.side); \
    } \
}

// A packet leaves its signature and its side in each vacant cell, and its copy from the other side
// takes them away again. So a sender that repeats its sequence numbers loses nothing.
control MofrrWindows(inout mofrr_t state) {
    register<bit<32>>(MOFRR_WINDOW_CELLS) mofrr_windows;
    register<bit<32>>(1 << MOFRR_SPARE_BITS) mofrr_spares;

    apply {
        MOFRR_EXCHANGE(mofrr_windows, state.window, state.own_vacant, state.own_match)
        MOFRR_EXCHANGE(mofrr_spares, state.scratch.spare, state.spare_vacant, state.spare_match)
    }
}

// Passes a packet that is known to be the first copy, and drops one that is known to be the second.
// Any other goes by which side is active. Touching a cell keeps it from being vacant for `after`,
// so if the first copy could not be noted, neither can the second, and only one of them passes.
control MofrrMerge(in headers_t hdr, inout mofrr_t state, in bit<32> now, out bit<1> accept) {
    apply {
        accept = 0;
        if (state.merges == 1) {
            MofrrWindows.apply(state);
        }
        // Second copies do not keep a side active, so the quicker side becomes so.
        if (state.own_match == 0 && state.spare_match == 0) {
            if (state.fragmented == 0 && (state.own_vacant == 1 || state.spare_vacant == 1)) {
                accept = 1;
            } else if (state.merges == 1 && state.ticked == 1) {
                state.crowded = 1;
            }
            MofrrActivity.apply(state, now, accept);
        }
    }
}
