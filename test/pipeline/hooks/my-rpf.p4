control UserRpf(inout headers_t hdr, inout ingress_metadata_t meta) {
    action also_accept() {
        meta.verdict.accept = 1;
    }

    table second_inputs {
        key = { meta.bridge.iif: exact @name("iif"); }
        actions = { also_accept; }
    }

    apply {
        second_inputs.apply();
    }
}
