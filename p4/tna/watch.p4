// The stateful steps of watching a flow, as register actions. v1model/watch.p4 says what each must do.

typedef bit<(WATCH_SLOT_BITS + 2 + WATCH_STREAM_BITS)> watch_cell_t;
typedef bit<WATCH_SLOT_BITS> watch_slot_t;

// `FlowHashAhead` has made the mark.
control WatchStep(in headers_t hdr, inout watch_t leg) {
    Register<bit<32>, watch_cell_t>(1 << (WATCH_SLOT_BITS + 2 + WATCH_STREAM_BITS)) watch_streams;

    RegisterAction<bit<32>, watch_cell_t, bit<32>>(watch_streams) advance = {
        void apply(inout bit<32> expected, out bit<32> step) {
            step = leg.mark - expected;
            expected = leg.mark + WATCH_ONE;
        }
    };

    @hidden action compare() {
        leg.step = advance.execute(WATCH_CELL(hdr, leg));
        leg.stepped = 1;
    }

    apply {
        compare();
    }
}

// An action has two comparisons, so packets take turns at the two ways of paying.
control WatchDebt(in headers_t hdr, inout watch_t leg) {
    Register<int<32>, watch_slot_t>(1 << WATCH_SLOT_BITS) watch_debts;

    RegisterAction<int<32>, watch_slot_t, bit<8>>(watch_debts) pay_one = {
        void apply(inout int<32> debt, out bit<8> event) {
            event = WATCH_NONE;
            if (debt > 0) {
                debt = debt - WATCH_ONE;
                event = WATCH_LOST;
            } else if (debt < 0) {
                debt = debt + WATCH_ONE;
                event = WATCH_FOUND;
            }
        }
    };

    RegisterAction<int<32>, watch_slot_t, bit<8>>(watch_debts) pay_many = {
        void apply(inout int<32> debt, out bit<8> event) {
            event = WATCH_NONE;
            if (debt >= WATCH_MANY) {
                debt = debt - WATCH_MANY;
                event = WATCH_LOST_MANY;
            } else if (debt > 0) {
                debt = debt - WATCH_ONE;
                event = WATCH_LOST;
            }
        }
    };

    RegisterAction<int<32>, watch_slot_t, bit<8>>(watch_debts) add = {
        void apply(inout int<32> debt) {
            debt = debt |+| (int<32>) leg.step;
        }
    };

    RegisterAction<int<32>, watch_slot_t, bit<8>>(watch_debts) clear = {
        void apply(inout int<32> debt) {
            debt = 0;
        }
    };

    @hidden action even() {
        leg.event = pay_one.execute(leg.slot);
    }

    @hidden action odd() {
        leg.event = pay_many.execute(leg.slot);
    }

    @hidden action owe(bit<8> event) {
        add.execute(leg.slot);
        leg.event = event;
    }

    @hidden action jump() {
        clear.execute(leg.slot);
        leg.event = WATCH_JUMP;
    }

    @hidden action note(bit<8> event) {
        leg.event = event;
    }

    @hidden table steps {
        key = {
            leg.stepped: ternary;
            leg.step: ternary;
            hdr.rtp.sequence[0:0]: ternary;
            hdr.ipv4.isValid(): ternary;
            hdr.ipv4.fragment: ternary;
            hdr.ipv6.next_header: ternary;
        }
        actions = { even; odd; owe; jump; note; NoAction; }
        const entries = {
            (1, 0, 0, _, _, _): even();
            (1, 0, 1, _, _, _): odd();
            (1, WATCH_REPEAT, _, _, _, _): note(WATCH_BACK);
            (1, 0 &&& WATCH_NEAR, _, _, _, _): owe(WATCH_GAP);
            (1, WATCH_BEHIND &&& WATCH_NEAR, _, _, _, _): owe(WATCH_BACK);
            (1, _, _, _, _, _): jump();
            (0, _, _, true, 0, _): NoAction();
            (0, _, _, true, _, _): note(WATCH_FRAGMENT);
            (0, _, _, false, _, PROTOCOL_FRAGMENT): note(WATCH_FRAGMENT);
        }
        const default_action = NoAction;
    }

    apply {
        steps.apply();
    }
}
