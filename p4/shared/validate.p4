// Drops what no router may forward (RFC 1812 sections 5.2.2 and 5.3.7, RFC 4291 section 2.5).
control Validate(inout headers_t hdr, inout ingress_metadata_t meta) {
    apply {
        if (hdr.ipv4.isValid()) {
            if (hdr.ipv4.version != 4 || hdr.ipv4.ihl < 5) {
                DROP(DROP_BAD_HEADER)
            } else if (hdr.ipv4.source[31:24] == 0 || hdr.ipv4.source[31:24] == 127 ||
                       hdr.ipv4.source[31:29] == 7 || hdr.ipv4.source[31:16] == 0xa9fe) {
                DROP(DROP_BAD_ADDRESS)
            }
        } else if (hdr.ipv6.version != 6) {
            DROP(DROP_BAD_HEADER)
        } else if (hdr.ipv6.source[127:112] == 0 || IS_MULTICAST_V6(hdr.ipv6.source) ||
                   IS_LINK_LOCAL_V6(hdr.ipv6.source)) {
            DROP(DROP_BAD_ADDRESS)
        }
    }
}
