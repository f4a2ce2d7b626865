// Passes a punt through the meter of its interface or its flow, then through that of its class.
control PuntMeters(inout headers_t hdr, inout ingress_metadata_t meta) {
    METER(interface_meters, INTERFACE_SIZE * 8);
    METER(flow_meters, FLOW_BUCKETS * 4);
    METER(class_meters, 16);
    PACKET_COUNTER(punts_refused, 16);
    FlowHash() flow_hash;

    apply {
        color_t color = GREEN;
        if (meta.punt.class[3:3] == 0) {
            EXECUTE_METER(interface_meters, meta.arrival[11:0] ++ meta.punt.class[2:0], color);
        } else if (meta.punt.class[2:2] == 0) {
            bit<8> bucket;
            flow_hash.apply(hdr, meta.bridge.iif, bucket);
            EXECUTE_METER(flow_meters, meta.punt.class[1:0] ++ bucket, color);
        }
        if (color == GREEN) {
            EXECUTE_METER(class_meters, meta.punt.class, color);
        }
        if (color != GREEN) {
            punts_refused.count((bit<32>) meta.punt.class);
            meta.punt.reason = PUNT_NONE;
        }
    }
}
