#define BIT(condition) ((bit<1>) (condition))

control Arithmetic(in numbers_t n, inout results_t r, in bit<8> mode) {
    action branching() {
        if (n.e > n.f) {
            r.w0 = n.e - n.f;
            if (n.g < 0) {
                r.q0 = n.a;
            } else {
                r.q1 = ~n.b;
            }
        } else {
            r.l0 = -n.c;
        }
    }

    apply {
        r.setValid();
        if (mode[2:0] == 0) {
            r = { n.a + n.b, n.a - n.b, n.a * n.b, n.c + n.d, n.c - n.d, n.c * n.d,
                  n.e + n.f, n.e - n.f, n.e * n.f, (bit<16>) (n.g + n.h), (bit<16>) (n.g - n.h),
                  (bit<16>) (n.g * n.h), (bit<16>) (-n.g), n.s + 200, n.s * n.s, n.k[2:0] - 3,
                  n.i[44:0] * (bit<45>) n.j };
        } else if (mode[2:0] == 1) {
            r = { n.a << n.s, n.a >> n.s, n.b << 37, n.c << n.s, n.c >> n.s, (bit<64>) (n.m >> n.s),
                  n.e << n.s, n.e >> n.s, (bit<32>) (n.n >> n.s), (bit<16>) (n.g >> n.s),
                  (bit<16>) (n.g << n.s[3:0]), (bit<16>) (n.h >> 3), n.a[99:84], 8w1 << n.s,
                  n.b[127:120], n.c[33:31], n.b[76:32] };
        } else if (mode[2:0] == 2) {
            r = { n.a |+| n.b, n.a |-| n.b, n.c ++ n.d, n.c |+| n.d, n.c |-| n.d,
                  (bit<64>) (n.m |+| (int<64>) n.c), n.e |+| n.f, n.e |-| n.f,
                  (bit<32>) (n.n |-| (int<32>) n.e), (bit<16>) (n.g |+| n.h),
                  (bit<16>) (n.g |-| n.h), n.j ++ n.k, n.s ++ mode, n.s |+| 100, n.s |-| 100, 0,
                  n.j ++ n.i[35:0] };
        } else if (mode[2:0] == 3) {
            r = { n.a & n.b, n.a | n.b, n.a ^ ~n.b, (bit<64>) (int<64>) n.g,
                  (bit<64>) (n.m * (int<64>) n.n), n.e < n.f ? n.c : n.d, (bit<32>) (int<32>) n.h,
                  (bit<32>) (int<32>) n.m, ~n.e, 0, 0, 0, 0, 0, 0, 0, 0 };
            r.b0 = BIT(n.a < n.b) ++ BIT(n.a >= n.b) ++ BIT(n.a == n.b) ++ BIT(n.c <= n.d) ++
                   BIT(n.c != n.d) ++ BIT(n.e > n.f) ++ BIT(n.g < n.h) ++ BIT(n.g == -1);
            r.b1 = BIT(n.m < 0) ++ BIT(n.m > (int<64>) n.c) ++ BIT(n.n == (int<32>) n.e) ++
                   BIT(n.i > 0x7fffffffffff) ++ BIT(!(n.j < 256) || n.k == 0) ++
                   BIT(n.e == 0xffffffff && n.f != 0) ++ BIT(n.m == -1) ++ BIT(n.n <= -2);
        } else {
            branching();
            r.q2[100:29] = n.b[71:0];
            r.y[40:3] = n.c[37:0];
        }
    }
}
