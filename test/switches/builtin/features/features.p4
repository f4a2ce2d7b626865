// Uses the parts of v1model that the router's pipeline does not, for the comparison with BMv2.
// `kind` in a frame's first header picks what to exercise, and results go back into the frame.
#include <core.p4>
#include <v1model.p4>

#include "headers.p4"
#include "parser.p4"
#include "arithmetic.p4"
#include "tables.p4"

control Verify(inout headers_t hdr, inout metadata_t meta) {
    apply {
        verify_checksum(hdr.keys.isValid(), { hdr.keys.small, hdr.keys.odd, hdr.keys.port },
                        hdr.keys.sum, HashAlgorithm.csum16);
    }
}

control Externs(inout headers_t hdr, inout standard_metadata_t standard) {
    register<bit<128>>(8) wide_cells;
    register<bit<13>>(1000) narrow_cells;
    counter(8, CounterType.packets_and_bytes) both;
    counter(8, CounterType.bytes) bytes_only;
    meter(4, MeterType.bytes) byte_meter;
    meter(4, MeterType.packets) packet_meter;

    apply {
        bit<32> index = (bit<32>) hdr.op.n[2:0];
        bit<13> narrow;
        wide_cells.read(hdr.numbers.a, index);
        wide_cells.write(index, hdr.numbers.a + hdr.numbers.b);
        narrow_cells.read(narrow, index * 140);
        narrow_cells.write(index * 140, narrow - hdr.numbers.e[12:0]);
        both.count(index);
        bytes_only.count(index >> 1);
        hdr.results.setValid();
        byte_meter.execute_meter(index & 3, hdr.results.b0);
        packet_meter.execute_meter(index >> 1, hdr.results.b1);
        hdr.results.h0 = (bit<16>) narrow;
        hash(hdr.results.h1, HashAlgorithm.crc16, 16w3, { hdr.numbers.j, hdr.numbers.b }, 32w1000);
        hash(hdr.results.h2, HashAlgorithm.xor16, 16w0, { hdr.numbers.c, hdr.op.n }, 32w65536);
        hash(hdr.results.h3, HashAlgorithm.csum16, 16w0, { hdr.numbers.k, 9w5 }, hdr.numbers.s);
        hash(hdr.results.w0, HashAlgorithm.crc32, 32w0, { hdr.numbers.i }, 64w0x100000000);
        hash(hdr.results.w1, HashAlgorithm.crc32_custom, 32w9, { hdr.numbers.b }, hdr.numbers.f);
        hash(hdr.results.w2, HashAlgorithm.crc16_custom, 32w0, { hdr.numbers.d }, 32w65536);
        hash(hdr.results.l0, HashAlgorithm.identity, 64w1, { hdr.numbers.c }, hdr.numbers.d);
    }
}

control Stacks(inout headers_t hdr) {
    apply {
        if (hdr.op.mode[1:0] == 1) {
            hdr.tags.push_front(1);
            hdr.tags[0] = { 1, hdr.op.n[6:0], 0x55 };
        } else if (hdr.op.mode[1:0] == 2) {
            hdr.tags.pop_front(2);
        } else if (hdr.op.mode[1:0] == 3 && hdr.tags[1].isValid()) {
            hdr.tags[hdr.op.n & 1].value = hdr.tags[hdr.op.mode[7:7]].value + 1;
            hdr.status.seen = (bit<16>) (bit<1>) (hdr.tags[0] == hdr.tags[1]);
            hdr.tags[2] = hdr.tags[0];
        }
        if (hdr.options.isValid() && hdr.op.mode[2:2] == 1) {
            hdr.options_copy = hdr.options;
            if (hdr.op.mode[3:3] == 1) {
                hdr.options.setInvalid();
            }
        }
        if (hdr.either.one.isValid() && hdr.op.mode[4:4] == 1) {
            hdr.either.two = { 0xbeef };
        }
    }
}

control TestIngress(inout headers_t hdr, inout metadata_t meta, inout standard_metadata_t standard) {
    action stop() {
        hdr.status.seen = 0xe817;
        exit;
    }

    apply {
        if (hdr.from_controller.isValid()) {
            standard.egress_spec = hdr.from_controller.port;
            hdr.from_controller.setInvalid();
            exit;
        }
        if (standard.instance_type == RECIRCULATED) {
            standard.egress_spec = 3;
            return;
        }
        hdr.status = { 0, standard.checksum_error, 0, 0, 0, 0, 0, meta.seen, 0 };
        standard.egress_spec = 1;
        if (standard.parser_error != error.NoError) {
            ReportError.apply(hdr.status.failure, standard.parser_error);
            return;
        }
        if (hdr.op.kind == KIND_ARITHMETIC) {
            Arithmetic.apply(hdr.numbers, hdr.results, hdr.op.mode);
        } else if (hdr.op.kind == KIND_EXTERNS) {
            Externs.apply(hdr, standard);
        } else if (hdr.op.kind == KIND_TABLES) {
            Tables.apply(hdr, standard);
        } else if (hdr.op.kind == KIND_PATHS) {
            meta.kept = meta.kept + hdr.op.n;
            meta.wide_kept = 0x0123456789abcdef01 + (bit<72>) hdr.op.n;
            meta.lost = 0x77;
            if (hdr.op.mode[0:0] == 1) {
                clone_preserving_field_list(CloneType.I2E, (bit<32>) hdr.op.n[1:0] + 1, KEPT);
            }
            if (hdr.op.mode[1:1] == 1 && standard.instance_type != RESUBMITTED) {
                resubmit_preserving_field_list(KEPT);
            }
            if (hdr.op.mode[2:2] == 1) {
                standard.mcast_grp = (bit<16>) hdr.op.n[4:2];
            }
            if (hdr.op.mode[3:3] == 1) {
                truncate((bit<32>) hdr.op.n[4:0] + 1);
            }
            if (hdr.op.mode[7:6] == 3) {
                stop();
            }
            if (hdr.op.n[7:5] == 7) {
                mark_to_drop(standard);
            }
        } else {
            Stacks.apply(hdr);
        }
    }
}

control TestEgress(inout headers_t hdr, inout metadata_t meta, inout standard_metadata_t standard) {
    counter(8, CounterType.packets_and_bytes) by_instance_type;

    apply {
        if (!hdr.op.isValid()) {
            return;
        }
        by_instance_type.count(standard.instance_type);
        if (!hdr.status.isValid()) {
            hdr.status = { 0, 0, 0, 0, 0, 0, 0, 0, 0 };
        }
        hdr.status.instance_type = (bit<3>) standard.instance_type;
        hdr.status.length = (bit<16>) standard.packet_length;
        hdr.status.rid = standard.egress_rid;
        hdr.status.kept = meta.kept ^ meta.wide_kept[7:0] ^ meta.wide_kept[71:64];
        hdr.status.lost = meta.lost + (bit<8>) standard.ingress_port;
        if (standard.egress_port == CPU_PORT) {
            hdr.to_controller = { hdr.op.n[2:0], 0x1234567890 + (bit<37>) hdr.op.mode };
        }
        if (hdr.op.kind == KIND_PATHS && standard.instance_type != EGRESS_CLONE &&
            standard.instance_type != RECIRCULATED) {
            if (hdr.op.mode[4:4] == 1) {
                clone(CloneType.E2E, 2);
            }
            if (hdr.op.mode[5:5] == 1) {
                hdr.op.mode = 0;
                hdr.to_controller.setInvalid();
                recirculate_preserving_field_list(KEPT);
            }
            if (hdr.op.n[7:5] == 6) {
                mark_to_drop(standard);
            }
        }
    }
}

control Update(inout headers_t hdr, inout metadata_t meta) {
    apply {
        update_checksum_with_payload(hdr.status.isValid() && hdr.op.isValid() &&
                                     hdr.op.kind != KIND_PATHS,
                                     { hdr.op.kind, hdr.op.n }, hdr.status.sum, HashAlgorithm.csum16);
    }
}

control TestDeparser(packet_out packet, in headers_t hdr) {
    apply {
        packet.emit(hdr);
    }
}

V1Switch(TestParser(), Verify(), TestIngress(), TestEgress(), Update(), TestDeparser()) main;
