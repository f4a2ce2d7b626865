{
  seed: 888,
  families: [ 4 ],
  features: [ pfm, anycast-rp, ecmp-redirect, dr-priority, mofrr, rp-prune, older-hosts, lost-control-messages ],
  routers:
    {
      r1:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n1: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, dr-priority: 1 },
              n2: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 1 },
              n3: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 1 },
              n4: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 2 },
              n6: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, dr-priority: 0 },
              n7: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, dr-priority: 2 },
              twin: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, dr-priority: 0 }
            },
          pfm: { groups: [ 239.1.1.6/32 ], period: 10s, holdtime: 25s, max-message-rate: 60 },
          rp: [ { address: 192.0.2.1, groups: [ 239.1.1.3/32 ], anycast-peers: [ r2, r1 ] } ],
          ecmp-bundles: [ { interfaces: [ n1, twin ], preference: 1 } ],
          rp-prune: { refresh-interval: 10s }
        },
      r2:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n1: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, dr-priority: 0 },
              n2: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 0 },
              n3: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 2 },
              n4: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, dr-priority: 1 },
              n5: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, dr-priority: 2 },
              n6: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, dr-priority: 0 },
              n7: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, dr-priority: 2 },
              twin: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, dr-priority: 1 }
            },
          pfm: { groups: [ 239.1.1.6/32 ], period: 10s, holdtime: 25s, max-message-rate: 60 },
          rp: [ { address: 192.0.2.1, groups: [ 239.1.1.3/32 ], anycast-peers: [ r2, r1 ] } ],
          ecmp-bundles: [ { interfaces: [ n1, twin ], preference: 1 } ],
          rp-prune: { refresh-interval: 10s }
        }
    },
  hosts: { h4: {}, h3: { igmp-version: 1, mld-version: 1 }, h2: {}, h1: { igmp-version: 1, mld-version: 1 } },
  links:
    {
      n1: { members: [ h1, r1, r2 ], cost: 10, delayMs: 20 },
      n2: { members: [ r2, r1 ], cost: 10, delayMs: 20 },
      n3: { members: [ r1, r2 ], cost: 10, delayMs: 1 },
      n4: { members: [ r2, r1 ], cost: 10, delayMs: 1 },
      n5: { members: [ r2, h4 ], cost: 10, delayMs: 20 },
      n6: { members: [ r2, r1, h3 ], cost: 10, delayMs: 1 },
      n7: { members: [ r2, h2, r1 ], cost: 10, delayMs: 2 },
      twin: { members: [ r2, r1 ], cost: 10, delayMs: 20 }
    },
  groups: [ { address: 239.1.1.6, mode: flooded, rps: [], family: 4, senders: [ h1, h4 ] }, { address: 239.1.1.3, mode: sparse, rps: [ r2, r1 ], family: 4, senders: [ h1, h4 ] } ],
  events:
    [
      { at: 2.7375822910224086, join: 239.1.1.6, host: h1 },
      { at: 3.6407332099042833, send: 239.1.1.3, host: h4, pps: 0.3, for: 334s, rtp: false },
      { at: 4.852691158885136, send: 239.1.1.3, host: h1, pps: 0.3, for: 333s, rtp: false },
      { at: 6.05749683778733, join: 239.1.1.3, host: h2, exclude: [ h1 ] },
      { at: 6.303354990857188, join: 239.1.1.6, host: h3 },
      { at: 6.559992774080019, join: 239.1.1.3, host: h1 },
      { at: 7.0038550975732505, send: 239.1.1.6, host: h1, pps: 0.3, for: 330s, rtp: false },
      { at: 12.294989658985287, send: 239.1.1.6, host: h4, pps: 0.3, for: 325s, rtp: true },
      { at: 122.88672947976039, cut: n1 },
      { at: 126.53011832415825, join: 239.1.1.6, host: h2, exclude: [ h4 ] },
      { at: 131.12553198063745, cut: n7 },
      { at: 242.26656719182617, leave: 239.1.1.6, host: h1 },
      { at: 245.59255015910136, leave: 239.1.1.3, host: h2 },
      { at: 247.87760762925726, leave: 239.1.1.6, host: h3 },
      { at: 248.75030034228695, leave: 239.1.1.3, host: h1 },
      { at: 248.9221804916323, leave: 239.1.1.6, host: h2 }
    ],
  rounds: [ { from: 0, calm: 15, settled: 100, to: 120 }, { from: 121, calm: 136, settled: 221, to: 241 }, { from: 242, calm: 257, settled: 317, to: 337 } ],
  end: 398,
  controlLoss: 0.1
}
