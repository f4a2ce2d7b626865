// HOOK_HEADERS. `hdr.user` is emitted last, in this order. `meta.user` exists in ingress.
struct user_headers_t {}

struct user_metadata_t {}
