control IngressStages(inout headers_t hdr, inout ingress_metadata_t meta) {
    PACKET_COUNTER(ingress_drops, 32);

    apply {
        Interfaces.apply(hdr, meta);
        if (meta.bridge.path == PATH_CLASSIFY) {
            Classify.apply(hdr, meta);
            UserIngress.apply(hdr, meta);
        }
        if (meta.to_rp == 1 && meta.bridge.path == PATH_CONTROL) {
            Decapsulate.apply(hdr, meta);
        }
        if (meta.bridge.path == PATH_UNICAST || meta.bridge.path == PATH_MULTICAST) {
            Validate.apply(hdr, meta);
        }

        if (meta.bridge.path == PATH_CONTROL) {
            ControlClass.apply(hdr, meta);
        } else if (meta.bridge.path == PATH_UNICAST) {
            Unicast.apply(hdr, meta);
        } else if (meta.bridge.path == PATH_MULTICAST) {
            MulticastLookup.apply(hdr, meta);
            if (meta.flow.found == 1) {
                RpfCheck.apply(meta);
                if (meta.flow.bidir == 0 && meta.injected == 0 && meta.decapsulated == 0) {
                    Mofrr.apply(hdr, meta);
                } else if (meta.flow.range == 1 && meta.verdict.accept == 1) {
                    RpPrune.apply(hdr, meta);
                }
                UserRpf.apply(hdr, meta);
            }
            ApplyVerdict.apply(hdr, meta);
        }

        // A punt is the frame as it arrived, so this one is the whole Register.
        if (meta.decapsulated == 1) {
            PUNT(PUNT_REGISTER, CLASS_REGISTER_COPY)
            meta.punt.argument = 0;
            if (meta.bridge.path == PATH_MULTICAST) {
                meta.punt.argument = 1;
            }
        }
        if (meta.injected == 1) {
            meta.punt.reason = PUNT_NONE;
        } else if (meta.punt.reason != PUNT_NONE) {
            PuntMeters.apply(hdr, meta);
        }
        if (meta.drop != DROP_NONE) {
            ingress_drops.count((bit<32>) meta.drop);
        }
    }
}
