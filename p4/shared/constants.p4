// `npm run p4` copies every `const` of this file into src/pipeline/generated/.

typedef bit<48> mac_t;
typedef bit<16> interface_t;
typedef bit<16> group_id_t;
typedef bit<32> slot_t;

const interface_t NO_INTERFACE = 0;
const interface_t REGISTER_INTERFACE = 4095;
// A replica's instance is an interface id or, from here up, a Register tunnel.
@noWarn("unused")
const interface_t FIRST_TUNNEL = 4096;

// A packet-out begins with this. As the start of a MAC address it is in no use.
const bit<16> PACKET_OUT_MARKER = 0xfffe;
// The clone session that leads to the CPU port.
const bit<10> CPU_SESSION = 1;

// Where ingress sends a packet next.
const bit<3> PATH_NONE = 0;
const bit<3> PATH_CONTROL = 2;
const bit<3> PATH_UNICAST = 3;
const bit<3> PATH_MULTICAST = 4;
const bit<3> PATH_VERBATIM = 5;

// Why a packet goes to the controller.
const bit<8> PUNT_NONE = 0;
const bit<8> PUNT_CONTROL = 1;
const bit<8> PUNT_REGISTER = 2;  // argument: 1 if the inner packet was forwarded
const bit<8> PUNT_UNRESOLVED = 3;
const bit<8> PUNT_NO_ROUTE = 4;
const bit<8> PUNT_TTL_EXPIRED = 5;
const bit<8> PUNT_MISS = 6;
const bit<8> PUNT_WRONG_INTERFACE = 7;
const bit<8> PUNT_SAMPLE = 8;
const bit<8> PUNT_TOO_BIG = 9;  // argument: the outgoing interface's MTU
// This and every higher reason belongs to extensions.
@noWarn("unused")
const bit<8> PUNT_FIRST_EXTENSION = 128;
const bit<8> PUNT_RP_PRUNE = 254;
const bit<8> PUNT_MOFRR = 255;  // argument: what the flow's packets show, then 16 bits of slot

// The meters that a punt passes. Classes 0 to 7 are metered for each interface,
// 8 to 11 for each flow, and then every class as a whole.
const bit<4> CLASS_HELLO = 0;
const bit<4> CLASS_PIM = 1;
const bit<4> CLASS_BFD = 2;
const bit<4> CLASS_MEMBERSHIP = 3;
const bit<4> CLASS_NEIGHBOR = 4;
const bit<4> CLASS_REGISTER = 5;
const bit<4> CLASS_LOCAL = 6;
const bit<4> CLASS_EXCEPTION = 7;
const bit<4> CLASS_MISS = 8;
const bit<4> CLASS_WRONG_INTERFACE = 9;
const bit<4> CLASS_SAMPLE = 10;
const bit<4> CLASS_REGISTER_COPY = 11;
@noWarn("unused")
const bit<4> CLASS_EXTENSION = 12;

// Why a packet, or one copy of it, is not forwarded.
const bit<5> DROP_NONE = 0;
const bit<5> DROP_UNKNOWN_INTERFACE = 1;
const bit<5> DROP_FORGED_PACKET_OUT = 2;
const bit<5> DROP_OTHER_HOST = 3;
const bit<5> DROP_NOT_IP = 4;
const bit<5> DROP_BAD_HEADER = 5;
const bit<5> DROP_BAD_ADDRESS = 6;
const bit<5> DROP_TTL_EXPIRED = 7;
const bit<5> DROP_NO_ROUTE = 8;
const bit<5> DROP_DISCARD_ROUTE = 9;
const bit<5> DROP_UNRESOLVED = 10;
const bit<5> DROP_NO_FLOW = 11;
const bit<5> DROP_WRONG_INTERFACE = 12;
const bit<5> DROP_NO_OUTPUTS = 13;
const bit<5> DROP_SAME_INTERFACE = 14;
const bit<5> DROP_UNKNOWN_OUTPUT = 15;
const bit<5> DROP_TOO_BIG = 16;
@noWarn("unused")
const bit<5> DROP_EXTENSION = 17;
const bit<5> DROP_MOFRR_COPY = 18;  // came by one of a protected flow's paths, and was not needed
