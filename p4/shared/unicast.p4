// Longest prefix, then the neighbour's MAC. A route names its gateway by address, so there are
// no next-hop ids to keep, and one neighbour entry serves every route through it.
control Unicast(inout headers_t hdr, inout ingress_metadata_t meta) {
    action route_via_v4(interface_t oif, bit<32> gateway) {
        meta.bridge.oif = oif;
        meta.next_hop_v4 = gateway;
    }

    action route_via_v6(interface_t oif, bit<128> gateway) {
        meta.bridge.oif = oif;
        meta.next_hop_v6 = gateway;
    }

    action route_connected(interface_t oif) {
        meta.bridge.oif = oif;
        meta.next_hop_v4 = hdr.ipv4.destination;
        meta.next_hop_v6 = hdr.ipv6.destination;
    }

    action route_discard() {
        DROP(DROP_DISCARD_ROUTE)
    }

    action no_route() {
        DROP(DROP_NO_ROUTE)
        PUNT(PUNT_NO_ROUTE, CLASS_EXCEPTION)
    }

    table routes_v4 {
        key = { hdr.ipv4.destination: lpm @name("prefix"); }
        actions = { route_via_v4; route_connected; route_discard; @defaultonly no_route; }
        const default_action = no_route;
        size = ROUTE_SIZE;
    }

    table routes_v6 {
        key = { hdr.ipv6.destination: lpm @name("prefix"); }
        actions = { route_via_v6; route_connected; route_discard; @defaultonly no_route; }
        const default_action = no_route;
        size = ROUTE_SIZE;
    }

    action set_neighbor(mac_t mac) {
        hdr.ethernet.destination = mac;
    }

    action unresolved() {
        DROP(DROP_UNRESOLVED)
        PUNT(PUNT_UNRESOLVED, CLASS_EXCEPTION)
    }

    table neighbors_v4 {
        key = {
            meta.bridge.oif: exact @name("oif");
            meta.next_hop_v4: exact @name("address");
        }
        actions = { set_neighbor; @defaultonly unresolved; }
        const default_action = unresolved;
        size = NEIGHBOR_SIZE;
    }

    table neighbors_v6 {
        key = {
            meta.bridge.oif: exact @name("oif");
            meta.next_hop_v6: exact @name("address");
        }
        actions = { set_neighbor; @defaultonly unresolved; }
        const default_action = unresolved;
        size = NEIGHBOR_SIZE;
    }

    action set_port(port_t port) {
        meta.out_port = port;
    }

    action no_port() {
        DROP(DROP_UNKNOWN_OUTPUT)
    }

    table output_ports {
        key = { meta.bridge.oif: exact @name("oif"); }
        actions = { set_port; @defaultonly no_port; }
        const default_action = no_port;
        size = INTERFACE_SIZE;
    }

    apply {
        if (meta.to_our_mac == 0) {
            DROP(DROP_OTHER_HOST)
        } else if (TTL_EXPIRES(hdr)) {
            DROP(DROP_TTL_EXPIRED)
            PUNT(PUNT_TTL_EXPIRED, CLASS_EXCEPTION)
        } else if (hdr.ipv4.isValid()) {
            routes_v4.apply();
            if (meta.bridge.path == PATH_UNICAST) {
                neighbors_v4.apply();
            }
        } else {
            routes_v6.apply();
            if (meta.bridge.path == PATH_UNICAST) {
                neighbors_v6.apply();
            }
        }
        if (meta.bridge.path == PATH_UNICAST) {
            output_ports.apply();
        }
    }
}
