// Every capacity. The controller reads them from P4Info, so they can be changed here alone.
// Sizes of address tables are for each family.

#ifndef SOURCE_GROUP_SIZE
#define SOURCE_GROUP_SIZE 131072
#endif
#ifndef ANY_SOURCE_SIZE
#define ANY_SOURCE_SIZE 32768
#endif
#ifndef ROUTE_SIZE
#define ROUTE_SIZE 32768
#endif
#ifndef NEIGHBOR_SIZE
#define NEIGHBOR_SIZE 8192
#endif
#ifndef GROUP_ROLE_SIZE
#define GROUP_ROLE_SIZE 65536
#endif
#ifndef MOFRR_SOURCE_SIZE
#define MOFRR_SOURCE_SIZE 32768
#endif
#ifndef MOFRR_GROUP_SIZE
#define MOFRR_GROUP_SIZE 8192
#endif
// Flows with `detect: silence` or `rtp`, of both families together. At most 65536.
#ifndef MOFRR_SLOTS
#define MOFRR_SLOTS 8192
#endif
// The RTP windows of all flows together.
#ifndef MOFRR_WINDOW_CELLS
#define MOFRR_WINDOW_CELLS 262144
#endif
// Cells that all flows share, for a packet whose cell in its window is taken. 16 at most.
#ifndef MOFRR_SPARE_BITS
#define MOFRR_SPARE_BITS 16
#endif
// The legs of flows that are watched with `rtp`: rows for each family, and slots for both together.
#ifndef WATCH_LEG_SIZE
#define WATCH_LEG_SIZE 4096
#endif
#ifndef WATCH_SLOT_BITS
#define WATCH_SLOT_BITS 12
#endif
// Of the hash that sets apart a leg's RTP streams to one port.
#ifndef WATCH_STREAM_BITS
#define WATCH_STREAM_BITS 4
#endif
#ifndef RP_PRUNE_SIZE
#define RP_PRUNE_SIZE 8192
#endif
// Of the id of an interface that has a port. `maxInterfaceId` in the target's profile must agree.
#ifndef PORT_INTERFACE_BITS
#define PORT_INTERFACE_BITS 12
#endif

#define MOFRR_PATH_SIZE 4096
#define RANGE_SIZE 1024
#define INTERFACE_SIZE 4096
#define LOCAL_ADDRESS_SIZE 8192
#define RP_ADDRESS_SIZE 256
#define REGISTER_FILTER_SIZE 1024
#define TUNNEL_SIZE 1024

// Each multicast entry has a slot, which indexes its counters.
#define FLOW_SLOTS (2 * (SOURCE_GROUP_SIZE + ANY_SOURCE_SIZE + RANGE_SIZE))

// For each reason to report data. The hash is 8 bits wide.
#define FLOW_BUCKETS 256
