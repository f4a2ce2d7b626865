// Smaller defaults for a chip, where each counter, meter and register array must fit in one stage.

#ifndef SOURCE_GROUP_SIZE
#define SOURCE_GROUP_SIZE 8192
#endif
#ifndef ANY_SOURCE_SIZE
#define ANY_SOURCE_SIZE 4096
#endif
#ifndef ROUTE_SIZE
#define ROUTE_SIZE 2048
#endif
#ifndef NEIGHBOR_SIZE
#define NEIGHBOR_SIZE 2048
#endif
#ifndef GROUP_ROLE_SIZE
#define GROUP_ROLE_SIZE 16384
#endif
#ifndef MOFRR_SOURCE_SIZE
#define MOFRR_SOURCE_SIZE 2048
#endif
#ifndef MOFRR_GROUP_SIZE
#define MOFRR_GROUP_SIZE 1024
#endif
#ifndef MOFRR_SLOTS
#define MOFRR_SLOTS 4096
#endif
#ifndef MOFRR_WINDOW_CELLS
#if __TARGET_TOFINO__ == 2
#define MOFRR_WINDOW_CELLS 65536  // the compiler cannot place twice as many
#else
#define MOFRR_WINDOW_CELLS 131072
#endif
#endif
#ifndef MOFRR_SPARE_BITS
#define MOFRR_SPARE_BITS 14
#endif
// One stage cannot hold the meters of twice as many interfaces.
#ifndef PORT_INTERFACE_BITS
#define PORT_INTERFACE_BITS 11
#endif
#ifndef WATCH_LEG_SIZE
#define WATCH_LEG_SIZE 1024
#endif
#ifndef WATCH_SLOT_BITS
#define WATCH_SLOT_BITS 10
#endif
// Their cells share a stage with the interfaces' meters.
#ifndef WATCH_STREAM_BITS
#define WATCH_STREAM_BITS 3
#endif
#ifndef RP_PRUNE_SIZE
#define RP_PRUNE_SIZE 1024
#endif
