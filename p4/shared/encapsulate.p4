#define REGISTER_TTL 64

// RFC 7761 section 4.4.1: wraps the replica whose instance names a tunnel in a Register.
// The controller keeps `oif` and `mac` equal to the unicast route to the RP.
control Encapsulate(inout headers_t hdr, inout egress_metadata_t meta) {
    // The checksum covers only these 8 bytes and, in IPv6, the tunnel's addresses.
    action wrap(interface_t oif, mac_t mac, bit<1> unresolved, bit<16> path_mtu,
                bit<16> checksum) {
        meta.oif = oif;
        meta.path_mtu = path_mtu;
        meta.unresolved = unresolved;
        hdr.ethernet.destination = mac;
        hdr.tunnel_pim = { PIM_REGISTER, 0, checksum };
        hdr.tunnel_register = { 0, 0, 0 };
    }

    action register_v4(bit<32> from, bit<32> rp, interface_t oif, mac_t mac, bit<1> unresolved,
                       bit<16> path_mtu, bit<16> checksum) {
        wrap(oif, mac, unresolved, path_mtu, checksum);
        meta.length = meta.length |+| REGISTER_OVERHEAD_V4;
        hdr.tunnel_ipv4 = {
            version = 4,
            ihl = 5,
            traffic_class = hdr.ipv4.traffic_class,
            total_length = meta.length,
            // Unlike the inner identification, this differs between fragments and between sources.
            identification = hdr.ipv4.checksum,
            flags = 0,
            fragment = 0,
            ttl = REGISTER_TTL,
            protocol = PROTOCOL_PIM,
            checksum = 0,
            source = from,
            destination = rp
        };
    }

    action register_v6(bit<128> from, bit<128> rp, interface_t oif, mac_t mac, bit<1> unresolved,
                       bit<16> path_mtu, bit<16> checksum) {
        wrap(oif, mac, unresolved, path_mtu, checksum);
        meta.length = meta.length |+| REGISTER_OVERHEAD_V6;
        hdr.tunnel_ipv6 = {
            version = 6,
            traffic_class = hdr.ipv6.traffic_class,
            flow_label = 0,
            payload_length = hdr.ipv6.payload_length + REGISTER_OVERHEAD_V6,
            next_header = PROTOCOL_PIM,
            hop_limit = REGISTER_TTL,
            source = from,
            destination = rp
        };
    }

    table register_tunnels {
        key = { meta.output: exact @name("tunnel"); }
        actions = { register_v4; register_v6; }
        size = TUNNEL_SIZE;
    }

    apply {
        register_tunnels.apply();
    }
}
