state user_ether_type {
    transition accept;
}

state user_udp {
    packet.extract(hdr.user.word);
    transition accept;
}
