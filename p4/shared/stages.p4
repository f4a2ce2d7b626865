// Every shared stage. An architecture defines the macros and controls of its externs.p4,
// mofrr.p4 and watch.p4 first.
#include HOOK_INGRESS
#include HOOK_RPF
#include HOOK_EGRESS

#include "parser.p4"
#include "interfaces.p4"
#include "classify.p4"
#include "decapsulate.p4"
#include "validate.p4"
#include "control.p4"
#include "unicast.p4"
#include "multicast.p4"
#include "rpf.p4"
#include "mofrr.p4"
#include "watch.p4"
#include "rp-prune.p4"
#include "verdict.p4"
#include "punt.p4"
#include "ingress.p4"
#include "encapsulate.p4"
#include "rewrite.p4"
#include "egress.p4"
