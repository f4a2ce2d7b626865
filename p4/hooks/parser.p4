// HOOK_PARSER: states of the parser, which can use `packet` and `hdr`.

// After an EtherType other than IPv4's and IPv6's.
state user_ether_type {
    transition accept;
}

// After the UDP header of an unfragmented packet with no options. MoFRR merges only the packets
// that go on to `maybe_rtp`.
state user_udp {
    transition maybe_rtp;
}
