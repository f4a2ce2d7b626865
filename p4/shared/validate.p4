// "This network", loopback and link-local.
#define IS_CONFINED_V4(address) \
    (address[31:24] == 0 || address[31:24] == 127 || address[31:16] == 0xa9fe)
// The unspecified address, loopback and IPv4-mapped addresses.
#define IS_CONFINED_V6(address) (address[127:112] == 0)

// Drops what no router may forward (RFC 1812 sections 5.2.2 and 5.3.7, RFC 4291 section 2.5).
control Validate(inout headers_t hdr, inout ingress_metadata_t meta) {
    apply {
        if (hdr.ipv4.isValid()) {
            if (hdr.ipv4.version != 4 || hdr.ipv4.ihl < 5) {
                DROP(DROP_BAD_HEADER)
            } else if (IS_CONFINED_V4(hdr.ipv4.source) || hdr.ipv4.source[31:29] == 7 ||
                       IS_CONFINED_V4(hdr.ipv4.destination)) {
                DROP(DROP_BAD_ADDRESS)
            }
        } else if (!hdr.ipv6.isValid() || hdr.ipv6.version != 6) {
            DROP(DROP_BAD_HEADER)
        } else if (IS_CONFINED_V6(hdr.ipv6.source) || IS_MULTICAST_V6(hdr.ipv6.source) ||
                   IS_LINK_LOCAL_V6(hdr.ipv6.source) || IS_CONFINED_V6(hdr.ipv6.destination)) {
            DROP(DROP_BAD_ADDRESS)
        }
    }
}
