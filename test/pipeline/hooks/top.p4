#define HOOK_HEADERS "my-headers.p4"
#define HOOK_PARSER "my-parser.p4"
#define HOOK_INGRESS "my-ingress.p4"
#define HOOK_RPF "my-rpf.p4"
#define HOOK_EGRESS "my-egress.p4"
#define SOURCE_GROUP_SIZE 1024
#include "v1model/p4pim.p4"
