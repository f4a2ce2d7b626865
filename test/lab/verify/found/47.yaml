{
  title: "Random network 47: bidir-by-bsr, drlb, dr-priority, rp-prune, older-hosts, lost-control-messages",
  seed: 47,
  duration: 398s,
  routers:
    {
      r1:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n1: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, drlb: true, dr-priority: 1 },
              n2: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, drlb: true, dr-priority: 1 },
              n3: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, drlb: true, dr-priority: 2 }
            }
        },
      r2:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s, candidate-rp: [ { groups: [ ff0e::1:5/128 ], priority: 1, bidir: true } ] },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n1: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, drlb: true, dr-priority: 1 },
              n3: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, drlb: true, dr-priority: 0 }
            },
          rp-prune: { refresh-interval: 10s },
          mofrr: [ { detect: rtp, after: 300ms } ]
        },
      r3:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s },
          switch: { restart-hold: 20s },
          interfaces: { n2: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, drlb: true, dr-priority: 1 } },
          mofrr: [ { detect: rtp, after: 300ms } ]
        },
      r4:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s, candidate-bsr: { priority: 2 }, candidate-rp: [ { groups: [ ff0e::1:5/128 ], priority: 2, bidir: true } ] },
          switch: { restart-hold: 20s },
          interfaces: { n2: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, drlb: true, dr-priority: 1 } },
          mofrr: [ { detect: rtp, after: 300ms } ]
        }
    },
  hosts: { h4: {}, h3: { igmp-version: 2, mld-version: 1 }, h2: { igmp-version: 2, mld-version: 1 }, h1: {} },
  links:
    {
      n1: { members: [ h3, r1, r2 ], subnet: [ 2001:db8:1::/64 ], cost: 10, delay: 20ms },
      n2: { members: [ h4, r4, r1, r3, h2 ], subnet: [ 2001:db8:2::/64 ], cost: 10, delay: 20ms },
      n3: { members: [ r1, h1, r2 ], subnet: [ 2001:db8:3::/64 ], cost: 10, delay: 1ms }
    },
  events:
    [
      { at: 1.350s, join: ff0e::1:5, host: h3 },
      { at: 2.787s, join: ff0e::1:5, host: h1 },
      { at: 3.859s, leave: ff0e::1:5, host: h1 },
      { at: 4.792s, join: ff0e::1:5, host: h4 },
      { at: 6.945s, send: ff0e::1:5, host: h3, pps: 0.3, for: 331s, rtp: true },
      { at: 7.003s, join: ff0e::1:5, host: h1, source: [ h2 ] },
      { at: 7.356s, leave: ff0e::1:5, host: h3 },
      { at: 7.703s, send: ff0e::1:5, host: h2, pps: 0.3, for: 330s, rtp: true },
      { at: 12.777s, join: ff0e::1:5, host: h3 },
      { at: 12.914s, down: n2 },
      { at: 128.711s, leave: ff0e::1:5, host: h1 },
      { at: 135.277s, join: ff0e::1:5, host: h1 },
      { at: 244.206s, leave: ff0e::1:5, host: h4 },
      { at: 247.878s, leave: ff0e::1:5, host: h3 },
      { at: 250.056s, leave: ff0e::1:5, host: h1 }
    ],
  topology: hidden
}
