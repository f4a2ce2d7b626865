// MoFRR's stateful steps, as register actions. v1model/mofrr.p4 says what each must do.
// An action has two packet fields and two comparisons, and a comparison has one packet field.

// Packets from different ports may reach a register slightly out of the order of their timestamps.
#define MOFRR_CLOCK_SKEW 1024
// Both ends are tested, as a cell may be of any age. Only a signed difference against 0 wraps.
#define IS_RECENT(time, since) (time - since >= 0 && time - state.scratch.until <= 0)
#define NOW (state.scratch.until - MOFRR_CLOCK_SKEW)
#define LONG_AGO (state.scratch.until - 0x7fffffff)

// Runs before anything is looked up.
control MofrrAhead(in headers_t hdr, in bit<32> now, inout mofrr_scratch_t scratch) {
    Hash<bit<16>>(HashAlgorithm_t.CRC32) stream;

    apply {
        scratch.position = stream.get({ MOFRR_STREAM(hdr) });
        scratch.position = scratch.position + hdr.rtp.sequence;
        scratch.until = (int<32>) (now + MOFRR_CLOCK_SKEW);
    }
}

// In the action that finds the row, which saves a stage.
#define MOFRR_PLACE(row, window_mask) row.scratch.position = row.scratch.position & window_mask;

control MofrrPrepare(in headers_t hdr, in bit<32> now, inout mofrr_t state) {
    Hash<bit<32>>(HashAlgorithm_t.CRC32) signature;
    Hash<bit<16>>(HashAlgorithm_t.CRC16) spare;

    // An action takes at most 32 bits of hash.
    @hidden action prepare() {
        state.scratch.active_since = (int<32>) (now - state.after);
        state.scratch.tick_since = (int<32>) (now - state.tick);
        state.window[15:0] = state.window[15:0] | state.scratch.position;
        state.scratch.signature = signature.get(MOFRR_PACKET(hdr, state));
    }

    @hidden action find_spare() {
        state.scratch.spare = spare.get(MOFRR_PACKET(hdr, state));
    }

    apply {
        prepare();
        if (hdr.rtp.isValid()) {
            find_spare();
        }
    }
}

// When each side's last packet was accepted.
struct mofrr_times_t {
    int<32> a;
    int<32> b;
}

// No comparison is left for "is the active side", so a side passes unless the other just did.
#define MOFRR_ACTIVITY(name, ours, theirs) \
    RegisterAction<mofrr_times_t, bit<16>, bit<1>>(mofrr_activity) name = { \
        void apply(inout mofrr_times_t times, out bit<1> passes) { \
            passes = 0; \
            if (!IS_RECENT(times.theirs, state.scratch.active_since)) { \
                passes = 1; \
                times.ours = NOW; \
                times.theirs = LONG_AGO; \
            } \
        } \
    }

control MofrrActivity(in mofrr_t state, in bit<32> now, inout bit<1> accept) {
    Register<mofrr_times_t, bit<16>>(MOFRR_SLOTS) mofrr_activity;
    MOFRR_ACTIVITY(on_side_a, a, b);
    MOFRR_ACTIVITY(on_side_b, b, a);

    @hidden action judge_a() {
        accept = on_side_a.execute(state.slot);
    }

    @hidden action judge_b() {
        accept = on_side_b.execute(state.slot);
    }

    @hidden action note_a() {
        on_side_a.execute(state.slot);
    }

    @hidden action note_b() {
        on_side_b.execute(state.slot);
    }

    @hidden table sides {
        key = {
            state.side: ternary;
            accept: ternary;
        }
        actions = { judge_a; judge_b; note_a; note_b; @defaultonly NoAction; }
        const entries = {
            (0, 0): judge_a();
            (1, 0): judge_b();
            (0, 1): note_a();
            (1, 1): note_b();
        }
        const default_action = NoAction;
    }

    apply {
        sides.apply();
    }
}

// Between ticks, a packet only ends the other side's run.
#define MOFRR_HEARD(name, is_theirs, start) \
    RegisterAction<int<32>, bit<16>, bit<16>>(mofrr_runs) name = { \
        void apply(inout int<32> run) { \
            if (is_theirs) { \
                run = start; \
            } \
        } \
    }

#define MOFRR_TICKED(name, is_theirs, start, step, is_long, only) \
    RegisterAction<int<32>, bit<16>, bit<16>>(mofrr_runs) name = { \
        void apply(inout int<32> run, out bit<16> seen) { \
            if (is_long) { \
                seen = only; \
            } else { \
                seen = MOFRR_BOTH; \
            } \
            if (is_theirs) { \
                run = start; \
            } else { \
                run = run + step; \
            } \
        } \
    }

control MofrrWitness(inout mofrr_t state, in bit<32> now) {
    Register<int<32>, bit<16>>(MOFRR_SLOTS) mofrr_ticks;
    Register<int<32>, bit<16>>(MOFRR_SLOTS) mofrr_runs;

    RegisterAction<int<32>, bit<16>, bit<1>>(mofrr_ticks) tick = {
        void apply(inout int<32> last, out bit<1> ticked) {
            ticked = 0;
            if (!IS_RECENT(last, state.scratch.tick_since)) {
                ticked = 1;
                last = NOW;
            }
        }
    };

    MOFRR_HEARD(heard_a, run < 0, 0);
    MOFRR_HEARD(heard_b, run >= 0, -1);
    MOFRR_TICKED(ticked_a, run < 0, 0, 1, run >= 3, MOFRR_ONLY_A);
    MOFRR_TICKED(ticked_b, run >= 0, -1, -1, run <= -4, MOFRR_ONLY_B);

    @hidden action hear_a() {
        heard_a.execute(state.slot);
    }

    @hidden action hear_b() {
        heard_b.execute(state.slot);
    }

    @hidden action tick_a() {
        state.seen = ticked_a.execute(state.slot);
    }

    @hidden action tick_b() {
        state.seen = ticked_b.execute(state.slot);
    }

    @hidden table runs {
        key = {
            state.side: ternary;
            state.ticked: ternary;
        }
        actions = { hear_a; hear_b; tick_a; tick_b; @defaultonly NoAction; }
        const entries = {
            (0, 0): hear_a();
            (1, 0): hear_b();
            (0, 1): tick_a();
            (1, 1): tick_b();
        }
        const default_action = NoAction;
    }

    apply {
        state.ticked = tick.execute(state.slot);
        runs.apply();
    }
}

#define MOFRR_TOUCH(name, times, index_t) \
    RegisterAction<int<32>, index_t, bit<1>>(times) name = { \
        void apply(inout int<32> touched, out bit<1> vacant) { \
            vacant = 0; \
            if (!IS_RECENT(touched, state.scratch.active_since)) { \
                vacant = 1; \
            } \
            touched = NOW; \
        } \
    }
#define SPARE_CELL state.scratch.spare[MOFRR_SPARE_BITS - 1:0]

control MofrrAges(in headers_t hdr, in bit<32> now, inout mofrr_t state) {
    Register<int<32>, bit<16>>(MOFRR_SLOTS) mofrr_fragments;
    Register<int<32>, bit<32>>(MOFRR_WINDOW_CELLS) mofrr_window_times;
    Register<int<32>, bit<MOFRR_SPARE_BITS>>(1 << MOFRR_SPARE_BITS) mofrr_spare_times;

    MOFRR_TOUCH(touch_own, mofrr_window_times, bit<32>);
    MOFRR_TOUCH(touch_spare, mofrr_spare_times, bit<MOFRR_SPARE_BITS>);

    RegisterAction<int<32>, bit<16>, bit<1>>(mofrr_fragments) note_fragment = {
        void apply(inout int<32> last) {
            last = NOW;
        }
    };

    RegisterAction<int<32>, bit<16>, bit<1>>(mofrr_fragments) recall_fragment = {
        void apply(inout int<32> last, out bit<1> recent) {
            recent = 0;
            if (IS_RECENT(last, state.scratch.active_since)) {
                recent = 1;
            }
        }
    };

    apply {
        if (hdr.ipv4.isValid() && hdr.ipv4.fragment != 0) {
            note_fragment.execute(state.slot);
        } else if (IS_RTP(hdr)) {
            state.fragmented = recall_fragment.execute(state.slot);
            state.own_vacant = touch_own.execute(state.window);
            state.spare_vacant = touch_spare.execute(SPARE_CELL);
            state.merges = 1;
            // The other side takes the place of the signature's lowest bit.
            if (state.side == 0) {
                state.scratch.signature[0:0] = 1;
            } else {
                state.scratch.signature[0:0] = 0;
            }
        }
    }
}

#define MOFRR_EXCHANGE(name, cells, index_t, otherwise) \
    RegisterAction<bit<32>, index_t, bit<1>>(cells) name = { \
        void apply(inout bit<32> cell, out bit<1> matches) { \
            matches = 0; \
            if (cell == state.scratch.signature) { \
                matches = 1; \
                cell = 0; \
            } else { \
                cell = otherwise; \
            } \
        } \
    }

control MofrrWindows(inout mofrr_t state) {
    Register<bit<32>, bit<32>>(MOFRR_WINDOW_CELLS) mofrr_windows;
    Register<bit<32>, bit<MOFRR_SPARE_BITS>>(1 << MOFRR_SPARE_BITS) mofrr_spares;

    MOFRR_EXCHANGE(take_own, mofrr_windows, bit<32>, state.scratch.signature ^ 1);
    MOFRR_EXCHANGE(check_own, mofrr_windows, bit<32>, cell);
    MOFRR_EXCHANGE(take_spare, mofrr_spares, bit<MOFRR_SPARE_BITS>, state.scratch.signature ^ 1);
    MOFRR_EXCHANGE(check_spare, mofrr_spares, bit<MOFRR_SPARE_BITS>, cell);

    apply {
        if (state.own_vacant == 1 && state.fragmented == 0) {
            state.own_match = take_own.execute(state.window);
        } else {
            state.own_match = check_own.execute(state.window);
        }
        if (state.spare_vacant == 1 && state.fragmented == 0) {
            state.spare_match = take_spare.execute(SPARE_CELL);
        } else {
            state.spare_match = check_spare.execute(SPARE_CELL);
        }
    }
}
