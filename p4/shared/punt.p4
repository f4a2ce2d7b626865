// Passes a punt through the meter of its interface or its flow, then through that of its class.
control PuntMeters(inout headers_t hdr, inout ingress_metadata_t meta) {
    METER(interface_meters, 8 << PORT_INTERFACE_BITS);
    METER(flow_meters, FLOW_BUCKETS * 4);
    METER(class_meters, 16);
    REASON_COUNTER(punts_refused, 16, meta.punt.class)

    // Three conditions, one for each stage of a chip, so that other steps can run beside them.
    apply {
        if (meta.punt.reason != PUNT_NONE) {
            if (meta.injected == 1) {
                meta.punt.reason = PUNT_NONE;
            } else if (meta.punt.class[3:3] == 0) {
                EXECUTE_METER(interface_meters,
                              meta.arrival[PORT_INTERFACE_BITS - 1:0] ++ meta.punt.class[2:0],
                              meta.punt.color);
            } else if (meta.punt.class[2:2] == 0) {
                FlowHash.apply(hdr, meta.bridge.iif, meta.bucket);
                EXECUTE_METER(flow_meters, meta.punt.class[1:0] ++ meta.bucket, meta.punt.color);
            }
        }
        if (IS_PUNTED(meta)) {
            EXECUTE_METER(class_meters, meta.punt.class, meta.punt.color);
        }
        if (meta.punt.color != GREEN) {
            COUNT_REASON(punts_refused, meta.punt.class);
        }
    }
}
