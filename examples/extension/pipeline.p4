#define HOOK_EGRESS "ttl-threshold.p4"
#include "v1model/p4pim.p4"
