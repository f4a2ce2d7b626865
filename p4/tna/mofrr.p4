// MoFRR's stateful steps, as register actions. v1model/mofrr.p4 says what each must do.
// An action has two packet fields and two comparisons, and a comparison has one packet field.

// Packets from different ports may reach a register slightly out of the order of their timestamps.
#define MOFRR_CLOCK_SKEW 1024
// Whether `time` is from `since` to `now`. Both ends are tested, as a cell may be of any age.
#define IS_RECENT(time, since, now) \
    ((int<32>) (time - since) >= 0 && (int<32>) (time - now) <= MOFRR_CLOCK_SKEW)
#define LONG_AGO(now) (now ^ 0x80000000)

// When each side's last packet was accepted.
struct mofrr_times_t {
    bit<32> a;
    bit<32> b;
}

// No comparison is left for "is the active side", so a side passes unless the other just did.
#define MOFRR_ACTIVITY(name, ours, theirs) \
    RegisterAction<mofrr_times_t, bit<16>, bit<1>>(mofrr_activity) name = { \
        void apply(inout mofrr_times_t times, out bit<1> passes) { \
            passes = 0; \
            if (!IS_RECENT(times.theirs, since, now)) { \
                passes = 1; \
                times.ours = now; \
                times.theirs = LONG_AGO(now); \
            } \
        } \
    }

control MofrrActivity(in mofrr_t state, in bit<1> side, in bit<32> now, out bit<1> accept) {
    bit<32> since = now - state.after;
    Register<mofrr_times_t, bit<16>>(MOFRR_SLOTS) mofrr_activity;
    MOFRR_ACTIVITY(on_side_a, a, b);
    MOFRR_ACTIVITY(on_side_b, b, a);

    apply {
        if (side == 0) {
            accept = on_side_a.execute(state.slot);
        } else {
            accept = on_side_b.execute(state.slot);
        }
    }
}

control MofrrWitness(in mofrr_t state, in bit<1> side, in bit<32> now, out bit<2> seen) {
    bit<32> since = now - state.tick;
    bit<32> step = 0;
    Register<bit<32>, bit<16>>(MOFRR_SLOTS) mofrr_ticks;
    Register<bit<32>, bit<16>>(MOFRR_SLOTS) mofrr_runs;

    RegisterAction<bit<32>, bit<16>, bit<32>>(mofrr_ticks) tick = {
        void apply(inout bit<32> last, out bit<32> ticked) {
            ticked = 0;
            if (!IS_RECENT(last, since, now)) {
                ticked = 1;
                last = now;
            }
        }
    };

    RegisterAction<bit<32>, bit<16>, bit<32>>(mofrr_runs) run_up = {
        void apply(inout bit<32> run, out bit<32> result) {
            if ((int<32>) run < 0) {
                run = 0;
            } else {
                run = run + step;
            }
            result = run;
        }
    };

    RegisterAction<bit<32>, bit<16>, bit<32>>(mofrr_runs) run_down = {
        void apply(inout bit<32> run, out bit<32> result) {
            if ((int<32>) run >= 0) {
                run = 0xffffffff;
            } else {
                run = run - step;
            }
            result = run;
        }
    };

    apply {
        bit<32> length;
        step = tick.execute(state.slot);
        if (side == 0) {
            length = run_up.execute(state.slot);
        } else {
            length = run_down.execute(state.slot);
        }

        if (step[0:0] == 0) {
            seen = MOFRR_NO_TICK;
        } else if (length[31:2] == 0 || length[31:2] == 0x3fffffff) {
            seen = MOFRR_BOTH;
        } else if (side == 0) {
            seen = MOFRR_ONLY_A;
        } else {
            seen = MOFRR_ONLY_B;
        }
    }
}

#define MOFRR_STREAM(source) source, hdr.udp.destination_port, hdr.rtp.ssrc
#define MOFRR_PACKET(source) epoch, MOFRR_STREAM(source), hdr.rtp.sequence, hdr.rtp.timestamp

// A hash unit has one list of inputs, so each family has its own.
control MofrrHash(in headers_t hdr, in bit<16> epoch, out bit<16> offset, out bit<30> signature) {
    Hash<bit<16>>(HashAlgorithm_t.CRC32) stream_v4;
    Hash<bit<16>>(HashAlgorithm_t.CRC32) stream_v6;
    Hash<bit<30>>(HashAlgorithm_t.CRC32) packet_v4;
    Hash<bit<30>>(HashAlgorithm_t.CRC32) packet_v6;

    // One action can take only 32 bits from the hash units.
    action sign_v4() {
        signature = packet_v4.get({ MOFRR_PACKET(hdr.ipv4.source) });
    }

    action sign_v6() {
        signature = packet_v6.get({ MOFRR_PACKET(hdr.ipv6.source[31:0]) });
    }

    action place_v4() {
        offset = stream_v4.get({ MOFRR_STREAM(hdr.ipv4.source) });
    }

    action place_v6() {
        offset = stream_v6.get({ MOFRR_STREAM(hdr.ipv6.source[31:0]) });
    }

    apply {
        if (hdr.ipv4.isValid()) {
            sign_v4();
            place_v4();
        } else {
            sign_v6();
            place_v6();
        }
    }
}

control MofrrWindows(in bit<32> index, in bit<32> mine, in bit<32> theirs, out bit<1> accept) {
    // A register action reads whole fields, and the arguments are expressions.
    bit<32> left = mine;
    bit<32> sought = theirs;
    Register<bit<32>, bit<32>>(MOFRR_WINDOW_CELLS) mofrr_windows;

    RegisterAction<bit<32>, bit<32>, bit<1>>(mofrr_windows) exchange = {
        void apply(inout bit<32> cell, out bit<1> first) {
            first = 0;
            if (cell == sought) {
                cell = 0;
            } else {
                first = 1;
                cell = left;
            }
        }
    };

    apply {
        accept = exchange.execute(index);
    }
}
