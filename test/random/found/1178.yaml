{
  seed: 1178,
  families: [ 4 ],
  features: [ bsr, static-rp, drlb, dr-priority, explicit-tracking, mofrr, rp-prune ],
  routers:
    {
      r1:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n1: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, drlb: true, dr-priority: 2, explicit-tracking: true },
              n6: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, drlb: true, dr-priority: 0, explicit-tracking: true },
              n7: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, drlb: true, dr-priority: 2, explicit-tracking: true },
              n8: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, drlb: true, dr-priority: 2, explicit-tracking: true }
            },
          rp: [ { address: r4, groups: [ 239.1.1.1/32 ], bidir: false } ],
          mofrr: [ { detect: link } ]
        },
      r2:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s, candidate-bsr: { priority: 2 } },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n1: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, drlb: true, explicit-tracking: true },
              n2: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, drlb: true, explicit-tracking: true },
              n3: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, drlb: true, explicit-tracking: true }
            },
          rp: [ { address: r4, groups: [ 239.1.1.1/32 ], bidir: false } ],
          mofrr: [ { detect: rtp, after: 300ms } ],
          rp-prune: { refresh-interval: 10s }
        },
      r3:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s },
          switch: { restart-hold: 20s },
          interfaces: { n2: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, drlb: true, dr-priority: 0, explicit-tracking: true } },
          rp: [ { address: r4, groups: [ 239.1.1.1/32 ], bidir: false } ],
          mofrr: [ { detect: link } ]
        },
      r4:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s, candidate-rp: [ { groups: [ 239.1.1.2/32 ], priority: 2, bidir: false } ] },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n3: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, drlb: true, explicit-tracking: true },
              n4: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, drlb: true, explicit-tracking: true },
              n5: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, drlb: true, explicit-tracking: true }
            },
          rp: [ { address: r4, groups: [ 239.1.1.1/32 ], bidir: false } ],
          mofrr: [ { detect: route } ],
          rp-prune: { refresh-interval: 10s }
        },
      r5:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s },
          switch: { restart-hold: 20s },
          interfaces: { n4: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, drlb: true, dr-priority: 0, explicit-tracking: true } },
          rp: [ { address: r4, groups: [ 239.1.1.1/32 ], bidir: false } ],
          mofrr: [ { detect: route } ],
          rp-prune: { refresh-interval: 10s }
        },
      r6:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n5: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, drlb: true, dr-priority: 2, explicit-tracking: true },
              n8: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, drlb: true, dr-priority: 2, explicit-tracking: true }
            },
          rp: [ { address: r4, groups: [ 239.1.1.1/32 ], bidir: false } ],
          mofrr: [ { detect: silence, after: 300ms } ]
        },
      r7:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s, candidate-bsr: { priority: 1 }, candidate-rp: [ { groups: [ 239.1.1.2/32 ], priority: 1, bidir: false } ] },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n6: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, drlb: true, explicit-tracking: true },
              n7: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, drlb: true, explicit-tracking: true }
            },
          rp: [ { address: r4, groups: [ 239.1.1.1/32 ], bidir: false } ],
          mofrr: [ { detect: silence, after: 300ms } ],
          rp-prune: { refresh-interval: 10s }
        }
    },
  hosts: { h3: {}, h2: {}, h1: {} },
  links:
    {
      n1: { members: [ r1, r2 ], cost: 15, delayMs: 1 },
      n2: { members: [ r2, r3 ], cost: 15, delayMs: 2 },
      n3: { members: [ r4, r2 ], cost: 20, delayMs: 20 },
      n4: { members: [ r5, r4 ], cost: 35, delayMs: 2 },
      n5: { members: [ h3, r6, r4 ], cost: 35, delayMs: 1 },
      n6: { members: [ r1, r7 ], cost: 10, delayMs: 2 },
      n7: { members: [ h2, r7, r1 ], cost: 35, delayMs: 1 },
      n8: { members: [ r1, r6, h1 ], cost: 10, delayMs: 1 }
    },
  groups: [ { address: 239.1.1.2, mode: sparse, rps: [ r4, r7 ], bsrs: [ r7, r2 ], family: 4, senders: [ h1 ] }, { address: 239.1.1.1, mode: sparse, rps: [ r4 ], family: 4, senders: [ h3, h1 ] } ],
  events:
    [
      { at: 2.1654137700563294, join: 239.1.1.1, host: h1 },
      { at: 2.970477979397401, send: 239.1.1.1, host: h1, pps: 0.3, for: 335s, rtp: false },
      { at: 3.210588254292961, join: 239.1.1.2, host: h1 },
      { at: 3.437488478065934, leave: 239.1.1.1, host: h1 },
      { at: 4.830795484648552, join: 239.1.1.1, host: h1 },
      { at: 6.36175881838426, send: 239.1.1.2, host: h1, pps: 0.3, for: 331s, rtp: false },
      { at: 7.128701859402936, leave: 239.1.1.1, host: h1 },
      { at: 11.218332157004625, send: 239.1.1.1, host: h3, pps: 0.3, for: 326s, rtp: true },
      { at: 11.39965311669279, join: 239.1.1.1, host: h3 },
      { at: 12.478069412799087, down: n6 },
      { at: 13.00756368942326, restore: n6 },
      { at: 124.80678543262883, power-off: r2 },
      { at: 128.99694405117071, leave: 239.1.1.2, host: h1 },
      { at: 130.18442912626546, join: 239.1.1.1, host: h1 },
      { at: 134.76592684028904, join: 239.1.1.1, host: h2, exclude: [ h3 ] },
      { at: 135.378662745927, power-on: r2 },
      { at: 135.98663979115895, join: 239.1.1.2, host: h2 },
      { at: 243.26372709100136, leave: 239.1.1.1, host: h3 },
      { at: 247.0724573341338, leave: 239.1.1.1, host: h1 },
      { at: 252.80455549027772, leave: 239.1.1.1, host: h2 },
      { at: 253.612650653529, leave: 239.1.1.2, host: h2 }
    ],
  rounds: [ { from: 0, calm: 15, settled: 100, to: 120 }, { from: 121, calm: 136, settled: 221, to: 241 }, { from: 242, calm: 257, settled: 317, to: 337 } ],
  end: 398,
  controlLoss: 0
}
