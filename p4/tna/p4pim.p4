// The top level for Tofino. docs/operating/hardware.md says how far it has been checked.
#include <core.p4>
#if __TARGET_TOFINO__ == 2
#include <t2na.p4>
#else
#include <tna.p4>
#endif

typedef bit<9> port_t;
typedef bit<8> color_t;

// The operands of MoFRR's register actions, which can only read whole fields.
struct mofrr_scratch_t {
    int<32> active_since;
    int<32> tick_since;
    int<32> until;
    bit<16> position;  // in the RTP window
    bit<32> signature;
}

#include "sizes.p4"
#include "../shared/types.p4"
#include "externs.p4"
#include "mofrr.p4"
#include "watch.p4"
#include "../shared/stages.p4"

// Only bytes cross to egress. The first says which of these two headers they begin with.
#define KIND_ROUTED 0
#define KIND_PUNT 1

header routed_t {
    bit<8> kind;
    @padding bit<5> padding;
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
// No replica has this instance, so the replication engine prunes none.
const bit<16> NO_INSTANCE = 0xffff;

// A deparser cannot emit constants, so these hold them.
struct mirror_t {
    MirrorId_t session;
    bit<8> kind;
}

#include "layout.p4"
struct tna_ingress_t {
    ingress_metadata_t shared;
    routed_t routed;
    mirror_t mirror;
    interface_t no_output;
}

struct tna_egress_t {
    egress_metadata_t shared;
    routed_t routed;
    mirror_t mirror;
    bit<12> unused_vlan;
    bool unused_bad_checksum;
}

@noWarn("uninitialized-use") @noWarn("uninitialized-out-param")
parser TnaIngressParser(packet_in packet, out headers_t hdr, out tna_ingress_t meta,
                        out ingress_intrinsic_metadata_t intrinsic) {
    state start {
        packet.extract(intrinsic);
        packet.advance(PORT_METADATA_SIZE);
        meta.shared.port = intrinsic.ingress_port;
        PacketParser.apply(packet, hdr, meta.shared.vlan, meta.shared.bad_checksum);
        transition accept;
    }
}

control TnaIngress(inout headers_t hdr, inout tna_ingress_t meta,
                   in ingress_intrinsic_metadata_t intrinsic,
                   in ingress_intrinsic_metadata_from_parser_t parsed,
                   inout ingress_intrinsic_metadata_for_deparser_t deparser,
                   inout ingress_intrinsic_metadata_for_tm_t manager) {
    Hash<bit<32>>(HashAlgorithm_t.IDENTITY) clock;

    @hidden action bridge() {
        meta.routed.setValid();
        meta.routed.kind = KIND_ROUTED;
        meta.routed.path = meta.shared.bridge.path;
        meta.routed.iif = meta.shared.bridge.iif;
        meta.routed.oif = meta.shared.bridge.oif;
    }

    @hidden action replicate() {
        bridge();
        manager.mcast_grp_a = meta.shared.flow.group_id;
        manager.rid = NO_INSTANCE;
    }

    @hidden action forward() {
        bridge();
        manager.ucast_egress_port = meta.shared.out_port;
    }

    @hidden action send_verbatim() {
        manager.ucast_egress_port = meta.shared.out_port;
        manager.bypass_egress = 1;
    }

    @hidden action discard() {
        deparser.drop_ctl = DROP_KEEPING_MIRROR;
    }

    // Unless the program reads `parser_err`, the chip drops every packet that ends early.
    @hidden table departures {
        key = {
            parsed.parser_err: ternary;
            meta.shared.bridge.path: ternary;
        }
        actions = { replicate; forward; send_verbatim; discard; }
        const entries = {
            (PARSER_ERROR_FCS &&& PARSER_ERROR_FCS, _): discard();
            (_, PATH_MULTICAST): replicate();
            (_, PATH_UNICAST): forward();
            (_, PATH_VERBATIM): send_verbatim();
        }
        const default_action = discard;
    }

    apply {
        // Units of 1,024 ns. Only a hash unit can shift a field across containers.
        meta.shared.now = clock.get(parsed.global_tstamp[41:10]);
        MofrrAhead.apply(hdr, meta.shared.now, meta.shared.mofrr.scratch);

        IngressStages.apply(hdr, meta.shared);

        // An ingress mirror is the frame as it arrived. `drop_ctl` cannot cancel one.
        if (IS_PUNTED(meta.shared) && (parsed.parser_err & PARSER_ERROR_FCS) == 0) {
            deparser.mirror_type = MIRROR_PUNT;
            meta.mirror = { (MirrorId_t) CPU_SESSION, KIND_PUNT };
            meta.no_output = NO_INTERFACE;
        }
        departures.apply();
    }
}

control TnaIngressDeparser(packet_out packet, inout headers_t hdr, in tna_ingress_t meta,
                           in ingress_intrinsic_metadata_for_deparser_t deparser) {
    Mirror() mirror;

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
        meta.shared.bridge = { meta.routed.path, meta.routed.iif, meta.routed.oif };
        PacketParser.apply(packet, hdr, meta.unused_vlan, meta.unused_bad_checksum);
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
            if (meta.shared.bridge.path == PATH_MULTICAST) {
                meta.shared.output = intrinsic.egress_rid;
            } else {
                meta.shared.output = meta.shared.bridge.oif;
            }

            EgressStages.apply(hdr, meta.shared);

            // An egress mirror is the frame as the deparser leaves it.
            if (IS_PUNTED(meta.shared)) {
                deparser.mirror_type = MIRROR_PUNT;
                meta.mirror = { (MirrorId_t) CPU_SESSION, KIND_PUNT };
#if __TARGET_TOFINO__ == 2
                deparser.mirror_io_select = 1;
#endif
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
    Mirror() mirror;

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
