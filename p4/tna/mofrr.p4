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
        if (hdr.rtp.isValid()) {
            scratch.position = stream.get({ MOFRR_STREAM(hdr) });
        }
        scratch.position = scratch.position + hdr.rtp.sequence;
        scratch.until = (int<32>) (now + MOFRR_CLOCK_SKEW);
    }
}

// In the action that finds the row, which saves a stage.
#define MOFRR_PLACE(row, window_mask) row.scratch.position = row.scratch.position & window_mask;

control MofrrPrepare(in headers_t hdr, in bit<32> now, inout mofrr_t state) {
    Hash<bit<32>>(HashAlgorithm_t.CRC32) signature;

    apply {
        state.scratch.active_since = (int<32>) (now - state.after);
        state.scratch.tick_since = (int<32>) (now - state.tick);
        state.window[15:0] = state.window[15:0] | state.scratch.position;
        state.scratch.signature = signature.get(MOFRR_PACKET(hdr, state));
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

// The whole of v1model's `MofrrMerge` but for the windows, as conditions would take two more stages.
control MofrrActivity(inout mofrr_t state, out bit<1> accept) {
    Register<mofrr_times_t, bit<16>>(MOFRR_SLOTS) mofrr_activity;
    MOFRR_ACTIVITY(on_side_a, a, b);
    MOFRR_ACTIVITY(on_side_b, b, a);

    @hidden action second_copy() {
        accept = 0;
    }

    @hidden action first_on_a() {
        on_side_a.execute(state.slot);
        accept = 1;
    }

    @hidden action first_on_b() {
        on_side_b.execute(state.slot);
        accept = 1;
    }

    @hidden action judge_a(bit<1> crowded) {
        accept = on_side_a.execute(state.slot);
        state.crowded = crowded;
    }

    @hidden action judge_b(bit<1> crowded) {
        accept = on_side_b.execute(state.slot);
        state.crowded = crowded;
    }

    @hidden table copies {
        key = {
            state.side: ternary;
            state.own_match: ternary;
            state.spare_match: ternary;
            state.fragmented: ternary;
            state.own_vacant: ternary;
            state.spare_vacant: ternary;
            state.merges: ternary;
            state.ticked: ternary;
        }
        actions = { second_copy; first_on_a; first_on_b; judge_a; judge_b; }
        const entries = {
            (0, 0, 0, 0, 1, _, _, _): first_on_a();
            (0, 0, 0, 0, _, 1, _, _): first_on_a();
            (1, 0, 0, 0, 1, _, _, _): first_on_b();
            (1, 0, 0, 0, _, 1, _, _): first_on_b();
            (0, 0, 0, _, _, _, 1, 1): judge_a(1);
            (1, 0, 0, _, _, _, 1, 1): judge_b(1);
            (0, 0, 0, _, _, _, _, _): judge_a(0);
            (1, 0, 0, _, _, _, _, _): judge_b(0);
        }
        const default_action = second_copy;
    }

    apply {
        copies.apply();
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
typedef bit<MOFRR_SPARE_BITS> spare_t;

control MofrrAges(in headers_t hdr, in bit<32> now, inout mofrr_t state) {
    Register<int<32>, bit<16>>(MOFRR_SLOTS) mofrr_fragments;
    Register<int<32>, bit<32>>(MOFRR_WINDOW_CELLS) mofrr_window_times;
    Register<int<32>, spare_t>(1 << MOFRR_SPARE_BITS) mofrr_spare_times;
    Hash<spare_t>(HashAlgorithm_t.CRC16) spare;

    MOFRR_TOUCH(touch_own, mofrr_window_times, bit<32>);
    MOFRR_TOUCH(touch_spare, mofrr_spare_times, spare_t);

    RegisterAction<int<32>, bit<16>, bit<1>>(mofrr_fragments) note = {
        void apply(inout int<32> last) {
            last = NOW;
        }
    };

    RegisterAction<int<32>, bit<16>, bit<1>>(mofrr_fragments) recall = {
        void apply(inout int<32> last, out bit<1> recent) {
            recent = 0;
            if (IS_RECENT(last, state.scratch.active_since)) {
                recent = 1;
            }
        }
    };

    @hidden action fragment() {
        note.execute(state.slot);
    }

    @hidden action rtp() {
        state.merges = 1;
        state.fragmented = recall.execute(state.slot);
    }

    @hidden table kinds {
        key = {
            hdr.ipv4.isValid(): ternary;
            hdr.ipv4.fragment: ternary;
            hdr.rtp.isValid(): ternary;
            hdr.rtp.marker_and_type: ternary;
        }
        actions = { fragment; rtp; NoAction; }
        const entries = {
            (_, _, true, 0xc0 &&& 0xe0): NoAction();
            (_, _, true, _): rtp();
            (true, 0, _, _): NoAction();
            (true, _, _, _): fragment();
        }
        const default_action = NoAction;
    }

    apply {
        kinds.apply();
        if (IS_RTP(hdr)) {
            state.own_vacant = touch_own.execute(state.window);
        }
        if (IS_RTP(hdr)) {
            state.spare_vacant = touch_spare.execute(spare.get(MOFRR_PACKET(hdr, state)));
        }
    }
}

// Side A leaves the signature in a cell, and side B leaves one more than that.
#define MOFRR_EXCHANGE(name, cells, index_t, theirs, otherwise) \
    RegisterAction<bit<32>, index_t, bit<1>>(cells) name##_cell = { \
        void apply(inout bit<32> cell, out bit<1> matches) { \
            matches = 0; \
            if (cell == theirs) { \
                matches = 1; \
                cell = 0; \
            } else { \
                cell = otherwise; \
            } \
        } \
    };

#define MOFRR_STEP(name, cells, index_t, index, match, theirs, otherwise) \
    MOFRR_EXCHANGE(name, cells, index_t, theirs, otherwise) \
    @hidden action name() { \
        match = name##_cell.execute(index); \
    }

#define ON_A state.scratch.signature
#define ON_B (state.scratch.signature + 1)
#define MOFRR_WAY(way, cells, index_t, index) \
    MOFRR_STEP(way##_take_a, cells, index_t, index, state.way##_match, ON_B, ON_A) \
    MOFRR_STEP(way##_take_b, cells, index_t, index, state.way##_match, ON_A, ON_B) \
    MOFRR_STEP(way##_check_a, cells, index_t, index, state.way##_match, ON_B, cell) \
    MOFRR_STEP(way##_check_b, cells, index_t, index, state.way##_match, ON_A, cell) \
    @hidden table way##_cells { \
        key = { \
            state.merges: ternary; \
            state.side: ternary; \
            state.way##_vacant: ternary; \
            state.fragmented: ternary; \
        } \
        actions = { way##_take_a; way##_take_b; way##_check_a; way##_check_b; @defaultonly NoAction; } \
        const entries = { \
            (1, 0, 1, 0): way##_take_a(); \
            (1, 1, 1, 0): way##_take_b(); \
            (1, 0, _, _): way##_check_a(); \
            (1, 1, _, _): way##_check_b(); \
        } \
        const default_action = NoAction; \
    }

control MofrrWindows(in headers_t hdr, inout mofrr_t state) {
    Register<bit<32>, bit<32>>(MOFRR_WINDOW_CELLS) mofrr_windows;
    Register<bit<32>, spare_t>(1 << MOFRR_SPARE_BITS) mofrr_spares;
    Hash<spare_t>(HashAlgorithm_t.CRC16) spare;

    MOFRR_WAY(own, mofrr_windows, bit<32>, state.window)
    MOFRR_WAY(spare, mofrr_spares, spare_t, spare.get(MOFRR_PACKET(hdr, state)))

    apply {
        own_cells.apply();
        spare_cells.apply();
    }
}

control MofrrMerge(in headers_t hdr, inout mofrr_t state, in bit<32> now, out bit<1> accept) {
    apply {
        MofrrWindows.apply(hdr, state);
        MofrrActivity.apply(state, accept);
    }
}
