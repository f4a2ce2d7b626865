{
  seed: 1643,
  families: [ 4 ],
  features: [ ssm, anycast-rp, spt-switchover, explicit-tracking ],
  routers:
    {
      r1:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n1: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, explicit-tracking: true },
              n7: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, explicit-tracking: true }
            },
          rp: [ { address: 192.0.2.1, groups: [ 239.1.1.3/32 ], anycast-peers: [ r1, r4, r5 ] } ],
          spt-switchover: never
        },
      r2:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n1: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, explicit-tracking: true },
              n4: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, explicit-tracking: true },
              n5: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, explicit-tracking: true },
              n9: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, explicit-tracking: true }
            },
          rp: [ { address: 192.0.2.1, groups: [ 239.1.1.3/32 ], anycast-peers: [ r1, r4, r5 ] } ],
          spt-switchover: never
        },
      r3:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n1: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, explicit-tracking: true },
              n6: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, explicit-tracking: true }
            },
          rp: [ { address: 192.0.2.1, groups: [ 239.1.1.3/32 ], anycast-peers: [ r1, r4, r5 ] } ],
          spt-switchover: never
        },
      r4:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n1: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, explicit-tracking: true },
              n2: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, explicit-tracking: true },
              n5: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, explicit-tracking: true },
              n7: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, explicit-tracking: true }
            },
          rp: [ { address: 192.0.2.1, groups: [ 239.1.1.3/32 ], anycast-peers: [ r1, r4, r5 ] } ],
          spt-switchover: never
        },
      r5:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n2: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, explicit-tracking: true },
              n3: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, explicit-tracking: true },
              n6: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, explicit-tracking: true },
              n8: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, explicit-tracking: true }
            },
          rp: [ { address: 192.0.2.1, groups: [ 239.1.1.3/32 ], anycast-peers: [ r1, r4, r5 ] } ],
          spt-switchover: never
        },
      r6:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n3: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, explicit-tracking: true },
              n6: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, explicit-tracking: true }
            },
          rp: [ { address: 192.0.2.1, groups: [ 239.1.1.3/32 ], anycast-peers: [ r1, r4, r5 ] } ],
          spt-switchover: never
        },
      r7:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n4: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, explicit-tracking: true },
              n5: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, explicit-tracking: true }
            },
          rp: [ { address: 192.0.2.1, groups: [ 239.1.1.3/32 ], anycast-peers: [ r1, r4, r5 ] } ],
          spt-switchover: never
        }
    },
  hosts: { h6: {}, h5: {}, h4: {}, h3: {}, h2: {}, h1: {} },
  links:
    {
      n1: { members: [ r3, r2, h3, r1, r4 ], cost: 10, delayMs: 2 },
      n2: { members: [ r5, r4 ], cost: 10, delayMs: 1 },
      n3: { members: [ r5, r6 ], cost: 10, delayMs: 0 },
      n4: { members: [ r2, r7 ], cost: 10, delayMs: 1 },
      n5: { members: [ r7, r2, r4 ], cost: 10, delayMs: 2 },
      n6: { members: [ r5, h4, r3, h5, r6 ], cost: 10, delayMs: 0 },
      n7: { members: [ h2, r4, r1 ], cost: 10, delayMs: 0 },
      n8: { members: [ h6, r5 ], cost: 10, delayMs: 0 },
      n9: { members: [ h1, r2 ], cost: 10, delayMs: 0 }
    },
  groups: [ { address: 232.1.1.1, mode: ssm, rps: [], family: 4, senders: [ h5 ] }, { address: 239.1.1.3, mode: sparse, rps: [ r1, r4, r5 ], family: 4, senders: [ h2 ] } ],
  events:
    [
      { at: 2.1367685868171975, join: 232.1.1.1, host: h6, source: [ h5 ] },
      { at: 2.924131912651937, join: 239.1.1.3, host: h4 },
      { at: 5.626215297062881, join: 239.1.1.3, host: h1, exclude: [ h2 ] },
      { at: 6.729211551686749, join: 232.1.1.1, host: h4, source: [ h5 ] },
      { at: 9.45311681482708, join: 232.1.1.1, host: h5, source: [ h5 ] },
      { at: 9.676966771995648, join: 232.1.1.1, host: h3, source: [ h5 ] },
      { at: 10.16807913882658, leave: 232.1.1.1, host: h4 },
      { at: 11.383013032486197, down: n9 },
      { at: 11.524240896105766, send: 232.1.1.1, host: h5, pps: 0.3, for: 326s, rtp: true },
      { at: 11.72094526903238, restore: n9 },
      { at: 13.765586935915053, send: 239.1.1.3, host: h2, pps: 0.3, for: 324s, rtp: true },
      { at: 126.55196268980391, power-off: r4 },
      { at: 127.16750263676978, power-off: r2 },
      { at: 127.98245631297584, power-on: r2 },
      { at: 134.88175322904485, leave: 239.1.1.3, host: h1 },
      { at: 245.4645729094674, leave: 232.1.1.1, host: h6 },
      { at: 246.57168577401666, leave: 239.1.1.3, host: h4 },
      { at: 247.6949919929402, leave: 232.1.1.1, host: h5 },
      { at: 251.27198350011605, leave: 232.1.1.1, host: h3 }
    ],
  rounds: [ { from: 0, calm: 15, settled: 100, to: 120 }, { from: 121, calm: 136, settled: 221, to: 241 }, { from: 242, calm: 257, settled: 317, to: 337 } ],
  end: 398,
  controlLoss: 0
}
