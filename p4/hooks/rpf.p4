// HOOK_RPF: runs on a multicast packet that matched an entry, before anything is counted, dropped
// or reported. It reads `meta.flow`, and may change `meta.verdict` or PUNT(reason, CLASS_EXTENSION).
control UserRpf(inout headers_t hdr, inout ingress_metadata_t meta) {
    apply {}
}
