// Finds the interface that a frame came in on, or obeys a packet-out.
control Interfaces(inout headers_t hdr, inout ingress_metadata_t meta) {
    action from_cpu() {}

    table cpu_ports {
        key = { meta.port: exact @name("port"); }
        actions = { from_cpu; }
        size = 4;
    }

    action set_input(interface_t iif) {
        meta.arrival = iif;
        meta.bridge.iif = iif;
        meta.bridge.path = PATH_CLASSIFY;
    }

    table input_interfaces {
        key = {
            meta.port: exact @name("port");
            meta.vlan: exact @name("vlan");
        }
        actions = { set_input; }
        size = INTERFACE_SIZE;
    }

    action our_mac() {
        meta.to_our_mac = 1;
    }

    table interface_macs {
        key = {
            meta.bridge.iif: exact @name("iif");
            hdr.ethernet.destination: exact @name("mac");
        }
        actions = { our_mac; }
        size = INTERFACE_SIZE;
    }

    apply {
        if (hdr.from_controller.isValid()) {
            if (cpu_ports.apply().miss) {
                DROP(DROP_FORGED_PACKET_OUT)
            } else if (hdr.from_controller.inject_on == NO_INTERFACE) {
                meta.bridge.path = PATH_VERBATIM;
                meta.out_port = hdr.from_controller.port;
            } else if (!hdr.ether_type.isValid()) {
                DROP(DROP_BAD_HEADER)
            } else {
                meta.bridge.path = PATH_CLASSIFY;
                meta.bridge.iif = hdr.from_controller.inject_on;
                meta.injected = 1;
            }
            hdr.from_controller.setInvalid();
        } else if (!hdr.ether_type.isValid()) {
            DROP(DROP_BAD_HEADER)
        } else {
            if (hdr.vlan.isValid()) {
                meta.vlan = hdr.vlan.id;
            }
            if (input_interfaces.apply().miss) {
                DROP(DROP_UNKNOWN_INTERFACE)
            } else if (hdr.ethernet.destination[40:40] == 0) {
                if (interface_macs.apply().miss) {
                    DROP(DROP_OTHER_HOST)
                }
            }
        }
    }
}
