// HOOK_INGRESS: runs on every frame of a known interface, once `meta.bridge.path` is chosen.
// It may change the path, DROP(DROP_EXTENSION), or PUNT(reason, CLASS_EXTENSION).
control UserIngress(inout headers_t hdr, inout ingress_metadata_t meta) {
    apply {}
}
