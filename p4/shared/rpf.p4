// Whether the packet came in where its flow expects it, and whether a failure is worth a report.
control RpfCheck(inout ingress_metadata_t meta) {
    // BIDIR: we are the designated forwarder here.
    action role_accept() {
        meta.verdict.accept = ~meta.downward;
    }

    // One of the flow's outputs, so another router forwards there too.
    action role_output() {
        meta.verdict.report = ~meta.flow.bidir;
    }

    // Keyed on the multicast group, so flows with the same interfaces share these entries.
    table group_roles {
        key = {
            meta.flow.group_id: exact @name("group_id");
            meta.bridge.iif: exact @name("iif");
        }
        actions = { role_accept; role_output; @defaultonly NoAction; }
        const default_action = NoAction;
        size = GROUP_ROLE_SIZE;
    }

    apply {
        if (meta.bridge.iif == meta.flow.iif) {
            meta.verdict.accept = 1;
            meta.flow.on_iif = 1;
        } else if (group_roles.apply().miss) {
            if (meta.flow.bidir == 0 &&
                (meta.flow.any_source == 1 || meta.bridge.iif == meta.flow.watch)) {
                meta.verdict.report = 1;
            }
        }
    }
}
