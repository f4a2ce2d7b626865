// Drops a multicast copy whose TTL, as it would leave, is below its link's threshold.
control UserEgress(inout headers_t hdr, inout egress_metadata_t meta) {
    bit<8> threshold = 0;

    action set_threshold(bit<8> ttl) {
        threshold = ttl;
    }

    table ttl_thresholds {
        key = {
            meta.oif: exact @name("oif");
            hdr.ipv6.isValid(): exact @name("ipv6");
        }
        actions = { set_threshold; }
        size = 8192;
    }

    apply {
        // A copy inside a Register is unicast by now.
        if (meta.bridge.path == PATH_MULTICAST && meta.output < FIRST_TUNNEL) {
            ttl_thresholds.apply();
            if (hdr.ipv4.isValid() && hdr.ipv4.ttl < threshold ||
                hdr.ipv6.isValid() && hdr.ipv6.hop_limit < threshold) {
                meta.drop = DROP_EXTENSION;
            }
        }
    }
}
