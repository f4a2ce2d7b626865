const bit<9> CPU_PORT = 510;
const bit<8> KEPT = 1;

const bit<32> EGRESS_CLONE = 2;
const bit<32> RECIRCULATED = 4;
const bit<32> RESUBMITTED = 6;

const bit<16> KIND_ARITHMETIC = 1;
const bit<16> KIND_EXTERNS = 2;
const bit<16> KIND_TABLES = 3;
const bit<16> KIND_PATHS = 4;
const bit<16> KIND_STACK = 5;
const bit<16> KIND_VARBIT = 6;
const bit<16> KIND_SELECT = 7;

error { Refused }

@controller_header("packet_in")
header packet_in_t { bit<3> low; bit<37> wide; }

// The same as the router's, so that the test ends each step in one way.
@controller_header("packet_out")
header packet_out_t { bit<16> marker; bit<16> inject_on; bit<7> padding; bit<9> port; }

header op_t { bit<16> kind; bit<8> mode; bit<8> n; }

header status_t {
    bit<4> failure; bit<1> bad_checksum; bit<3> instance_type;
    bit<16> length; bit<16> rid; bit<8> kept; bit<8> lost; bit<16> seen; bit<16> sum;
}

header numbers_t {
    bit<128> a; bit<128> b; bit<64> c; bit<64> d; bit<32> e; bit<32> f; int<16> g; int<16> h;
    int<64> m; int<32> n; bit<9> j; bit<48> i; bit<7> k; bit<8> s;
}

header results_t {
    bit<128> q0; bit<128> q1; bit<128> q2; bit<64> l0; bit<64> l1; bit<64> l2;
    bit<32> w0; bit<32> w1; bit<32> w2; bit<16> h0; bit<16> h1; bit<16> h2; bit<16> h3;
    bit<8> b0; bit<8> b1; bit<3> x; bit<45> y;
}

header keys_t { bit<4> small; bit<12> odd; bit<16> port; bit<128> address; bit<48> mac; bit<16> sum; }
header tag_t { bit<1> more; bit<7> label; bit<8> value; }
header options_t { bit<8> lead; varbit<64> data; }
header one_t { bit<8> value; }
header two_t { bit<16> value; }
header_union either_t { one_t one; two_t two; }

struct headers_t {
    packet_in_t to_controller;
    packet_out_t from_controller;
    op_t op;
    status_t status;
    numbers_t numbers;
    results_t results;
    keys_t keys;
    tag_t[4] tags;
    options_t options;
    options_t options_copy;
    either_t either;
}

struct metadata_t {
    @field_list(KEPT) bit<8> kept;
    @field_list(KEPT) bit<72> wide_kept;
    bit<8> lost;
    bit<16> seen;
}

struct learnt_t { bit<48> mac; bit<12> odd; }
