control UserIngress(inout headers_t hdr, inout ingress_metadata_t meta) {
    apply {
        if (hdr.user.word.isValid() && hdr.udp.destination_port == 7) {
            PUNT(200, CLASS_EXTENSION)
            meta.punt.argument = hdr.user.word.value;
        }
    }
}
