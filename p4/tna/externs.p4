// The externs that the shared controls use, in TNA's terms.

const color_t GREEN = 0;

// The driver extends each counter to 64 bits.
#define PACKET_COUNTER(name, size) Counter<bit<32>, bit<32>>(size, CounterType_t.PACKETS) name
#define BYTE_COUNTER(name, size) \
    Counter<bit<32>, bit<32>>(size, CounterType_t.PACKETS_AND_BYTES) name
#define METER(name, size) Meter<bit<16>>(size, MeterType_t.PACKETS) name
#define EXECUTE_METER(name, index, color) color = name.execute((bit<16>) (index))

// An index from a field takes a hash unit, and the last stages have none to spare. A table's does not.
#define CELLS_4(count, a, b, c, d) a: count(a); b: count(b); c: count(c); d: count(d);
#define CELLS_16(count) \
    CELLS_4(count, 0, 1, 2, 3) CELLS_4(count, 4, 5, 6, 7) \
    CELLS_4(count, 8, 9, 10, 11) CELLS_4(count, 12, 13, 14, 15)
#define CELLS_32(count) CELLS_16(count) \
    CELLS_4(count, 16, 17, 18, 19) CELLS_4(count, 20, 21, 22, 23) \
    CELLS_4(count, 24, 25, 26, 27) CELLS_4(count, 28, 29, 30, 31)
#define REASON_COUNTER(name, size, field) \
    Counter<bit<32>, bit<8>>(size, CounterType_t.PACKETS) name; \
    @hidden action name##_count(bit<8> cell) { \
        name.count(cell); \
    } \
    @hidden table name##_cells { \
        key = { field: ternary; } \
        actions = { name##_count; @defaultonly NoAction; } \
        const entries = { CELLS_##size(name##_count) } \
        const default_action = NoAction; \
    }
#define COUNT_REASON(name, field) name##_cells.apply()

// A checksum unit takes a header in the state that extracts it. `verify` is true on an error.
#define PARSER_CHECKSUM(name) Checksum() name;
#define PARSER_VERIFY(name, fields, failed) name.add(fields); failed = name.verify();

#define PLAIN_REGISTER_CHECKSUM 0xdeff

// In IPv4 a Register with no flags always has one checksum, and the controller judges the rest.
control RegisterChecksumV4(in headers_t hdr, inout bit<1> damaged) {
    @hidden action doubt() {
        damaged = 1;
    }

    @hidden table plain_registers {
        key = {
            hdr.pim.reserved: ternary;
            hdr.pim.checksum: ternary;
            hdr.pim_register.border: ternary;
            hdr.pim_register.reserved: ternary;
        }
        actions = { NoAction; doubt; }
        const entries = { (0, PLAIN_REGISTER_CHECKSUM, 0, 0): NoAction(); }
        const default_action = doubt;
    }

    apply {
        plain_registers.apply();
    }
}

// IPv6's covers both addresses, which would take several stages to add up, so it goes unchecked.
control RegisterChecksumV6(in headers_t hdr, inout bit<1> damaged) {
    apply {}
}

// Hashing all multicast costs a chip nothing, and saves a stage in front of the meters.
// A watched flow's mark is made here too, which saves two tables.
control FlowHashAhead(in headers_t hdr, in interface_t iif, inout bit<8> bucket, inout watch_t leg) {
    Hash<bit<8>>(HashAlgorithm_t.CRC32) hash_v4;
    Hash<bit<8>>(HashAlgorithm_t.CRC32) hash_v6;
    Hash<bit<16>>(HashAlgorithm_t.CRC32) tag_v4;
    Hash<bit<16>>(HashAlgorithm_t.CRC32) tag_v6;

    apply {
        if (hdr.ipv4.isValid()) {
            bucket = hash_v4.get({ iif, hdr.ipv4.source, hdr.ipv4.destination });
            leg.mark[15:0] = tag_v4.get(WATCH_STREAM(hdr, hdr.ipv4, leg));
            leg.mark[31:16] = hdr.rtp.sequence;
        } else {
            bucket = hash_v6.get({ iif, hdr.ipv6.source, hdr.ipv6.destination });
            leg.mark[15:0] = tag_v6.get(WATCH_STREAM(hdr, hdr.ipv6, leg));
            leg.mark[31:16] = hdr.rtp.sequence;
        }
    }
}

control FlowHash(in headers_t hdr, in interface_t iif, inout bit<8> bucket) {
    apply {}
}
