// On a chip, whatever reads or rewrites a field runs at least a stage after what wrote it, and one
// `if` is finished before the next begins. So steps that need nothing from each other stand side by
// side, each with its own condition, and the blank lines are roughly where a new stage starts.
control IngressStages(inout headers_t hdr, inout ingress_metadata_t meta) {
    REASON_COUNTER(ingress_drops, 32, meta.drop)

    apply {
        Interfaces.apply(hdr, meta);
        if (hdr.pim_register.isValid()) {
            InspectRegister.apply(hdr, meta.inspection);
        }
        Classify.apply(hdr, meta);

        MacFilter.apply(hdr, meta);

        if (meta.refused != DROP_NONE) {
            DROP(meta.refused)
        } else {
            if (meta.bridge.path != PATH_VERBATIM) {
                UserIngress.apply(hdr, meta);
            }
            if (meta.bridge.path == PATH_MULTICAST) {
                // A copy that can go no further must not shut out the other side's.
                if (!TTL_EXPIRES(hdr)) {
                    MofrrLookup.apply(hdr, meta.mofrr);
                }
            } else if (meta.bridge.path == PATH_CONTROL && meta.to_rp == 1 &&
                       meta.inspection.denied == 0 && meta.inspection.damaged == 0) {
                Decapsulate.apply(hdr, meta);
            }
        }

        if (meta.bridge.path == PATH_MULTICAST && meta.injected == 0) {
            WatchLookup.apply(hdr, meta.bridge.iif, meta.watch);
        }
        if (meta.bridge.path == PATH_MULTICAST) {
            MulticastLookup.apply(hdr, meta);
        }
        if (meta.mofrr.found == 1) {
            MofrrSide.apply(hdr, meta);
        }
        if (meta.bridge.path == PATH_MULTICAST || meta.bridge.path == PATH_UNICAST) {
            Validate.apply(hdr, meta);
        }

        if (meta.mofrr.on_a_side == 1 && meta.mofrr.window_mask != 0 && meta.injected == 0) {
            MofrrAges.apply(hdr, meta.now, meta.mofrr);
        }
        if (meta.bridge.path == PATH_MULTICAST) {
            if (meta.flow.found == 1) {
                RpfCheck.apply(meta);
                if (meta.mofrr.found == 1 && meta.flow.bidir == 0 && meta.injected == 0) {
                    Mofrr.apply(hdr, meta);
                } else if (meta.flow.range == 1 && meta.flow.bidir == 1 &&
                           meta.verdict.accept == 1) {
                    RpPrune.apply(hdr, meta);
                } else if (meta.flow.bidir == 1) {
                    meta.bridge.oif = meta.flow.iif | BIDIR_GROUP;
                }
                UserRpf.apply(hdr, meta);
            }
            FlowHashAhead.apply(hdr, meta.bridge.iif, meta.bucket, meta.watch);
            ApplyVerdict.apply(hdr, meta);
            Report.apply(meta);
            // A source that has an entry of its own is no part of its group's flow.
            if (meta.watch.found == 1 && meta.watch.shared == meta.flow.any_source && IS_RTP(hdr)) {
                WatchStep.apply(hdr, meta.watch);
            }
        } else if (meta.bridge.path == PATH_UNICAST) {
            Unicast.apply(hdr, meta);
        } else if (meta.bridge.path == PATH_CONTROL) {
            ControlClass.apply(hdr, meta);
        }

        PuntMeters.apply(hdr, meta);
        if (meta.watch.found == 1) {
            WatchDebt.apply(hdr, meta.watch);
        }
        CountLegs.apply(meta);

        if (meta.decapsulated == 1 && meta.bridge.path == PATH_MULTICAST) {
            meta.punt.argument = 1;
        }
        if (meta.drop != DROP_NONE) {
            COUNT_REASON(ingress_drops, meta.drop);
        }
        if (meta.watch.event != WATCH_NONE) {
            WatchCount.apply(meta.watch);
        }
    }
}
