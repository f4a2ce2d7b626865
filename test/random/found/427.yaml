{
  seed: 427,
  families: [ 4, 6 ],
  features: [ static-rp, spt-switchover, dr-priority, explicit-tracking, mofrr, lost-control-messages ],
  routers:
    {
      r1:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n1: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 2, explicit-tracking: true },
              n3: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 1, explicit-tracking: true },
              n7: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, dr-priority: 1, explicit-tracking: true }
            },
          rp: [ { address: r4, groups: [ 239.1.1.1/32 ], bidir: false } ],
          spt-switchover: never,
          mofrr: [ { detect: rtp, after: 300ms } ]
        },
      r2:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n1: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 1, explicit-tracking: true },
              n4: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 1, explicit-tracking: true },
              n5: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 1, explicit-tracking: true },
              n6: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 1, explicit-tracking: true },
              n8: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, dr-priority: 1, explicit-tracking: true },
              n11: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, dr-priority: 1, explicit-tracking: true }
            },
          rp: [ { address: r4, groups: [ 239.1.1.1/32 ], bidir: false } ],
          mofrr: [ { detect: silence, after: 300ms } ]
        },
      r3:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n1: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 2, explicit-tracking: true },
              n2: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, dr-priority: 1, explicit-tracking: true },
              n5: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 2, explicit-tracking: true },
              n9: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, dr-priority: 2, explicit-tracking: true },
              n10: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, dr-priority: 2, explicit-tracking: true },
              n11: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, dr-priority: 1, explicit-tracking: true }
            },
          rp: [ { address: r4, groups: [ 239.1.1.1/32 ], bidir: false } ],
          mofrr: [ { detect: rtp, after: 300ms } ]
        },
      r4:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n2: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, dr-priority: 1 },
              n3: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 1 },
              n4: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 1 },
              n5: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 1 },
              n6: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 0 }
            },
          rp: [ { address: r4, groups: [ 239.1.1.1/32 ], bidir: false } ],
          mofrr: [ { detect: link } ]
        }
    },
  hosts: { h6: {}, h5: {}, h4: {}, h3: {}, h2: {}, h1: {} },
  links:
    {
      n1: { members: [ r3, r2, r1 ], cost: 10, delayMs: 5 },
      n2: { members: [ h4, r4, r3 ], cost: 10, delayMs: 20 },
      n3: { members: [ r4, r1 ], cost: 20, delayMs: 1 },
      n4: { members: [ r2, r4 ], cost: 20, delayMs: 1 },
      n5: { members: [ r3, r4, r2 ], cost: 10, delayMs: 5 },
      n6: { members: [ r2, r4 ], cost: 20, delayMs: 1 },
      n7: { members: [ r1, h6 ], cost: 20, delayMs: 2 },
      n8: { members: [ h5, r2 ], cost: 10, delayMs: 2 },
      n9: { members: [ r3, h3 ], cost: 10, delayMs: 1 },
      n10: { members: [ r3, h2 ], cost: 20, delayMs: 5 },
      n11: { members: [ r3, h1, r2 ], cost: 20, delayMs: 20 }
    },
  groups: [ { address: 239.1.1.1, mode: sparse, rps: [ r4 ], family: 4, senders: [ h4, h3 ] } ],
  events:
    [
      { at: 2.964597546034492, join: 239.1.1.1, host: h5 },
      { at: 3.119068086072802, join: 239.1.1.1, host: h6 },
      { at: 3.544222502277698, leave: 239.1.1.1, host: h6 },
      { at: 3.5732897715317082, leave: 239.1.1.1, host: h5 },
      { at: 7.29535450397525, join: 239.1.1.1, host: h6 },
      { at: 10.906795850023627, send: 239.1.1.1, host: h3, pps: 0.3, for: 327s, rtp: false },
      { at: 12.613890097434632, join: 239.1.1.1, host: h4, exclude: [ h4 ] },
      { at: 12.855319840600714, send: 239.1.1.1, host: h4, pps: 0.3, for: 325s, rtp: false },
      { at: 13.210639599526766, join: 239.1.1.1, host: h2, exclude: [ h3 ] },
      { at: 14.341245285070036, leave: 239.1.1.1, host: h2 },
      { at: 121.98733554477104, join: 239.1.1.1, host: h1, exclude: [ h3 ] },
      { at: 122.42549486746546, join: 239.1.1.1, host: h2 },
      { at: 122.52438653163613, join: 239.1.1.1, host: h3, exclude: [ h4 ] },
      { at: 123.87395462232875, power-off: r1 },
      { at: 129.92211052255936, power-on: r1 },
      { at: 133.49508093772457, leave: 239.1.1.1, host: h2 },
      { at: 133.89259339498588, join: 239.1.1.1, host: h2, source: [ h3 ] },
      { at: 250.01076319832356, leave: 239.1.1.1, host: h6 },
      { at: 253.3365957374475, leave: 239.1.1.1, host: h4 },
      { at: 253.86819387571887, leave: 239.1.1.1, host: h1 },
      { at: 255.2543788539595, leave: 239.1.1.1, host: h3 },
      { at: 255.87460174399428, leave: 239.1.1.1, host: h2 }
    ],
  rounds: [ { from: 0, calm: 15, settled: 100, to: 120 }, { from: 121, calm: 136, settled: 221, to: 241 }, { from: 242, calm: 257, settled: 317, to: 337 } ],
  end: 398,
  controlLoss: 0.5
}
