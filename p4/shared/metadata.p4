// The shared controls see only these. A top level fills in the inputs, and acts on the outputs.
// All start as zeros, which a local variable would need a stage of a chip to do.

struct punt_t {
    bit<8> reason;
    bit<4> class;
    bit<32> argument;
    color_t color;  // from the last meter that it met
}

// What is known of a Register before it is unwrapped.
struct inspection_t {
    bit<1> denied;
    bit<1> damaged;
    bit<16> length;  // what the outer header should say, going by the inner one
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
    bit<1> on_iif;  // the packet came in on `iif`
}

// The RPF check's result, which the `UserRpf` hook may change.
struct verdict_t {
    bit<1> accept;
    bit<1> report;  // as wrong-interface, if it is not accepted
}

// A protected flow's row, and what MoFRR makes of it.
struct mofrr_t {
    bit<1> found;
    bit<1> shared;  // the row is the group's, not the source's
    interface_t side_a;
    interface_t side_b;
    bit<1> on_a_side;
    bit<1> side;  // that this packet came in on

    // For a flow that the controller switches.
    bit<16> neighbor;
    bit<16> route;

    // For a flow that its traffic switches: its registers, and how to use them.
    bit<1> stateful;
    bit<16> slot;
    bit<32> after;  // in the units of `now`, like `tick`
    bit<32> tick;
    bit<16> expected;  // the sides that the controller believes to be delivering
    bit<16> seen;  // the same, unless a tick finds otherwise
    bit<1> ticked;

    // For the RTP merge. A packet has one cell in its flow's window, and one among the spares.
    bit<32> window;
    bit<16> window_mask;
    bit<16> epoch;
    bit<1> merges;
    bit<1> fragmented;  // the flow has had a fragment within `after`
    bit<1> own_vacant;  // no packet has touched the cell within `after`
    bit<1> spare_vacant;
    bit<1> own_match;  // the cell holds this packet's copy from the other side
    bit<1> spare_match;
    bit<1> crowded;  // a tick's packet found no cell
    mofrr_scratch_t scratch;
}

// Each source has its own window and epoch, so its address is no part of these.
#define MOFRR_STREAM(hdr) hdr.udp.destination_port, hdr.rtp.ssrc
#define MOFRR_PACKET(hdr, state) \
    { state.epoch, MOFRR_STREAM(hdr), hdr.rtp.sequence, hdr.rtp.timestamp }

// Which sides are delivering, or that RTP packets find no cell.
#define MOFRR_ONLY_A 1
#define MOFRR_ONLY_B 2
#define MOFRR_BOTH 3
#define MOFRR_CROWDED 16w4

// A watched flow's row for the interface that the packet came in on.
struct watch_t {
    bit<1> found;
    bit<1> shared;  // the row is the group's, not the source's
    bit<WATCH_SLOT_BITS> slot;
    bit<16> epoch;  // goes into the tags, so that what the slot's last user left matches nothing
    bit<32> mark;  // the sequence number, then a tag for its stream
    bit<1> stepped;
    bit<32> step;  // from the mark that was expected
    bit<8> event;
}

#define WATCH_STREAM(hdr, ip, leg) { leg.epoch, ip.source[31:0], MOFRR_STREAM(hdr) }
// FEC goes to the next two even ports, so it never takes the cell of the stream that it protects.
#define WATCH_CELL(hdr, leg) \
    (leg.slot ++ hdr.udp.destination_port[2:1] ++ leg.mark[WATCH_STREAM_BITS - 1:0])

// Steps and debts count packets in their upper half. One stream's steps are within 4096 of 0.
#define WATCH_ONE 0x10000
#define WATCH_MANY 0x200000
#define WATCH_REPEAT 0xffff0000
#define WATCH_NEAR 0xf000ffff
#define WATCH_BEHIND 0xf0000000

// What a packet is counted as.
#define WATCH_NONE 0
#define WATCH_GAP 1
#define WATCH_BACK 2
#define WATCH_LOST 3
#define WATCH_LOST_MANY 4
#define WATCH_FOUND 5
#define WATCH_JUMP 6
#define WATCH_FRAGMENT 7

struct rp_prune_t {
    bit<1> resolve;
    interface_t upstream;
    interface_t muted;
}

// What egress needs to know from ingress.
struct bridge_t {
    bit<3> path;
    interface_t iif;
    interface_t oif;  // of a unicast packet; for a BIDIR group, BIDIR_GROUP and its RPF interface
}

#define BIDIR_GROUP 0x8000

struct ingress_metadata_t {
    // Inputs.
    port_t port;
    bit<32> now;  // about microseconds, and wraps
    bool bad_checksum;

    bit<12> vlan;
    bit<5> refused;  // why the frame has no business on its port
    interface_t arrival;  // stays the real interface when a Register is decapsulated
    bit<1> to_our_mac;
    bit<1> to_rp;
    bit<1> downward;  // a BIDIR Designated Forwarder sent the frame away from the RP
    bit<1> injected;
    bit<1> decapsulated;
    inspection_t inspection;
    bit<32> next_hop_v4;
    bit<128> next_hop_v6;
    flow_t flow;
    mofrr_t mofrr;
    watch_t watch;
    rp_prune_t rp_prune;
    bit<8> bucket;  // of the flow's meters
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
    bit<16> excess;  // of `length` over `mtu`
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
// A punt is the frame as it arrived, even after it is decapsulated.
#define PUNT_WHOLE_REGISTER { PUNT(PUNT_REGISTER, CLASS_REGISTER_COPY) meta.punt.argument = 0; }
#define IS_PUNTED(meta) (meta.punt.reason != PUNT_NONE && meta.punt.color == GREEN)
