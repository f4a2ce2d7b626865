// What an architecture needs in order to define `FlowHash`. It defines `port_t` first.
#include "hooks.p4"
#include "sizes.p4"
#include "constants.p4"
#include "headers.p4"
#include "metadata.p4"
