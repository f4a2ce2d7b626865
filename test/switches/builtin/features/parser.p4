parser TestParser(packet_in packet, out headers_t hdr, inout metadata_t meta,
              inout standard_metadata_t standard) {
    state start {
        transition select(packet.lookahead<bit<16>>()) {
            0xfffe: from_controller;
            default: op;
        }
    }
    state from_controller {
        packet.extract(hdr.from_controller);
        transition accept;
    }
    state op {
        packet.extract(hdr.op);
        transition select(hdr.op.kind) {
            KIND_ARITHMETIC .. KIND_EXTERNS: numbers;
            KIND_TABLES: keys;
            KIND_PATHS: accept;
            KIND_STACK: tag;
            KIND_VARBIT: options;
            KIND_SELECT: choose;
        }
    }
    state numbers {
        packet.extract(hdr.numbers);
        transition accept;
    }
    state keys {
        packet.extract(hdr.keys);
        transition accept;
    }
    state tag {
        packet.extract(hdr.tags.next);
        meta.seen = meta.seen + (bit<16>) hdr.tags.last.value + (bit<16>) hdr.tags.lastIndex;
        transition select(hdr.tags.last.more) {
            1: tag;
            0: accept;
        }
    }
    state options {
        packet.extract(hdr.options, (bit<32>) hdr.op.n[4:0] << 2);
        transition accept;
    }
    state choose {
        verify(hdr.op.n != 0xff, error.Refused);
        meta.seen = (bit<16>) packet.lookahead<bit<27>>()[12:2];
        transition select(hdr.op.mode[6:5], hdr.op.n) {
            (0, 0x01 &&& 0x01): one;
            (1, _): two;
            (2, 0 .. 40): skip;
            (_, 0x80 &&& 0x80): one;
        }
    }
    state one {
        packet.extract(hdr.either.one);
        transition accept;
    }
    state two {
        packet.extract(hdr.either.two);
        transition accept;
    }
    state skip {
        packet.advance((bit<32>) hdr.op.n << 3);
        transition one;
    }
}

control ReportError(inout bit<4> code, in error failure) {
    apply {
        if (failure == error.PacketTooShort) { code = 1; }
        else if (failure == error.NoMatch) { code = 2; }
        else if (failure == error.StackOutOfBounds) { code = 3; }
        else if (failure == error.HeaderTooShort) { code = 4; }
        else if (failure == error.ParserInvalidArgument) { code = 5; }
        else if (failure == error.Refused) { code = 6; }
        else { code = 15; }
    }
}
