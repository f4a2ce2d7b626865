// What an architecture needs in order to define its controls. It first defines `port_t`, `color_t`
// and `mofrr_scratch_t`.
#include "hooks.p4"
#include "sizes.p4"
#include "constants.p4"
#include "headers.p4"
#include "metadata.p4"
