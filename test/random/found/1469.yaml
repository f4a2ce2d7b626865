{
  seed: 1469,
  families: [ 6 ],
  features: [ static-rp, anycast-rp, ecmp-redirect, spt-switchover, no-join-suppression, mofrr, rp-prune ],
  routers:
    {
      r1:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n1: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, join-suppression: false },
              n2: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, join-suppression: false },
              n3: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, join-suppression: false },
              n4: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, join-suppression: false },
              n5: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, join-suppression: false },
              n7: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, join-suppression: false },
              n9: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, join-suppression: false },
              twin: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, join-suppression: false }
            },
          rp: [ { address: r2, groups: [ ff0e::1:1/128 ], bidir: false }, { address: 2001:db8:aaaa::1, groups: [ ff0e::1:3/128 ], anycast-peers: [ r1, r2 ] } ],
          ecmp-bundles: [ { interfaces: [ n1, twin ], preference: 2 } ],
          mofrr: [ { detect: rtp, after: 300ms } ],
          rp-prune: { refresh-interval: 10s }
        },
      r2:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n1: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, join-suppression: false },
              n2: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, join-suppression: false },
              n3: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, join-suppression: false },
              n4: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, join-suppression: false },
              n5: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, join-suppression: false },
              n6: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, join-suppression: false },
              n7: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, join-suppression: false },
              n8: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, join-suppression: false },
              n9: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, join-suppression: false },
              twin: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, join-suppression: false }
            },
          rp: [ { address: r2, groups: [ ff0e::1:1/128 ], bidir: false }, { address: 2001:db8:aaaa::1, groups: [ ff0e::1:3/128 ], anycast-peers: [ r1, r2 ] } ],
          ecmp-bundles: [ { interfaces: [ twin, n1 ], preference: 2 } ],
          mofrr: [ { detect: silence, after: 300ms } ],
          rp-prune: { refresh-interval: 10s }
        }
    },
  hosts: { h6: {}, h5: {}, h4: {}, h3: {}, h2: {}, h1: {} },
  links:
    {
      n1: { members: [ r2, r1 ], cost: 10, delayMs: 5 },
      n2: { members: [ h5, r1, r2 ], cost: 10, delayMs: 1 },
      n3: { members: [ r2, r1, h6 ], cost: 10, delayMs: 20 },
      n4: { members: [ r1, r2 ], cost: 20, delayMs: 2 },
      n5: { members: [ r1, r2 ], cost: 20, delayMs: 5 },
      n6: { members: [ h4, r2 ], cost: 20, delayMs: 5 },
      n7: { members: [ r2, r1, h3 ], cost: 20, delayMs: 20 },
      n8: { members: [ r2, h2 ], cost: 20, delayMs: 20 },
      n9: { members: [ r2, h1, r1 ], cost: 20, delayMs: 20 },
      twin: { members: [ r1, r2 ], cost: 10, delayMs: 5 }
    },
  groups: [ { address: ff0e::1:1, mode: sparse, rps: [ r2 ], family: 6, senders: [ h2, h1 ] }, { address: ff0e::1:3, mode: sparse, rps: [ r1, r2 ], family: 6, senders: [ h3, h1 ] } ],
  events:
    [
      { at: 1.3362447812687606, send: ff0e::1:1, host: h2, pps: 0.3, for: 336s, rtp: false },
      { at: 1.9945812359871342, join: ff0e::1:1, host: h3, exclude: [ h2 ] },
      { at: 2.008978652532678, join: ff0e::1:1, host: h1 },
      { at: 2.522700100708753, leave: ff0e::1:1, host: h1 },
      { at: 3.6205050407443196, send: ff0e::1:3, host: h1, pps: 0.3, for: 334s, rtp: true },
      { at: 4.5834189150342715, join: ff0e::1:3, host: h1, source: [ h1, h3 ] },
      { at: 5.412729061564896, join: ff0e::1:3, host: h5, exclude: [ h3 ] },
      { at: 7.035474175354466, send: ff0e::1:3, host: h3, pps: 0.3, for: 330s, rtp: true },
      { at: 7.597772950867657, join: ff0e::1:1, host: h6 },
      { at: 8.973799848463386, send: ff0e::1:1, host: h1, pps: 0.3, for: 329s, rtp: true },
      { at: 10.562774707586504, cut: n3 },
      { at: 11.221470533530228, restore: n3 },
      { at: 14.117475039011333, power-off: r2 },
      { at: 123.0863950359379, join: ff0e::1:3, host: h2 },
      { at: 126.47223775552818, down: n8 },
      { at: 128.17948843940627, restore: n8 },
      { at: 135.9388492201781, power-on: r2 },
      { at: 243.10146836474073, leave: ff0e::1:1, host: h3 },
      { at: 243.44127430971247, leave: ff0e::1:3, host: h1 },
      { at: 244.08076906635893, leave: ff0e::1:3, host: h5 },
      { at: 249.1767201056122, leave: ff0e::1:1, host: h6 },
      { at: 252.25130461202235, leave: ff0e::1:3, host: h2 }
    ],
  rounds: [ { from: 0, calm: 15, settled: 100, to: 120 }, { from: 121, calm: 136, settled: 221, to: 241 }, { from: 242, calm: 257, settled: 317, to: 337 } ],
  end: 398,
  controlLoss: 0
}
