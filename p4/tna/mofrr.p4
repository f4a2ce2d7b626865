// MoFRR's stateful steps, as register actions. v1model/mofrr.p4 says what each must do.
// An action has two packet fields and two comparisons, and a comparison has one packet field.

// Packets from different ports may reach a register slightly out of the order of their timestamps.
#define MOFRR_CLOCK_SKEW 1024
// Both ends are tested, as a cell may be of any age. Only a signed difference against 0 wraps.
#define IS_RECENT(time, since) (time - since >= 0 && time - state.scratch.until <= 0)
#define NOW (state.scratch.until - MOFRR_CLOCK_SKEW)
#define LONG_AGO (state.scratch.until - 0x7fffffff)

#define MOFRR_STREAM(source) source, hdr.udp.destination_port, hdr.rtp.ssrc
#define MOFRR_PACKET(source) \
    { state.epoch, MOFRR_STREAM(source), hdr.rtp.sequence, hdr.rtp.timestamp }

// Runs before anything is looked up. A hash unit has one list of inputs, so each family has its own.
control MofrrAhead(in headers_t hdr, in bit<32> now, inout mofrr_scratch_t scratch) {
    Hash<bit<16>>(HashAlgorithm_t.CRC32) stream_v4;
    Hash<bit<16>>(HashAlgorithm_t.CRC32) stream_v6;

    apply {
        if (hdr.ipv4.isValid()) {
            scratch.position = stream_v4.get({ MOFRR_STREAM(hdr.ipv4.source) });
        } else {
            scratch.position = stream_v6.get({ MOFRR_STREAM(hdr.ipv6.source[31:0]) });
        }
        scratch.position = scratch.position + hdr.rtp.sequence;
        scratch.until = (int<32>) (now + MOFRR_CLOCK_SKEW);
    }
}

control MofrrPrepare(in headers_t hdr, in bit<32> now, inout mofrr_t state) {
    Hash<bit<32>>(HashAlgorithm_t.CRC32) packet_v4;
    Hash<bit<32>>(HashAlgorithm_t.CRC32) packet_v6;

    // An action that hashes can hold no large constant.
    @hidden action prepare() {
        state.scratch.active_since = (int<32>) (now - state.after);
        state.scratch.tick_since = (int<32>) (now - state.tick);
        state.scratch.position = state.scratch.position & state.window_mask;
    }

    @hidden action prepare_v4() {
        prepare();
        state.scratch.signature = packet_v4.get(MOFRR_PACKET(hdr.ipv4.source));
    }

    @hidden action prepare_v6() {
        prepare();
        state.scratch.signature = packet_v6.get(MOFRR_PACKET(hdr.ipv6.source[31:0]));
    }

    apply {
        if (hdr.ipv4.isValid()) {
            prepare_v4();
        } else {
            prepare_v6();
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

control MofrrActivity(in mofrr_t state, in bit<32> now, out bit<1> accept) {
    Register<mofrr_times_t, bit<16>>(MOFRR_SLOTS) mofrr_activity;
    MOFRR_ACTIVITY(on_side_a, a, b);
    MOFRR_ACTIVITY(on_side_b, b, a);

    apply {
        if (state.side == 0) {
            accept = on_side_a.execute(state.slot);
        } else {
            accept = on_side_b.execute(state.slot);
        }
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
            state.scratch.ticked: ternary;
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
        state.scratch.ticked = tick.execute(state.slot);
        runs.apply();
    }
}

// The side takes the place of the signature's lowest bit.
control MofrrWindows(in headers_t hdr, inout mofrr_t state, out bit<1> accept) {
    Register<bit<32>, bit<32>>(MOFRR_WINDOW_CELLS) mofrr_windows;

    RegisterAction<bit<32>, bit<32>, bit<1>>(mofrr_windows) exchange = {
        void apply(inout bit<32> cell, out bit<1> first) {
            first = 0;
            if (cell == state.scratch.theirs) {
                cell = 0;
            } else {
                first = 1;
                cell = state.scratch.mine;
            }
        }
    };

    @hidden action sign(inout bit<32> odd, inout bit<32> even) {
        odd = state.scratch.signature | 1;
        even = state.scratch.signature & ~32w1;
        state.window[15:0] = state.window[15:0] | state.scratch.position;
    }

    apply {
        if (state.side == 0) {
            sign(state.scratch.mine, state.scratch.theirs);
        } else {
            sign(state.scratch.theirs, state.scratch.mine);
        }
        accept = exchange.execute(state.window);
    }
}
