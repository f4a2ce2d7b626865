{
  seed: 390,
  families: [ 4 ],
  features: [ bidir, bsr, spt-switchover, dr-priority, hello-mtu, mofrr, rp-prune ],
  routers:
    {
      r1:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s, candidate-rp: [ { groups: [ 239.1.1.2/32 ], priority: 2, bidir: false } ] },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n1: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, dr-priority: 2 },
              n2: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 1 },
              n7: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 2 },
              n9: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, dr-priority: 0 }
            },
          rp: [ { address: r2, groups: [ 239.1.1.4/32 ], bidir: true } ],
          mofrr: [ { detect: rtp, after: 300ms } ]
        },
      r2:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n1: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, dr-priority: 0 },
              n3: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 2 },
              n5: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 2 }
            },
          rp: [ { address: r2, groups: [ 239.1.1.4/32 ], bidir: true } ],
          spt-switchover: never,
          mofrr: [ { detect: route } ]
        },
      r3:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s, candidate-bsr: { priority: 1 } },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n2: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 2, hello-mtu: true },
              n6: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 0, hello-mtu: true },
              n7: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 1, hello-mtu: true },
              n10: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, dr-priority: 1, hello-mtu: true }
            },
          rp: [ { address: r2, groups: [ 239.1.1.4/32 ], bidir: true } ],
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
              n3: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 2, hello-mtu: true },
              n4: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 1, hello-mtu: true },
              n5: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 1, hello-mtu: true },
              n7: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 0, hello-mtu: true },
              n9: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, dr-priority: 0, hello-mtu: true }
            },
          rp: [ { address: r2, groups: [ 239.1.1.4/32 ], bidir: true } ],
          spt-switchover: never,
          mofrr: [ { detect: rtp, after: 300ms } ],
          rp-prune: { refresh-interval: 10s }
        },
      r5:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s, candidate-rp: [ { groups: [ 239.1.1.2/32 ], priority: 1, bidir: false } ] },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n4: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 2 },
              n6: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 0 },
              n7: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 1 },
              n8: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, dr-priority: 2 },
              n10: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, dr-priority: 2 }
            },
          rp: [ { address: r2, groups: [ 239.1.1.4/32 ], bidir: true } ],
          mofrr: [ { detect: rtp, after: 300ms } ]
        }
    },
  hosts: { h4: {}, h3: {}, h2: {}, h1: {} },
  links:
    {
      n1: { members: [ r1, h3, r2 ], cost: 35, delayMs: 0 },
      n2: { members: [ r1, r3 ], cost: 10, delayMs: 0 },
      n3: { members: [ r2, r4 ], cost: 5, delayMs: 1 },
      n4: { members: [ r4, r5 ], cost: 15, delayMs: 1 },
      n5: { members: [ r4, r2 ], cost: 15, delayMs: 1 },
      n6: { members: [ r5, r3 ], cost: 15, delayMs: 1 },
      n7: { members: [ r4, r1, r5, r3 ], cost: 35, delayMs: 20 },
      n8: { members: [ r5, h4 ], cost: 35, delayMs: 20 },
      n9: { members: [ h2, r1, r4 ], cost: 5, delayMs: 2 },
      n10: { members: [ r3, r5, h1 ], cost: 10, delayMs: 0 }
    },
  groups: [ { address: 239.1.1.4, mode: bidir, rps: [ r2 ], family: 4, senders: [ h4 ] }, { address: 239.1.1.2, mode: sparse, rps: [ r5, r1 ], bsrs: [ r3 ], family: 4, senders: [ h3, h4 ] } ],
  events:
    [
      { at: 0.7748885324690491, send: 239.1.1.2, host: h3, pps: 0.3, for: 337s, rtp: false },
      { at: 1.2448405174398796, join: 239.1.1.4, host: h2 },
      { at: 4.43792643424822, join: 239.1.1.2, host: h4, exclude: [ h3 ] },
      { at: 4.8845894378609955, send: 239.1.1.4, host: h4, pps: 0.3, for: 333s, rtp: true },
      { at: 6.49055019604275, leave: 239.1.1.4, host: h2 },
      { at: 7.482634638017044, join: 239.1.1.2, host: h1 },
      { at: 13.09664192958735, send: 239.1.1.2, host: h4, pps: 0.3, for: 324s, rtp: true },
      { at: 14.218370335237124, join: 239.1.1.2, host: h3 },
      { at: 121.16951545160963, join: 239.1.1.4, host: h1 },
      { at: 121.24399858553429, cut: n1 },
      { at: 124.51147887524684, restore: n1 },
      { at: 132.2596747363056, stop-controller: r5 },
      { at: 133.08174888076493, start-controller: r5 },
      { at: 134.22710798672168, down: n2 },
      { at: 245.37907675681635, leave: 239.1.1.2, host: h4 },
      { at: 245.98013207583455, leave: 239.1.1.2, host: h1 },
      { at: 246.79177169781877, leave: 239.1.1.2, host: h3 },
      { at: 249.55779038656502, leave: 239.1.1.4, host: h1 }
    ],
  rounds: [ { from: 0, calm: 15, settled: 100, to: 120 }, { from: 121, calm: 136, settled: 221, to: 241 }, { from: 242, calm: 257, settled: 317, to: 337 } ],
  end: 398,
  controlLoss: 0
}
