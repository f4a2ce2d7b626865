// Two tables of one stage cannot write to the same container, so these fields share theirs with none.
@pa_solitary("ingress", "meta.shared.refused")
@pa_solitary("ingress", "meta.shared.to_our_mac")
@pa_solitary("ingress", "meta.shared.to_rp")
@pa_solitary("ingress", "meta.shared.injected")
@pa_solitary("ingress", "meta.shared.decapsulated")
@pa_solitary("ingress", "meta.shared.inspection.denied")
@pa_solitary("ingress", "meta.shared.inspection.damaged")
@pa_solitary("ingress", "meta.shared.flow.any_source")
@pa_solitary("ingress", "meta.shared.flow.range")
@pa_solitary("ingress", "meta.shared.flow.bidir")
@pa_solitary("ingress", "meta.shared.flow.sample")
@pa_solitary("ingress", "meta.shared.verdict.accept")
@pa_solitary("ingress", "meta.shared.verdict.report")
@pa_solitary("ingress", "meta.shared.mofrr.found")
@pa_solitary("ingress", "meta.shared.mofrr.shared")
@pa_solitary("ingress", "meta.shared.mofrr.side")
@pa_solitary("ingress", "meta.shared.mofrr.scratch.ticked")
@pa_solitary("ingress", "meta.shared.rp_prune.resolve")
@pa_solitary("ingress", "meta.shared.bridge.path")
@pa_solitary("ingress", "meta.shared.drop")
@pa_solitary("ingress", "meta.shared.punt.class")

// These are written in halves.
@pa_container_size("ingress", "meta.shared.mofrr.window", 16, 16)
@pa_container_size("ingress", "meta.shared.punt.argument", 16, 16)
@pa_container_size("egress", "meta.shared.punt.argument", 16, 16)

// The shared controls expect metadata to start as zeros.
@pa_auto_init_metadata
