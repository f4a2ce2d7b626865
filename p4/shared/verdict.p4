#define ON_A_LEG(meta) (meta.mofrr.found == 1 && meta.mofrr.on_a_side == 1)

// Acts on the RPF verdict: counts the packet for its flow, and forwards or drops it.
control ApplyVerdict(inout headers_t hdr, inout ingress_metadata_t meta) {
    BYTE_COUNTER(flow_accepted, FLOW_SLOTS);
    PACKET_COUNTER(flow_wrong_interface, FLOW_SLOTS);
    PACKET_COUNTER(flow_ttl_expired, FLOW_SLOTS);

    apply {
        if (meta.flow.found == 0) {
            DROP(DROP_NO_FLOW)
        } else if (meta.verdict.accept == 0) {
            if (ON_A_LEG(meta)) {
                DROP(DROP_MOFRR_COPY)
            } else {
                flow_wrong_interface.count(meta.flow.slot);
                DROP(DROP_WRONG_INTERFACE)
            }
        } else {
            flow_accepted.count(meta.flow.slot);
            if (TTL_EXPIRES(hdr)) {
                flow_ttl_expired.count(meta.flow.slot);
                DROP(DROP_TTL_EXPIRED)
            } else if (meta.flow.group_id == 0) {
                DROP(DROP_NO_OUTPUTS)
            }
        }
    }
}

// Counts what each of a protected flow's two paths brings, whether it is used or not.
// A flow has two cells: the secondary's, then the primary's.
control CountLegs(in ingress_metadata_t meta) {
    PACKET_COUNTER(flow_legs, 2 * FLOW_SLOTS);

    apply {
        if (ON_A_LEG(meta) && meta.flow.found == 1) {
            flow_legs.count((bit<32>) (meta.flow.slot[21:0] ++ meta.flow.on_iif));
        }
    }
}

// A packet has one punt, and these are in order of precedence. An extension's comes third.
control Report(inout ingress_metadata_t meta) {
    // In actions, or each takes two tables of a chip.
    @hidden action report_sides() {
        PUNT(PUNT_MOFRR, CLASS_EXTENSION)
        meta.punt.argument = meta.mofrr.seen ++ meta.mofrr.slot;
    }

    @hidden action report_crowding() {
        PUNT(PUNT_MOFRR, CLASS_EXTENSION)
        meta.punt.argument = MOFRR_CROWDED ++ meta.mofrr.slot;
    }

    apply {
        if (meta.decapsulated == 1) {
            PUNT_WHOLE_REGISTER
        } else if (meta.mofrr.seen != meta.mofrr.expected) {
            report_sides();
        } else if (meta.mofrr.crowded == 1) {
            report_crowding();
        } else if (meta.punt.reason == PUNT_NONE &&
                   (meta.verdict.accept == 0 || meta.flow.sample == 1)) {
            if (meta.flow.found == 0) {
                PUNT(PUNT_MISS, CLASS_MISS)
            } else if (meta.verdict.accept == 1) {
                PUNT(PUNT_SAMPLE, CLASS_SAMPLE)
            } else if (meta.verdict.report == 1) {
                PUNT(PUNT_WRONG_INTERFACE, CLASS_WRONG_INTERFACE)
            }
        }
    }
}
