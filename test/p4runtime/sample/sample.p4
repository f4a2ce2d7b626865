// A small bridge for the client's tests and the manual's samples. To recompile, in this folder:
//   p4c-bm2-ss sample.p4 -o sample.json \
//     --p4runtime-files sample.p4info.json,sample.p4info.txtpb,sample.p4info.bin
#include <core.p4>
#include <v1model.p4>

const bit<9> CPU_PORT = 510;

@controller_header("packet_in")
header packet_in_t {
    bit<9> ingress_port;
    bit<7> pad;
}

@controller_header("packet_out")
header packet_out_t {
    bit<9> egress_port;
    bit<7> pad;
}

header ethernet_t {
    bit<48> destination;
    bit<48> source;
    bit<16> type;
}

struct headers_t {
    packet_in_t packet_in;
    packet_out_t packet_out;
    ethernet_t ethernet;
}

struct metadata_t {
    bit<128> address;
    bit<2> color;
}

parser Parse(packet_in packet, out headers_t hdr, inout metadata_t meta,
             inout standard_metadata_t std) {
    state start {
        transition select(std.ingress_port) {
            CPU_PORT: from_cpu;
            default: ethernet;
        }
    }
    state from_cpu {
        packet.extract(hdr.packet_out);
        transition accept;
    }
    state ethernet {
        packet.extract(hdr.ethernet);
        transition accept;
    }
}

control Inbound(inout headers_t hdr, inout metadata_t meta, inout standard_metadata_t std) {
    counter(8, CounterType.packets_and_bytes) arrivals;
    meter(8, MeterType.packets) limit;
    direct_counter(CounterType.packets_and_bytes) hits;

    action forward(bit<9> port) { std.egress_spec = port; }
    action flood(bit<16> group) { std.mcast_grp = group; }
    action drop() { mark_to_drop(std); }
    action punt() {
        std.egress_spec = CPU_PORT;
        hdr.packet_in.setValid();
        hdr.packet_in.ingress_port = std.ingress_port;
        hdr.packet_in.pad = 0;
    }

    table bridge {
        key = { hdr.ethernet.destination: exact @name("mac"); }
        actions = { forward; flood; drop; punt; }
        default_action = punt();
        counters = hits;
        size = 131072;
    }

    table routes {
        key = { meta.address: lpm @name("address"); }
        actions = { forward; NoAction; }
    }

    table acl {
        key = {
            hdr.ethernet.source: ternary @name("source");
            hdr.ethernet.type: range @name("type");
            std.ingress_port: optional @name("port");
        }
        actions = { drop; NoAction; }
    }

    apply {
        if (hdr.packet_out.isValid()) {
            std.egress_spec = hdr.packet_out.egress_port;
            hdr.packet_out.setInvalid();
        } else {
            arrivals.count((bit<32>)std.ingress_port);
            limit.execute_meter((bit<32>)std.ingress_port, meta.color);
            bridge.apply();
            routes.apply();
            acl.apply();
            if (meta.color == 2) drop();
        }
    }
}

control Outbound(inout headers_t hdr, inout metadata_t meta, inout standard_metadata_t std) {
    apply {}
}

control NoChecksum(inout headers_t hdr, inout metadata_t meta) {
    apply {}
}

control Deparse(packet_out packet, in headers_t hdr) {
    apply {
        packet.emit(hdr.packet_in);
        packet.emit(hdr.ethernet);
    }
}

V1Switch(Parse(), NoChecksum(), Inbound(), Outbound(), NoChecksum(), Deparse()) main;
