// Acts on the RPF verdict: counts the packet for its flow, and forwards, drops or reports it.
control ApplyVerdict(inout headers_t hdr, inout ingress_metadata_t meta) {
    BYTE_COUNTER(flow_accepted, FLOW_SLOTS);
    PACKET_COUNTER(flow_wrong_interface, FLOW_SLOTS);
    PACKET_COUNTER(flow_ttl_expired, FLOW_SLOTS);

    apply {
        bit<8> report = PUNT_NONE;
        bit<4> class = CLASS_MISS;
        if (meta.flow.found == 0) {
            DROP(DROP_NO_FLOW)
            report = PUNT_MISS;
        } else if (meta.verdict.accept == 0) {
            flow_wrong_interface.count(meta.flow.slot);
            DROP(DROP_WRONG_INTERFACE)
            if (meta.verdict.report == 1) {
                report = PUNT_WRONG_INTERFACE;
                class = CLASS_WRONG_INTERFACE;
            }
        } else {
            flow_accepted.count(meta.flow.slot);
            if (TTL_EXPIRES(hdr)) {
                flow_ttl_expired.count(meta.flow.slot);
                DROP(DROP_TTL_EXPIRED)
            } else if (meta.flow.group_id == 0) {
                DROP(DROP_NO_OUTPUTS)
            }
            if (meta.flow.sample == 1) {
                report = PUNT_SAMPLE;
                class = CLASS_SAMPLE;
            }
        }
        // A packet has one punt, and an extension's goes first.
        if (meta.punt.reason == PUNT_NONE) {
            PUNT(report, class)
        }
    }
}
