// The externs that the shared controls use, in TNA's terms.

typedef bit<8> color_t;
const color_t GREEN = 0;

#define PACKET_COUNTER(name, size) Counter<bit<64>, bit<32>>(size, CounterType_t.PACKETS) name
#define BYTE_COUNTER(name, size) \
    Counter<bit<64>, bit<32>>(size, CounterType_t.PACKETS_AND_BYTES) name
#define METER(name, size) Meter<bit<16>>(size, MeterType_t.PACKETS) name
#define EXECUTE_METER(name, index, color) color = name.execute((bit<16>) (index))

// A checksum unit takes a header in the state that extracts it. `verify` is true on an error.
#define PARSER_CHECKSUM(name) Checksum() name;
#define PARSER_VERIFY(name, fields, failed) name.add(fields); failed = name.verify();

#define PLAIN_REGISTER_CHECKSUM 0xdeff

// In IPv4 a Register with no flags always has one checksum, and the controller judges the rest.
// IPv6's covers both addresses, which would take several stages to add up, so it goes unchecked.
control RegisterChecksum(in headers_t hdr, out bit<1> damaged) {
    apply {
        damaged = 0;
        if (hdr.inner_ipv4.isValid() &&
            (hdr.pim.checksum != PLAIN_REGISTER_CHECKSUM || hdr.pim.reserved != 0 ||
             hdr.pim_register.border != 0 || hdr.pim_register.reserved != 0)) {
            damaged = 1;
        }
    }
}

control FlowHash(in headers_t hdr, in interface_t iif, out bit<8> bucket) {
    Hash<bit<8>>(HashAlgorithm_t.CRC32) hash_v4;
    Hash<bit<8>>(HashAlgorithm_t.CRC32) hash_v6;

    apply {
        if (hdr.ipv4.isValid()) {
            bucket = hash_v4.get({ iif, hdr.ipv4.source, hdr.ipv4.destination });
        } else {
            bucket = hash_v6.get({ iif, hdr.ipv6.source, hdr.ipv6.destination });
        }
    }
}
