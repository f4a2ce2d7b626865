// Finds the interface that a frame came in on, or obeys a packet-out.
control Interfaces(inout headers_t hdr, inout ingress_metadata_t meta) {
    action from_cpu() {
        meta.injected = 1;
        meta.bridge.iif = hdr.from_controller.inject_on;
        meta.out_port = hdr.from_controller.port;
    }

    action refuse(bit<5> why) {
        meta.refused = why;
    }

    table cpu_ports {
        key = { meta.port: exact @name("port"); }
        actions = { from_cpu; @defaultonly refuse; }
        const default_action = refuse(DROP_FORGED_PACKET_OUT);
        size = 4;
    }

    action set_input(interface_t iif) {
        meta.arrival = iif;
        meta.bridge.iif = iif;
    }

    table input_interfaces {
        key = {
            meta.port: exact @name("port");
            meta.vlan: exact @name("vlan");
        }
        actions = { set_input; @defaultonly refuse; }
        const default_action = refuse(DROP_UNKNOWN_INTERFACE);
        size = INTERFACE_SIZE;
    }

    apply {
        if (hdr.from_controller.isValid()) {
            if (cpu_ports.apply().hit) {
                if (hdr.from_controller.inject_on != NO_INTERFACE && !hdr.ether_type.isValid()) {
                    meta.refused = DROP_BAD_HEADER;
                }
            }
            hdr.from_controller.setInvalid();
        } else if (hdr.ether_type.isValid()) {
            input_interfaces.apply();
        } else {
            meta.refused = DROP_BAD_HEADER;
        }
    }
}

// Refuses a unicast frame for another host on the link, and notes a BIDIR forwarder's mark.
control MacFilter(in headers_t hdr, inout ingress_metadata_t meta) {
    action our_mac() {
        meta.to_our_mac = 1;
    }

    action other_mac() {
        meta.refused = DROP_OTHER_HOST;
    }

    table interface_macs {
        key = {
            meta.arrival: exact @name("iif");
            hdr.ethernet.destination: exact @name("mac");
        }
        actions = { our_mac; @defaultonly other_mac; }
        const default_action = other_mac;
        size = INTERFACE_SIZE;
    }

    apply {
        if (hdr.ethernet.destination[40:40] == 0 && meta.arrival != NO_INTERFACE) {
            interface_macs.apply();
        }
        if (hdr.ethernet.source[47:24] == DOWNWARD_MAC) {
            meta.downward = 1;
        }
    }
}
