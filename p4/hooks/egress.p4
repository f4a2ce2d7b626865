// HOOK_EGRESS: runs on each routed copy, once it is ready to leave by `meta.oif`.
// It may set `meta.drop` to DROP_EXTENSION, and `meta.punt`.
control UserEgress(inout headers_t hdr, inout egress_metadata_t meta) {
    apply {}
}
