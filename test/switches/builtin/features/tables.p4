control Tables(inout headers_t hdr, inout standard_metadata_t standard) {
    direct_counter(CounterType.packets_and_bytes) ternary_hits;
    direct_counter(CounterType.packets) prefix_hits;
    direct_meter<bit<8>>(MeterType.packets) exact_meter;
    action_profile(16) profile;
    action_selector(HashAlgorithm.crc16, 16, 16) chooser;

    action note(bit<16> value) {
        hdr.status.seen = hdr.status.seen * 31 + value;
    }
    action rewrite(bit<128> address, bit<3> small) {
        hdr.keys.address = hdr.keys.address ^ address;
        hdr.status.failure = (bit<4>) small;
    }
    action metered(bit<9> port) {
        exact_meter.read(hdr.keys.sum[7:0]);
        standard.egress_spec = port;
    }
    action only_default() {
        hdr.status.seen = ~hdr.status.seen;
    }

    table by_ternary {
        key = {
            hdr.keys.address: ternary @name("address");
            hdr.keys.small: optional @name("small");
            hdr.keys.isValid(): exact @name("valid");
        }
        actions = { note; @tableonly rewrite; @defaultonly only_default; }
        default_action = only_default;
        counters = ternary_hits;
        size = 12;
    }
    table by_range {
        key = {
            hdr.keys.odd: range @name("odd");
            hdr.keys.mac: range @name("mac");
            hdr.keys.port & 0x00ff: ternary @name("low_port");
        }
        actions = { note; rewrite; }
        size = 64;
    }
    table by_prefix {
        key = {
            hdr.keys.address: lpm @name("address");
            hdr.keys.small[0:0]: exact @name("small");
        }
        actions = { note; rewrite; NoAction; }
        const default_action = note(7);
        counters = prefix_hits;
        size = 64;
    }
    table by_exact {
        key = { hdr.keys.small: exact @name("small"); }
        actions = { metered; }
        meters = exact_meter;
        support_timeout = true;
        size = 3;
    }
    table constant {
        key = {
            hdr.keys.small: ternary @name("small");
            hdr.keys.odd: range @name("odd");
        }
        actions = { note; }
        const entries = {
            (1, 0 .. 2): note(100);
            (1 &&& 1, _): note(200);
            (_, 2 .. 0x800): note(300);
        }
    }
    table constant_prefixes {
        key = { hdr.keys.port: lpm @name("port"); }
        actions = { note; }
        const entries = {
            0x0000 &&& 0x8000: note(1);
            0x0000 &&& 0xfffe: note(2);
            _: note(3);
        }
    }
    table by_profile {
        key = { hdr.keys.small: exact @name("small"); }
        actions = { note; rewrite; }
        implementation = profile;
    }
    table by_selector {
        key = {
            hdr.keys.small: exact @name("small");
            hdr.op.n: selector;
        }
        actions = { note; }
        implementation = chooser;
    }

    apply {
        if (by_ternary.apply().hit) {
            hdr.status.seen = hdr.status.seen + 1;
        }
        switch (by_range.apply().action_run) {
            note: { hdr.keys.port = hdr.keys.port + 1; }
            rewrite: { hdr.keys.mac = 0; }
        }
        by_prefix.apply();
        by_exact.apply();
        constant.apply();
        constant_prefixes.apply();
        by_profile.apply();
        by_selector.apply();
        if (hdr.op.mode == 0x80) {
            digest<learnt_t>(1, { hdr.keys.mac, hdr.keys.odd });
        }
    }
}
