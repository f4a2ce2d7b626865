{
  title: "Random network 86: static-rp, bidir-by-bsr, spt-switchover, dr-priority, no-join-suppression, lost-control-messages",
  seed: 86,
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
              n1: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 1, join-suppression: false, drlb: true, bfd: { mode: single-hop, interval: 2s } },
              n5: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 1, join-suppression: false, drlb: true, bfd: { mode: single-hop, interval: 2s } },
              n9: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, dr-priority: 0, join-suppression: false, drlb: true, bfd: { mode: single-hop, interval: 2s } }
            },
          rp: [ { address: r1, groups: [ ff0e::1:1/128 ], bidir: false } ],
          spt-switchover: never,
          mofrr: [ { detect: silence, after: 300ms } ]
        },
      r2:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s, candidate-bsr: { priority: 2 } },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n1: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 1, join-suppression: false, drlb: true, bfd: { mode: single-hop, interval: 2s } },
              n2: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 2, join-suppression: false, drlb: true, bfd: { mode: single-hop, interval: 2s } },
              n5: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 0, join-suppression: false, drlb: true, bfd: { mode: single-hop, interval: 2s } },
              n6: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 2, join-suppression: false, drlb: true, bfd: { mode: single-hop, interval: 2s } },
              n8: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 0, join-suppression: false, drlb: true, bfd: { mode: single-hop, interval: 2s } },
              n11: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, dr-priority: 0, join-suppression: false }
            },
          rp: [ { address: r1, groups: [ ff0e::1:1/128 ], bidir: false } ],
          spt-switchover: never,
          mofrr: [ { detect: silence, after: 300ms } ]
        },
      r3:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s, candidate-rp: [ { groups: [ ff0e::1:5/128 ], priority: 1, bidir: true } ] },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n2: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 1, join-suppression: false, drlb: true, bfd: { mode: single-hop, interval: 2s } },
              n3: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 1, join-suppression: false, drlb: true, bfd: { mode: single-hop, interval: 2s } },
              n7: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 1, join-suppression: false, drlb: true, bfd: { mode: single-hop, interval: 2s } },
              n10: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, dr-priority: 1, join-suppression: false, drlb: true, bfd: { mode: single-hop, interval: 2s } }
            },
          rp: [ { address: r1, groups: [ ff0e::1:1/128 ], bidir: false } ],
          spt-switchover: never,
          mofrr: [ { detect: silence, after: 300ms } ]
        },
      r4:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s, candidate-bsr: { priority: 1 } },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n3: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 2, join-suppression: false, drlb: true, bfd: { mode: single-hop, interval: 2s } },
              n4: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 0, join-suppression: false, drlb: true, bfd: { mode: single-hop, interval: 2s } },
              n5: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 1, join-suppression: false, drlb: true, bfd: { mode: single-hop, interval: 2s } },
              n7: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 2, join-suppression: false, drlb: true, bfd: { mode: single-hop, interval: 2s } },
              n9: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, dr-priority: 0, join-suppression: false, drlb: true, bfd: { mode: single-hop, interval: 2s } }
            },
          rp: [ { address: r1, groups: [ ff0e::1:1/128 ], bidir: false } ],
          spt-switchover: never,
          mofrr: [ { detect: silence, after: 300ms } ]
        },
      r5:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n4: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 0, drlb: true, bfd: { mode: single-hop, interval: 2s } },
              n5: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 0, drlb: true, bfd: { mode: single-hop, interval: 2s } },
              n6: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 1, drlb: true, bfd: { mode: single-hop, interval: 2s } },
              n7: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 2, drlb: true, bfd: { mode: single-hop, interval: 2s } },
              n8: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 0, drlb: true, bfd: { mode: single-hop, interval: 2s } },
              n10: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, dr-priority: 0, drlb: true, bfd: { mode: single-hop, interval: 2s } },
              n12: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, dr-priority: 0 },
              n13: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, dr-priority: 1 }
            },
          rp: [ { address: r1, groups: [ ff0e::1:1/128 ], bidir: false } ],
          spt-switchover: never,
          mofrr: [ { detect: silence, after: 300ms } ]
        }
    },
  hosts: { h5: {}, h4: {}, h3: {}, h2: {}, h1: {} },
  links:
    {
      n1: { members: [ r2, r1 ], subnet: [ 2001:db8:1::/64 ], cost: 10, delay: 5ms },
      n2: { members: [ r3, r2 ], subnet: [ 2001:db8:2::/64 ], cost: 10, delay: 1ms },
      n3: { members: [ r3, r4 ], subnet: [ 2001:db8:3::/64 ], cost: 10, delay: 2ms },
      n4: { members: [ r5, r4 ], subnet: [ 2001:db8:4::/64 ], cost: 10, delay: 1ms },
      n5: { members: [ r4, r1, r2, r5 ], subnet: [ 2001:db8:5::/64 ], cost: 10, delay: 1ms },
      n6: { members: [ r2, r5 ], subnet: [ 2001:db8:6::/64 ], cost: 10, delay: 5ms },
      n7: { members: [ r4, r3, r5 ], subnet: [ 2001:db8:7::/64 ], cost: 10, delay: 5ms },
      n8: { members: [ r2, r5 ], subnet: [ 2001:db8:8::/64 ], cost: 10, delay: 1ms },
      n9: { members: [ r4, h5, r1 ], subnet: [ 2001:db8:9::/64 ], cost: 10, delay: 1ms },
      n10: { members: [ r5, r3, h4 ], subnet: [ 2001:db8:10::/64 ], cost: 10, delay: 5ms },
      n11: { members: [ r2, h3 ], subnet: [ 2001:db8:11::/64 ], cost: 10, delay: 1ms },
      n12: { members: [ h2, r5 ], subnet: [ 2001:db8:12::/64 ], cost: 10, delay: 20ms },
      n13: { members: [ h1, r5 ], subnet: [ 2001:db8:13::/64 ], cost: 10, delay: 1ms }
    },
  events:
    [
      { at: 2.453s, send: ff0e::1:5, host: h4, pps: 0.3, for: 335s, rtp: true },
      { at: 2.998s, join: ff0e::1:1, host: h2 },
      { at: 4.530s, join: ff0e::1:5, host: h2 },
      { at: 4.912s, join: ff0e::1:5, host: h1 },
      { at: 6.603s, leave: ff0e::1:1, host: h2 },
      { at: 8.361s, leave: ff0e::1:5, host: h2 },
      { at: 9.162s, join: ff0e::1:5, host: h2 },
      { at: 10.121s, join: ff0e::1:5, host: h3 },
      { at: 11.396s, join: ff0e::1:1, host: h3 },
      { at: 11.595s, send: ff0e::1:1, host: h3, pps: 0.3, for: 326s, rtp: false },
      { at: 12.255s, send: ff0e::1:1, host: h2, pps: 0.3, for: 325s, rtp: false },
      { at: 13.157s, cut: n13 },
      { at: 122.795s, down: n12 },
      { at: 135.494s, restore: n13 },
      { at: 242.092s, leave: ff0e::1:5, host: h1 },
      { at: 246.261s, leave: ff0e::1:5, host: h2 },
      { at: 256.101s, leave: ff0e::1:5, host: h3 },
      { at: 256.787s, leave: ff0e::1:1, host: h3 }
    ],
  topology: hidden
}
