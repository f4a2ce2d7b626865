{
  seed: 462,
  families: [ 4 ],
  features: [ static-rp, ecmp-redirect, drlb, spt-switchover, mofrr, older-hosts ],
  routers:
    {
      r1:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n1: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, drlb: true },
              n4: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, drlb: true },
              n6: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, drlb: true }
            },
          rp: [ { address: r4, groups: [ 239.1.1.1/32 ], bidir: false } ],
          spt-switchover: never,
          mofrr: [ { detect: link } ]
        },
      r2:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n1: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, drlb: true },
              n2: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, drlb: true },
              n3: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, drlb: true },
              n6: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, drlb: true },
              n7: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, drlb: true },
              n8: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, drlb: true },
              twin: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, drlb: true }
            },
          rp: [ { address: r4, groups: [ 239.1.1.1/32 ], bidir: false } ],
          ecmp-bundles: [ { interfaces: [ twin, n3 ], preference: 2 } ],
          spt-switchover: never,
          mofrr: [ { detect: route } ]
        },
      r3:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s },
          switch: { restart-hold: 20s },
          interfaces: { n2: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, drlb: true } },
          rp: [ { address: r4, groups: [ 239.1.1.1/32 ], bidir: false } ],
          spt-switchover: never,
          mofrr: [ { detect: silence, after: 300ms } ]
        },
      r4:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n3: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, drlb: true },
              n6: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, drlb: true },
              n7: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, drlb: true },
              twin: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, drlb: true }
            },
          rp: [ { address: r4, groups: [ 239.1.1.1/32 ], bidir: false } ],
          ecmp-bundles: [ { interfaces: [ n3, twin ], preference: 1 } ],
          spt-switchover: never,
          mofrr: [ { detect: rtp, after: 300ms } ]
        },
      r5:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n4: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, drlb: true },
              n9: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, drlb: true }
            },
          rp: [ { address: r4, groups: [ 239.1.1.1/32 ], bidir: false } ],
          spt-switchover: never,
          mofrr: [ { detect: rtp, after: 300ms } ]
        },
      r6:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n3: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, drlb: true },
              n5: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, drlb: true },
              twin: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, drlb: true }
            },
          rp: [ { address: r4, groups: [ 239.1.1.1/32 ], bidir: false } ],
          ecmp-bundles: [ { interfaces: [ n3, twin ], preference: 1 } ],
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
              n5: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, drlb: true },
              n9: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, drlb: true }
            },
          rp: [ { address: r4, groups: [ 239.1.1.1/32 ], bidir: false } ],
          spt-switchover: never,
          mofrr: [ { detect: silence, after: 300ms } ]
        }
    },
  hosts: { h3: {}, h2: { igmp-version: 1, mld-version: 1 }, h1: { igmp-version: 1, mld-version: 1 } },
  links:
    {
      n1: { members: [ r2, r1 ], cost: 20, delayMs: 20 },
      n2: { members: [ r3, r2 ], cost: 5, delayMs: 1 },
      n3: { members: [ r6, r4, r2 ], cost: 10, delayMs: 1 },
      n4: { members: [ r5, r1 ], cost: 20, delayMs: 0 },
      n5: { members: [ r7, r6 ], cost: 20, delayMs: 1 },
      n6: { members: [ r4, r2, r1 ], cost: 35, delayMs: 1 },
      n7: { members: [ h3, r4, r2 ], cost: 10, delayMs: 20 },
      n8: { members: [ h2, r2 ], cost: 10, delayMs: 0 },
      n9: { members: [ h1, r7, r5 ], cost: 5, delayMs: 1 },
      twin: { members: [ r2, r6, r4 ], cost: 10, delayMs: 1 }
    },
  groups: [ { address: 239.1.1.1, mode: sparse, rps: [ r4 ], family: 4, senders: [ h2, h3 ] } ],
  events:
    [
      { at: 1.5441631026519462, join: 239.1.1.1, host: h3 },
      { at: 3.5592714382801205, send: 239.1.1.1, host: h2, pps: 0.3, for: 334s, rtp: true },
      { at: 3.6926044011488557, send: 239.1.1.1, host: h3, pps: 0.3, for: 334s, rtp: false },
      { at: 4.929170180093497, join: 239.1.1.1, host: h2 },
      { at: 5.152695897079538, leave: 239.1.1.1, host: h2 },
      { at: 6.628008240899071, join: 239.1.1.1, host: h1 },
      { at: 8.170640080955344, leave: 239.1.1.1, host: h3 },
      { at: 9.403596520789433, join: 239.1.1.1, host: h3 },
      { at: 9.952183718010783, power-off: r7 },
      { at: 11.053723893326241, power-on: r7 },
      { at: 11.80976775069721, power-off: r3 },
      { at: 126.3242833709903, join: 239.1.1.1, host: h2 },
      { at: 126.37847183437087, leave: 239.1.1.1, host: h1 },
      { at: 131.638859438356, join: 239.1.1.1, host: h1 },
      { at: 245.50227978597627, leave: 239.1.1.1, host: h3 },
      { at: 247.06739190059017, leave: 239.1.1.1, host: h2 },
      { at: 248.523435937732, leave: 239.1.1.1, host: h1 }
    ],
  rounds: [ { from: 0, calm: 15, settled: 100, to: 120 }, { from: 121, calm: 136, settled: 221, to: 241 }, { from: 242, calm: 257, settled: 317, to: 337 } ],
  end: 398,
  controlLoss: 0
}
