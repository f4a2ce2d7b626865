{
  title: "Random network 16: anycast-rp, spt-switchover, dr-priority, mofrr",
  seed: 16,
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
              n1: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 2, drlb: true },
              n7: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 0, drlb: true },
              n11: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, dr-priority: 0, drlb: true }
            },
          rp: [ { address: 2001:db8:aaaa::1, groups: [ ff0e::1:3/128 ], anycast-peers: [ r2, r5, r6 ] } ],
          spt-switchover: never
        },
      r2:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n1: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 1, drlb: true },
              n2: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 0, drlb: true },
              n6: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, dr-priority: 0, drlb: true },
              n9: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, dr-priority: 1, drlb: true }
            },
          rp: [ { address: 2001:db8:aaaa::1, groups: [ ff0e::1:3/128 ], anycast-peers: [ r2, r5, r6 ] } ],
          spt-switchover: never,
          mofrr: [ { detect: link } ]
        },
      r3:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n1: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 2, drlb: true },
              n11: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, dr-priority: 0, drlb: true },
              n12: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, dr-priority: 1 }
            },
          rp: [ { address: 2001:db8:aaaa::1, groups: [ ff0e::1:3/128 ], anycast-peers: [ r2, r5, r6 ] } ],
          spt-switchover: never,
          mofrr: [ { detect: link } ]
        },
      r4:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n2: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 1, drlb: true },
              n3: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 1, drlb: true },
              n4: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 2, drlb: true },
              n5: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 2, drlb: true },
              n10: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, dr-priority: 2, drlb: true }
            },
          rp: [ { address: 2001:db8:aaaa::1, groups: [ ff0e::1:3/128 ], anycast-peers: [ r2, r5, r6 ] } ],
          spt-switchover: never,
          mofrr: [ { detect: link } ]
        },
      r5:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s },
          switch: { restart-hold: 20s },
          interfaces: { n3: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 2, drlb: true } },
          rp: [ { address: 2001:db8:aaaa::1, groups: [ ff0e::1:3/128 ], anycast-peers: [ r2, r5, r6 ] } ],
          spt-switchover: never,
          mofrr: [ { detect: link } ]
        },
      r6:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n4: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 0, drlb: true },
              n6: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, dr-priority: 0, drlb: true },
              n8: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 2, drlb: true },
              n9: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, dr-priority: 0, drlb: true },
              n10: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, dr-priority: 2, drlb: true }
            },
          rp: [ { address: 2001:db8:aaaa::1, groups: [ ff0e::1:3/128 ], anycast-peers: [ r2, r5, r6 ] } ],
          spt-switchover: never,
          mofrr: [ { detect: link } ]
        },
      r7:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n5: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 2, drlb: true },
              n7: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 0, drlb: true },
              n8: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 2, drlb: true }
            },
          rp: [ { address: 2001:db8:aaaa::1, groups: [ ff0e::1:3/128 ], anycast-peers: [ r2, r5, r6 ] } ],
          spt-switchover: never
        }
    },
  hosts: { h5: {}, h4: {}, h3: {}, h2: {}, h1: {} },
  links:
    {
      n1: { members: [ r1, r2, r3 ], subnet: [ 198.18.1.0/24, 2001:db8:1::/64 ], cost: 20, delay: 2ms },
      n2: { members: [ r2, r4 ], subnet: [ 198.18.2.0/24, 2001:db8:2::/64 ], cost: 20, delay: 2ms },
      n3: { members: [ r5, r4 ], subnet: [ 198.18.3.0/24, 2001:db8:3::/64 ], cost: 35, delay: 0ms },
      n4: { members: [ r4, r6 ], subnet: [ 198.18.4.0/24, 2001:db8:4::/64 ], cost: 5, delay: 5ms },
      n5: { members: [ r7, r4 ], subnet: [ 198.18.5.0/24, 2001:db8:5::/64 ], cost: 20, delay: 2ms },
      n6: { members: [ r6, h2, r2 ], subnet: [ 198.18.6.0/24, 2001:db8:6::/64 ], cost: 10, delay: 5ms },
      n7: { members: [ r7, r1 ], subnet: [ 198.18.7.0/24, 2001:db8:7::/64 ], cost: 35, delay: 1ms },
      n8: { members: [ r6, r7 ], subnet: [ 198.18.8.0/24, 2001:db8:8::/64 ], cost: 35, delay: 20ms },
      n9: { members: [ r2, r6, h5 ], subnet: [ 198.18.9.0/24, 2001:db8:9::/64 ], cost: 15, delay: 1ms },
      n10: { members: [ r4, h4, r6 ], subnet: [ 198.18.10.0/24, 2001:db8:10::/64 ], cost: 20, delay: 1ms },
      n11: { members: [ r1, h3, r3 ], subnet: [ 198.18.11.0/24, 2001:db8:11::/64 ], cost: 20, delay: 5ms },
      n12: { members: [ h1, r3 ], subnet: [ 198.18.12.0/24, 2001:db8:12::/64 ], cost: 35, delay: 5ms }
    },
  events:
    [
      { at: 0.460s, send: ff0e::1:3, host: h3, pps: 0.3, for: 337s, rtp: false },
      { at: 5.669s, join: ff0e::1:3, host: h4 },
      { at: 5.988s, join: ff0e::1:3, host: h5 },
      { at: 7.231s, leave: ff0e::1:3, host: h4 },
      { at: 9.109s, join: ff0e::1:3, host: h1 },
      { at: 10.394s, power-off: r3 },
      { at: 10.458s, power-on: r3 },
      { at: 14.799s, power-off: r2 },
      { at: 14.850s, power-on: r2 },
      { at: 121.550s, join: ff0e::1:3, host: h3 },
      { at: 129.767s, down: n4 },
      { at: 132.944s, restore: n4 },
      { at: 242.127s, leave: ff0e::1:3, host: h5 },
      { at: 243.502s, leave: ff0e::1:3, host: h1 },
      { at: 253.489s, leave: ff0e::1:3, host: h3 }
    ],
  topology: shown
}
