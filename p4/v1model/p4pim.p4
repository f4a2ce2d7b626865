// The top level for BMv2 and the built-in switch.
#include <core.p4>
#include <v1model.p4>

typedef bit<9> port_t;
typedef bit<2> color_t;
struct mofrr_scratch_t {
    bit<32> spare;
    bit<30> signature;
}

#include "../shared/types.p4"
#include "externs.p4"
#include "mofrr.p4"
#include "watch.p4"
#include "../shared/stages.p4"

#define INSTANCE_INGRESS_CLONE 1
#define INSTANCE_EGRESS_CLONE 2
#define PUNT_FIELDS 1

struct metadata_t {
    ingress_metadata_t ingress;
    egress_metadata_t egress;
    // A punt is a clone, which keeps only these.
    @field_list(PUNT_FIELDS) bit<8> reason;
    @field_list(PUNT_FIELDS) interface_t iif;
    @field_list(PUNT_FIELDS) interface_t output;
    @field_list(PUNT_FIELDS) bit<32> argument;
}

// Headers start invalid. An `out` argument would spend time on making them so again.
@noWarn("uninitialized-use") @noWarn("uninitialized-out-param")
parser V1Parser(packet_in packet, out headers_t hdr, inout metadata_t meta,
                inout standard_metadata_t standard) {
    state start {
        bool unverified = false;
        PacketParser.apply(packet, hdr, meta.ingress.vlan, unverified);
        transition accept;
    }
}

control V1VerifyChecksum(inout headers_t hdr, inout metadata_t meta) {
    apply {
        verify_checksum(hdr.ipv4.isValid() && hdr.ipv4.ihl == 5, CHECKSUMMED(hdr.ipv4),
                        hdr.ipv4.checksum, HashAlgorithm.csum16);
    }
}

control V1Ingress(inout headers_t hdr, inout metadata_t meta,
                  inout standard_metadata_t standard) {
    apply {
        meta.ingress.port = standard.ingress_port;
        meta.ingress.now = standard.ingress_global_timestamp[31:0];
        meta.ingress.bad_checksum = standard.checksum_error == 1;

        IngressStages.apply(hdr, meta.ingress);

        if (IS_PUNTED(meta.ingress)) {
            meta.reason = meta.ingress.punt.reason;
            meta.iif = meta.ingress.arrival;
            meta.argument = meta.ingress.punt.argument;
            clone_preserving_field_list(CloneType.I2E, (bit<32>) CPU_SESSION, PUNT_FIELDS);
        }
        if (meta.ingress.bridge.path == PATH_MULTICAST) {
            standard.mcast_grp = meta.ingress.flow.group_id;
        } else if (meta.ingress.bridge.path == PATH_NONE) {
            mark_to_drop(standard);
        } else {
            standard.egress_spec = meta.ingress.out_port;
        }
    }
}

control V1Egress(inout headers_t hdr, inout metadata_t meta, inout standard_metadata_t standard) {
    apply {
        if (standard.instance_type == INSTANCE_INGRESS_CLONE ||
            standard.instance_type == INSTANCE_EGRESS_CLONE) {
            hdr.to_controller = { meta.reason, meta.iif, meta.output, meta.argument };
        } else if (meta.ingress.bridge.path != PATH_VERBATIM) {
            meta.egress.bridge = meta.ingress.bridge;
            if (meta.ingress.bridge.path == PATH_MULTICAST) {
                meta.egress.output = standard.egress_rid;
            } else {
                meta.egress.output = meta.ingress.bridge.oif;
            }

            EgressStages.apply(hdr, meta.egress);

            if (IS_PUNTED(meta.egress)) {
                meta.reason = meta.egress.punt.reason;
                meta.iif = meta.egress.bridge.iif;
                meta.output = meta.egress.output;
                meta.argument = meta.egress.punt.argument;
                clone_preserving_field_list(CloneType.E2E, (bit<32>) CPU_SESSION, PUNT_FIELDS);
            }
            if (meta.egress.drop != DROP_NONE) {
                mark_to_drop(standard);
            }
        }
    }
}

control V1ComputeChecksum(inout headers_t hdr, inout metadata_t meta) {
    apply {
        update_checksum(hdr.tunnel_ipv4.isValid(), CHECKSUMMED(hdr.tunnel_ipv4),
                        hdr.tunnel_ipv4.checksum, HashAlgorithm.csum16);
    }
}

control V1Deparser(packet_out packet, in headers_t hdr) {
    apply {
        packet.emit(hdr);
    }
}

V1Switch(V1Parser(), V1VerifyChecksum(), V1Ingress(), V1Egress(), V1ComputeChecksum(),
         V1Deparser()) main;
