{
  title: "Random network 3: anycast-rp, bidir-by-bsr, ecmp-redirect, spt-switchover, no-join-suppression, hello-mtu, rp-prune, lost-control-messages",
  seed: 3,
  duration: 398s,
  routers:
    {
      r1:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s, candidate-bsr: { priority: 2 } },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n1: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, join-suppression: false },
              n3: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, join-suppression: false },
              n5: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, join-suppression: false },
              n6: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, join-suppression: false },
              twin: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, join-suppression: false }
            },
          rp: [ { address: 2001:db8:aaaa::1, groups: [ ff0e::1:3/128 ], anycast-peers: [ r1, r4 ] } ],
          ecmp-bundles: [ { interfaces: [ twin, n3 ], preference: 1 } ],
          spt-switchover: never,
          rp-prune: { refresh-interval: 10s },
          mofrr: [ { detect: rtp, after: 300ms } ]
        },
      r2:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s, candidate-bsr: { priority: 2 }, candidate-rp: [ { groups: [ ff0e::1:5/128 ], priority: 1, bidir: true } ] },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n1: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, join-suppression: false },
              n2: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, join-suppression: false },
              n3: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, join-suppression: false },
              n4: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, join-suppression: false },
              n6: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, join-suppression: false },
              twin: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, join-suppression: false }
            },
          rp: [ { address: 2001:db8:aaaa::1, groups: [ ff0e::1:3/128 ], anycast-peers: [ r1, r4 ] } ],
          ecmp-bundles: [ { interfaces: [ n3, twin ], preference: 1 } ],
          spt-switchover: never,
          rp-prune: { refresh-interval: 10s },
          mofrr: [ { detect: rtp, after: 300ms } ]
        },
      r3:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s, candidate-rp: [ { groups: [ ff0e::1:5/128 ], priority: 2, bidir: true } ] },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n1: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false },
              n3: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false },
              n4: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false },
              n7: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true },
              twin: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false }
            },
          rp: [ { address: 2001:db8:aaaa::1, groups: [ ff0e::1:3/128 ], anycast-peers: [ r1, r4 ] } ],
          ecmp-bundles: [ { interfaces: [ n3, twin ], preference: 1 } ],
          spt-switchover: never,
          rp-prune: { refresh-interval: 10s },
          mofrr: [ { detect: rtp, after: 300ms } ]
        },
      r4:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n2: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, join-suppression: false, hello-mtu: true },
              n3: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, join-suppression: false, hello-mtu: true },
              twin: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, join-suppression: false, hello-mtu: true }
            },
          rp: [ { address: 2001:db8:aaaa::1, groups: [ ff0e::1:3/128 ], anycast-peers: [ r1, r4 ] } ],
          ecmp-bundles: [ { interfaces: [ n3, twin ], preference: 1 } ],
          spt-switchover: never,
          rp-prune: { refresh-interval: 10s },
          mofrr: [ { detect: rtp, after: 300ms } ]
        }
    },
  hosts: { h4: {}, h3: {}, h2: {}, h1: {} },
  links:
    {
      n1: { members: [ r3, r1, r2 ], subnet: [ 2001:db8:1::/64 ], cost: 20, delay: 0ms },
      n2: { members: [ r2, r4 ], subnet: [ 2001:db8:2::/64 ], cost: 10, delay: 20ms },
      n3: { members: [ r2, r4, r1, r3 ], subnet: [ 2001:db8:3::/64 ], cost: 10, delay: 2ms },
      n4: { members: [ r3, r2 ], subnet: [ 2001:db8:4::/64 ], cost: 10, delay: 20ms },
      n5: { members: [ r1, h4 ], subnet: [ 2001:db8:5::/64 ], cost: 10, delay: 1ms },
      n6: { members: [ h2, h3, r2, r1 ], subnet: [ 2001:db8:6::/64 ], cost: 10, delay: 2ms },
      n7: { members: [ h1, r3 ], subnet: [ 2001:db8:7::/64 ], cost: 10, delay: 0ms },
      twin: { members: [ r3, r1, r4, r2 ], subnet: [ 2001:db8:8::/64 ], cost: 10, delay: 2ms }
    },
  events:
    [
      { at: 0.712s, send: ff0e::1:3, host: h2, pps: 0.3, for: 337s, rtp: true },
      { at: 0.997s, join: ff0e::1:5, host: h3 },
      { at: 1.154s, leave: ff0e::1:5, host: h3 },
      { at: 2.524s, join: ff0e::1:3, host: h3 },
      { at: 2.735s, join: ff0e::1:5, host: h2, source: [ h2 ] },
      { at: 5.456s, leave: ff0e::1:3, host: h3 },
      { at: 5.947s, join: ff0e::1:3, host: h2 },
      { at: 6.431s, join: ff0e::1:3, host: h3, source: [ h2 ] },
      { at: 9.633s, leave: ff0e::1:3, host: h2 },
      { at: 10.914s, stop-controller: r1 },
      { at: 12.325s, send: ff0e::1:3, host: h4, pps: 0.3, for: 325s, rtp: false },
      { at: 13.046s, send: ff0e::1:5, host: h2, pps: 0.3, for: 324s, rtp: true },
      { at: 13.430s, start-controller: r1 },
      { at: 123.728s, join: ff0e::1:3, host: h2, exclude: [ h4 ] },
      { at: 124.354s, down: n3 },
      { at: 124.898s, restore: n3 },
      { at: 125.279s, down: n6 },
      { at: 127.258s, restore: n6 },
      { at: 127.488s, power-off: r4 },
      { at: 129.308s, power-on: r4 },
      { at: 129.990s, join: ff0e::1:5, host: h4 },
      { at: 134.295s, leave: ff0e::1:3, host: h3 },
      { at: 134.785s, stop-controller: r1 },
      { at: 135.895s, start-controller: r1 },
      { at: 247.218s, leave: ff0e::1:5, host: h2 },
      { at: 251.546s, leave: ff0e::1:3, host: h2 },
      { at: 253.200s, leave: ff0e::1:5, host: h4 }
    ],
  topology: shown
}
