{
  title: "Random network 13: ssm, bidir, dr-priority",
  seed: 13,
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
              n1: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 1, bfd: { mode: single-hop, interval: 2s } },
              n3: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 0, bfd: { mode: single-hop, interval: 2s } },
              n4: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, dr-priority: 2, bfd: { mode: single-hop, interval: 2s } }
            },
          rp: [ { address: r5, groups: [ ff0e::1:4/128 ], bidir: true } ],
          mofrr: [ { detect: route } ]
        },
      r2:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n1: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 1, bfd: { mode: single-hop, interval: 2s } },
              n2: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 2, bfd: { mode: single-hop, interval: 2s } },
              n6: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 1, bfd: { mode: single-hop, interval: 2s } },
              n8: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, dr-priority: 1, bfd: { mode: single-hop, interval: 2s } },
              n9: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, dr-priority: 2 }
            },
          rp: [ { address: r5, groups: [ ff0e::1:4/128 ], bidir: true } ],
          mofrr: [ { detect: route } ]
        },
      r3:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n2: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 0, bfd: { mode: single-hop, interval: 2s } },
              n5: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, dr-priority: 2, bfd: { mode: single-hop, interval: 2s } },
              n6: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 0, bfd: { mode: single-hop, interval: 2s } }
            },
          rp: [ { address: r5, groups: [ ff0e::1:4/128 ], bidir: true } ],
          mofrr: [ { detect: route } ]
        },
      r4:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n2: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 0, bfd: { mode: single-hop, interval: 2s } },
              n5: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, dr-priority: 1, bfd: { mode: single-hop, interval: 2s } },
              n7: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 2, bfd: { mode: single-hop, interval: 2s } },
              n10: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, dr-priority: 0 }
            },
          rp: [ { address: r5, groups: [ ff0e::1:4/128 ], bidir: true } ],
          mofrr: [ { detect: route } ]
        },
      r5:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n3: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 0, bfd: { mode: single-hop, interval: 2s } },
              n8: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, dr-priority: 2, bfd: { mode: single-hop, interval: 2s } }
            },
          rp: [ { address: r5, groups: [ ff0e::1:4/128 ], bidir: true } ],
          mofrr: [ { detect: route } ]
        },
      r6:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n1: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 2, bfd: { mode: single-hop, interval: 2s } },
              n6: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 2, bfd: { mode: single-hop, interval: 2s } },
              n7: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 0, bfd: { mode: single-hop, interval: 2s } },
              n8: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, dr-priority: 0, bfd: { mode: single-hop, interval: 2s } }
            },
          rp: [ { address: r5, groups: [ ff0e::1:4/128 ], bidir: true } ],
          mofrr: [ { detect: route } ]
        },
      r7:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n4: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, dr-priority: 1, bfd: { mode: single-hop, interval: 2s } },
              n8: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, dr-priority: 2, bfd: { mode: single-hop, interval: 2s } }
            },
          rp: [ { address: r5, groups: [ ff0e::1:4/128 ], bidir: true } ]
        }
    },
  hosts: { h5: {}, h4: {}, h3: {}, h2: {}, h1: {} },
  links:
    {
      n1: { members: [ r2, r1, r6 ], subnet: [ 198.18.1.0/24, 2001:db8:1::/64 ], cost: 10, delay: 1ms },
      n2: { members: [ r2, r3, r4 ], subnet: [ 198.18.2.0/24, 2001:db8:2::/64 ], cost: 10, delay: 20ms },
      n3: { members: [ r5, r1 ], subnet: [ 198.18.3.0/24, 2001:db8:3::/64 ], cost: 10, delay: 1ms },
      n4: { members: [ r7, r1, h3 ], subnet: [ 198.18.4.0/24, 2001:db8:4::/64 ], cost: 20, delay: 5ms },
      n5: { members: [ r4, h2, r3 ], subnet: [ 198.18.5.0/24, 2001:db8:5::/64 ], cost: 20, delay: 5ms },
      n6: { members: [ r2, r6, r3 ], subnet: [ 198.18.6.0/24, 2001:db8:6::/64 ], cost: 10, delay: 2ms },
      n7: { members: [ r6, r4 ], subnet: [ 198.18.7.0/24, 2001:db8:7::/64 ], cost: 10, delay: 5ms },
      n8: { members: [ r2, h1, r7, r6, r5 ], subnet: [ 198.18.8.0/24, 2001:db8:8::/64 ], cost: 20, delay: 2ms },
      n9: { members: [ r2, h5 ], subnet: [ 198.18.9.0/24, 2001:db8:9::/64 ], cost: 10, delay: 0ms },
      n10: { members: [ r4, h4 ], subnet: [ 198.18.10.0/24, 2001:db8:10::/64 ], cost: 20, delay: 20ms }
    },
  events:
    [
      { at: 0.710s, join: ff0e::1:4, host: h4 },
      { at: 1.680s, leave: ff0e::1:4, host: h4 },
      { at: 2.060s, join: 232.1.1.1, host: h4, source: [ h2 ] },
      { at: 4.159s, send: ff0e::1:4, host: h1, pps: 0.3, for: 333s, rtp: false },
      { at: 4.768s, join: 232.1.1.1, host: h2, source: [ h2 ] },
      { at: 5.211s, join: ff0e::1:4, host: h5, source: [ h4 ] },
      { at: 8.448s, send: 232.1.1.1, host: h2, pps: 0.3, for: 329s, rtp: false },
      { at: 9.787s, power-off: r5 },
      { at: 10.580s, send: ff0e::1:4, host: h4, pps: 0.3, for: 327s, rtp: true },
      { at: 13.252s, join: 232.1.1.1, host: h3, source: [ h2 ] },
      { at: 121.267s, leave: ff0e::1:4, host: h5 },
      { at: 127.349s, cut: n8 },
      { at: 129.223s, restore: n8 },
      { at: 132.895s, power-on: r5 },
      { at: 133.333s, down: n6 },
      { at: 135.062s, restore: n6 },
      { at: 242.193s, leave: 232.1.1.1, host: h4 },
      { at: 250.041s, leave: 232.1.1.1, host: h2 },
      { at: 250.120s, leave: 232.1.1.1, host: h3 }
    ],
  topology: hidden
}
