// The externs that the shared controls use, in v1model's terms.

const color_t GREEN = 0;

#define PACKET_COUNTER(name, size) counter(size, CounterType.packets) name
#define BYTE_COUNTER(name, size) counter(size, CounterType.packets_and_bytes) name
// A counter with a cell for each value of a short field.
#define REASON_COUNTER(name, size, field) PACKET_COUNTER(name, size);
#define COUNT_REASON(name, field) name.count((bit<32>) field)
#define METER(name, size) meter(size, MeterType.packets) name
#define EXECUTE_METER(name, index, color) name.execute_meter((bit<32>) (index), color)

// v1model verifies checksums after the parser.
#define PARSER_CHECKSUM(name)
#define PARSER_VERIFY(name, fields, failed)

// Whether a Register's checksum is other than the one over its 8 bytes (RFC 7761 section 4.9).
#define REGISTER_CHECKSUM(name, pseudo_header) \
    control name(in headers_t hdr, inout bit<1> damaged) { \
        apply { \
            bit<16> sum; \
            hash(sum, HashAlgorithm.csum16, 16w0, { \
                pseudo_header, hdr.pim.type, hdr.pim.reserved, hdr.pim.checksum, \
                hdr.pim_register.border, hdr.pim_register.null_register, hdr.pim_register.reserved \
            }, 32w0x10000); \
            if (sum != 0) { \
                damaged = 1; \
            } \
        } \
    }
#define PSEUDO_HEADER_V6 hdr.ipv6.source, hdr.ipv6.destination, 16w8, (bit<16>) PROTOCOL_PIM

REGISTER_CHECKSUM(RegisterChecksumV4, 16w0)
REGISTER_CHECKSUM(RegisterChecksumV6, PSEUDO_HEADER_V6)

// An architecture fills in the bucket either here, for all multicast, or in `FlowHash`, for a punt.
control FlowHashAhead(in headers_t hdr, in interface_t iif, inout bit<8> bucket, inout watch_t leg) {
    apply {}
}

control FlowHash(in headers_t hdr, in interface_t iif, inout bit<8> bucket) {
    apply {
        if (hdr.ipv4.isValid()) {
            hash(bucket, HashAlgorithm.crc32, 8w0,
                 { iif, hdr.ipv4.source, hdr.ipv4.destination }, (bit<16>) FLOW_BUCKETS);
        } else {
            hash(bucket, HashAlgorithm.crc32, 8w0,
                 { iif, hdr.ipv6.source, hdr.ipv6.destination }, (bit<16>) FLOW_BUCKETS);
        }
    }
}
