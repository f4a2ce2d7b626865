// The top level for Tofino. docs/hardware.md says how far it has been checked.
#include <core.p4>
#include <tna.p4>

typedef bit<9> port_t;

#include "sizes.p4"
#include "../shared/types.p4"
#include "externs.p4"
#include "mofrr.p4"
#include "../shared/stages.p4"

// Only bytes cross to egress. The first says which of these two headers they begin with.
#define KIND_ROUTED 0
#define KIND_PUNT 1

header routed_t {
    bit<8> kind;
    bit<5> padding;
    bit<3> path;
    interface_t iif;
    interface_t oif;
}

// After `kind`, this is `packet_in_t`.
header punted_t {
    bit<8> kind;
    bit<8> reason;
    interface_t iif;
    interface_t output;
    bit<32> argument;
}

const MirrorType_t MIRROR_PUNT = 1;
const bit<3> DROP_KEEPING_MIRROR = 1;
const bit<3> DROP_EVERY_COPY = 7;
// No replica has this instance, so the replication engine prunes none.
const bit<16> NO_INSTANCE = 0xffff;

// A deparser cannot emit constants, so these hold them.
struct mirror_t {
    MirrorId_t session;
    bit<8> kind;
}

// The shared controls expect metadata to start as zeros.
@pa_auto_init_metadata
struct tna_ingress_t {
    ingress_metadata_t shared;
    routed_t routed;
    mirror_t mirror;
    interface_t no_output;
    bool bad_checksum;
}

struct tna_egress_t {
    egress_metadata_t shared;
    routed_t routed;
    mirror_t mirror;
    bool bad_checksum;
}

@noWarn("uninitialized-use") @noWarn("uninitialized-out-param")
parser TnaIngressParser(packet_in packet, out headers_t hdr, out tna_ingress_t meta,
                        out ingress_intrinsic_metadata_t intrinsic) {
    state start {
        packet.extract(intrinsic);
        packet.advance(PORT_METADATA_SIZE);
        PacketParser.apply(packet, hdr, meta.bad_checksum);
        transition accept;
    }
}

control TnaIngress(inout headers_t hdr, inout tna_ingress_t meta,
                   in ingress_intrinsic_metadata_t intrinsic,
                   in ingress_intrinsic_metadata_from_parser_t parsed,
                   inout ingress_intrinsic_metadata_for_deparser_t deparser,
                   inout ingress_intrinsic_metadata_for_tm_t manager) {
    apply {
        meta.shared.port = intrinsic.ingress_port;
        // Units of 1,024 ns.
        meta.shared.now = parsed.global_tstamp[41:10];
        if (meta.bad_checksum && hdr.ipv4.ihl == 5) {
            meta.shared.bad_checksum = 1;
        }

        IngressStages.apply(hdr, meta.shared);

        // An ingress mirror is the frame as it arrived.
        if (meta.shared.punt.reason != PUNT_NONE) {
            deparser.mirror_type = MIRROR_PUNT;
            meta.mirror = { (MirrorId_t) CPU_SESSION, KIND_PUNT };
            meta.no_output = NO_INTERFACE;
        }

        // Unless the program reads `parser_err`, the chip drops every packet that ends early.
        if (parsed.parser_err & PARSER_ERROR_FCS != 0) {
            deparser.drop_ctl = DROP_EVERY_COPY;
        } else if (meta.shared.bridge.path == PATH_NONE) {
            deparser.drop_ctl = DROP_KEEPING_MIRROR;
        } else if (meta.shared.bridge.path == PATH_VERBATIM) {
            manager.ucast_egress_port = meta.shared.out_port;
            manager.bypass_egress = 1;
        } else {
            meta.routed = {
                KIND_ROUTED, 0, meta.shared.bridge.path, meta.shared.bridge.iif,
                meta.shared.bridge.oif
            };
            if (meta.shared.bridge.path == PATH_MULTICAST) {
                manager.mcast_grp_a = meta.shared.flow.group_id;
                manager.rid = NO_INSTANCE;
            } else {
                manager.ucast_egress_port = meta.shared.out_port;
            }
        }
    }
}

control TnaIngressDeparser(packet_out packet, inout headers_t hdr, in tna_ingress_t meta,
                           in ingress_intrinsic_metadata_for_deparser_t deparser) {
    Mirror(MIRROR_PUNT) mirror;

    apply {
        if (deparser.mirror_type == MIRROR_PUNT) {
            mirror.emit<punted_t>(meta.mirror.session, {
                meta.mirror.kind, meta.shared.punt.reason, meta.shared.arrival, meta.no_output,
                meta.shared.punt.argument
            });
        }
        packet.emit(meta.routed);
        packet.emit(hdr);
    }
}

@noWarn("uninitialized-use") @noWarn("uninitialized-out-param")
parser TnaEgressParser(packet_in packet, out headers_t hdr, out tna_egress_t meta,
                       out egress_intrinsic_metadata_t intrinsic) {
    state start {
        packet.extract(intrinsic);
        transition select(packet.lookahead<bit<8>>()) {
            KIND_PUNT: punted;
            default: routed;
        }
    }

    state punted {
        packet.advance(8);
        packet.extract(hdr.to_controller);
        transition accept;
    }

    state routed {
        packet.extract(meta.routed);
        PacketParser.apply(packet, hdr, meta.bad_checksum);
        transition accept;
    }
}

control TnaEgress(inout headers_t hdr, inout tna_egress_t meta,
                  in egress_intrinsic_metadata_t intrinsic,
                  in egress_intrinsic_metadata_from_parser_t parsed,
                  inout egress_intrinsic_metadata_for_deparser_t deparser,
                  inout egress_intrinsic_metadata_for_output_port_t port) {
    apply {
        if (meta.routed.isValid()) {
            meta.shared.bridge = { meta.routed.path, meta.routed.iif, meta.routed.oif };
            if (meta.routed.path == PATH_MULTICAST) {
                meta.shared.output = intrinsic.egress_rid;
            } else {
                meta.shared.output = meta.routed.oif;
            }

            EgressStages.apply(hdr, meta.shared);

            // An egress mirror is the frame as the deparser leaves it.
            if (meta.shared.punt.reason != PUNT_NONE) {
                deparser.mirror_type = MIRROR_PUNT;
                meta.mirror = { (MirrorId_t) CPU_SESSION, KIND_PUNT };
            }
            if (meta.shared.drop != DROP_NONE) {
                deparser.drop_ctl = DROP_KEEPING_MIRROR;
            }
        }
    }
}

control TnaEgressDeparser(packet_out packet, inout headers_t hdr, in tna_egress_t meta,
                          in egress_intrinsic_metadata_for_deparser_t deparser) {
    Checksum() tunnel_checksum;
    Mirror(MIRROR_PUNT) mirror;

    apply {
        if (hdr.tunnel_ipv4.isValid()) {
            hdr.tunnel_ipv4.checksum = tunnel_checksum.update(CHECKSUMMED(hdr.tunnel_ipv4));
        }
        if (deparser.mirror_type == MIRROR_PUNT) {
            mirror.emit<punted_t>(meta.mirror.session, {
                meta.mirror.kind, meta.shared.punt.reason, meta.shared.bridge.iif,
                meta.shared.output, meta.shared.punt.argument
            });
        }
        packet.emit(hdr);
    }
}

Pipeline(TnaIngressParser(), TnaIngress(), TnaIngressDeparser(),
         TnaEgressParser(), TnaEgress(), TnaEgressDeparser()) pipe;

Switch(pipe) main;
