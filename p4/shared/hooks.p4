// The places for a user's own code. To replace one, define its macro as the path of a file like
// the default, before including the top level.

#ifndef HOOK_HEADERS
#define HOOK_HEADERS "../hooks/headers.p4"
#endif
#ifndef HOOK_PARSER
#define HOOK_PARSER "../hooks/parser.p4"
#endif
#ifndef HOOK_INGRESS
#define HOOK_INGRESS "../hooks/ingress.p4"
#endif
#ifndef HOOK_RPF
#define HOOK_RPF "../hooks/rpf.p4"
#endif
#ifndef HOOK_EGRESS
#define HOOK_EGRESS "../hooks/egress.p4"
#endif
