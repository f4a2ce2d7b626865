// The shared controls see only these. A top level fills in the inputs, and acts on the outputs.

struct punt_t {
    bit<8> reason;
    bit<4> class;
    bit<32> argument;
}

// What the multicast lookup found.
struct flow_t {
    bit<1> found;
    slot_t slot;
    interface_t iif;
    interface_t watch;
    group_id_t group_id;
    bit<1> sample;
    bit<1> any_source;
    bit<1> range;  // neither the source nor the group has an entry
    bit<1> bidir;
}

// The RPF check's result, which the `UserRpf` hook may change.
struct verdict_t {
    bit<1> accept;
    bit<1> report;  // as wrong-interface, if it is not accepted
}

// The registers of a flow that MoFRR protects by its traffic, and how to use them.
struct mofrr_t {
    bit<16> slot;
    bit<32> after;  // in the units of `now`, like `tick`
    bit<32> tick;
    bit<2> expected;  // the sides that the controller believes to be delivering
    bit<32> window;
    bit<16> window_mask;
    bit<16> epoch;
}

// Which sides are delivering.
#define MOFRR_NO_TICK 0
#define MOFRR_ONLY_A 1
#define MOFRR_ONLY_B 2
#define MOFRR_BOTH 3

// What egress needs to know from ingress.
struct bridge_t {
    bit<3> path;
    interface_t iif;
    interface_t oif;  // of a unicast packet
}

struct ingress_metadata_t {
    // Inputs.
    port_t port;
    bit<32> now;  // about microseconds, and wraps
    bit<1> bad_checksum;

    bit<12> vlan;
    interface_t arrival;  // stays the real interface when a Register is decapsulated
    bit<1> to_our_mac;
    bit<1> to_rp;
    bit<1> injected;
    bit<1> decapsulated;
    flow_t flow;
    verdict_t verdict;
    user_metadata_t user;

    // Outputs. `bridge.path` picks `out_port`, `flow.group_id` or neither.
    bridge_t bridge;
    port_t out_port;
    bit<5> drop;
    punt_t punt;
}

struct egress_metadata_t {
    // Inputs.
    bridge_t bridge;
    interface_t output;  // the replica's instance, or `bridge.oif`

    interface_t oif;
    bit<16> length;
    bit<16> mtu;
    bit<16> path_mtu;  // of a tunnel, or 0 if it is the interface's
    mac_t source_mac;
    bit<12> vlan;
    bit<1> unresolved;

    // Outputs.
    bit<5> drop;
    punt_t punt;
}

#define DROP(why) { meta.bridge.path = PATH_NONE; meta.drop = why; }
#define PUNT(why, meter_class) { meta.punt.reason = why; meta.punt.class = meter_class; }
