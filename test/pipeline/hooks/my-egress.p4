control UserEgress(inout headers_t hdr, inout egress_metadata_t meta) {
    apply {
        if (meta.oif == 4) {
            meta.drop = DROP_EXTENSION;
        }
    }
}
