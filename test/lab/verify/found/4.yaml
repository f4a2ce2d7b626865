{
  title: "Random network 4: bidir-by-bsr, bsr, ecmp-redirect, spt-switchover, rp-prune, lost-control-messages",
  seed: 4,
  duration: 398s,
  routers:
    {
      r1:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s, candidate-rp: [ { groups: [ 239.1.1.2/32 ], priority: 1, bidir: false } ] },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n1: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false },
              n2: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false },
              n8: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false },
              twin: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false }
            },
          ecmp-bundles: [ { interfaces: [ n8, twin ], preference: 2 } ],
          spt-switchover: never,
          rp-prune: { refresh-interval: 10s },
          mofrr: [ { detect: link } ]
        },
      r2:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n1: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false },
              n3: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false },
              n8: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false },
              n11: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true },
              twin: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false }
            },
          ecmp-bundles: [ { interfaces: [ n8, twin ], preference: 2 } ],
          spt-switchover: never,
          rp-prune: { refresh-interval: 10s },
          mofrr: [ { detect: link } ]
        },
      r3:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s, candidate-rp: [ { groups: [ 239.1.1.5/32 ], priority: 1, bidir: true } ] },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n2: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false },
              n6: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false },
              n7: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true },
              n10: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true }
            },
          spt-switchover: never,
          rp-prune: { refresh-interval: 10s },
          mofrr: [ { detect: link } ]
        },
      r4:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s, candidate-rp: [ { groups: [ 239.1.1.2/32 ], priority: 2, bidir: false } ] },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n3: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false },
              n4: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false },
              n9: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true },
              n10: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true }
            },
          spt-switchover: never,
          rp-prune: { refresh-interval: 10s },
          mofrr: [ { detect: link } ]
        },
      r5:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n4: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false },
              n5: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false }
            },
          spt-switchover: never,
          rp-prune: { refresh-interval: 10s },
          mofrr: [ { detect: link } ]
        },
      r6:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s, candidate-bsr: { priority: 1 } },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n5: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false },
              n7: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true },
              n8: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false },
              twin: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false }
            },
          ecmp-bundles: [ { interfaces: [ n8, twin ], preference: 2 } ],
          spt-switchover: never,
          rp-prune: { refresh-interval: 10s },
          mofrr: [ { detect: link } ]
        },
      r7:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s },
          switch: { restart-hold: 20s },
          interfaces: { n6: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false } },
          spt-switchover: never,
          rp-prune: { refresh-interval: 10s },
          mofrr: [ { detect: link } ]
        }
    },
  hosts: { h4: {}, h3: {}, h2: {}, h1: {} },
  links:
    {
      n1: { members: [ r1, r2 ], subnet: [ 198.18.1.0/24 ], cost: 35, delay: 1ms },
      n2: { members: [ r3, r1 ], subnet: [ 198.18.2.0/24 ], cost: 20, delay: 1ms },
      n3: { members: [ r2, r4 ], subnet: [ 198.18.3.0/24 ], cost: 35, delay: 1ms },
      n4: { members: [ r5, r4 ], subnet: [ 198.18.4.0/24 ], cost: 20, delay: 0ms },
      n5: { members: [ r5, r6 ], subnet: [ 198.18.5.0/24 ], cost: 15, delay: 0ms },
      n6: { members: [ r3, r7 ], subnet: [ 198.18.6.0/24 ], cost: 15, delay: 2ms },
      n7: { members: [ h4, r3, r6 ], subnet: [ 198.18.7.0/24 ], cost: 20, delay: 20ms },
      n8: { members: [ r1, r6, r2 ], subnet: [ 198.18.8.0/24 ], cost: 5, delay: 2ms },
      n9: { members: [ r4, h3 ], subnet: [ 198.18.9.0/24 ], cost: 15, delay: 1ms },
      n10: { members: [ r4, r3, h2 ], subnet: [ 198.18.10.0/24 ], cost: 35, delay: 1ms },
      n11: { members: [ h1, r2 ], subnet: [ 198.18.11.0/24 ], cost: 10, delay: 0ms },
      twin: { members: [ r6, r2, r1 ], subnet: [ 198.18.12.0/24 ], cost: 5, delay: 2ms }
    },
  events:
    [
      { at: 0.094s, join: 239.1.1.2, host: h2, exclude: [ h4 ] },
      { at: 3.285s, join: 239.1.1.5, host: h1 },
      { at: 5.974s, join: 239.1.1.2, host: h4 },
      { at: 9.782s, leave: 239.1.1.2, host: h4 },
      { at: 9.978s, join: 239.1.1.5, host: h2 },
      { at: 12.052s, send: 239.1.1.5, host: h4, pps: 0.3, for: 325s, rtp: false },
      { at: 12.958s, join: 239.1.1.2, host: h1, source: [ h4 ] },
      { at: 13.279s, send: 239.1.1.5, host: h1, pps: 0.3, for: 324s, rtp: false },
      { at: 13.320s, send: 239.1.1.2, host: h4, pps: 0.3, for: 324s, rtp: true },
      { at: 123.261s, stop-controller: r5 },
      { at: 125.354s, start-controller: r5 },
      { at: 130.168s, leave: 239.1.1.5, host: h2 },
      { at: 244.246s, leave: 239.1.1.2, host: h2 },
      { at: 247.488s, leave: 239.1.1.5, host: h1 },
      { at: 252.092s, leave: 239.1.1.2, host: h1 }
    ],
  topology: hidden
}
