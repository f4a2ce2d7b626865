// The externs that the shared controls use, in v1model's terms.

typedef bit<2> color_t;
const color_t GREEN = 0;

#define PACKET_COUNTER(name, size) counter(size, CounterType.packets) name
#define BYTE_COUNTER(name, size) counter(size, CounterType.packets_and_bytes) name
#define METER(name, size) meter(size, MeterType.packets) name
#define EXECUTE_METER(name, index, color) name.execute_meter((bit<32>) (index), color)

control FlowHash(in headers_t hdr, in interface_t iif, out bit<8> bucket) {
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
