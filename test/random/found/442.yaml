{
  seed: 442,
  families: [ 4 ],
  features: [ bidir-by-bsr, bidir, ecmp-redirect, multipoint-bfd, mofrr ],
  routers:
    {
      r1:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s, candidate-rp: [ { groups: [ 239.1.1.5/32 ], priority: 2, bidir: true } ] },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n1: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, bfd: { mode: multipoint, interval: 5s } },
              n5: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, bfd: { mode: multipoint, interval: 5s } },
              n6: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, bfd: { mode: multipoint, interval: 5s } },
              n7: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, bfd: { mode: multipoint, interval: 5s } },
              n8: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, bfd: { mode: multipoint, interval: 5s } }
            },
          rp: [ { address: r3, groups: [ 239.1.1.4/32 ], bidir: true } ],
          mofrr: [ { detect: silence, after: 300ms } ]
        },
      r2:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n1: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, bfd: { mode: multipoint, interval: 5s } },
              n2: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, bfd: { mode: multipoint, interval: 5s } },
              n6: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, bfd: { mode: multipoint, interval: 5s } },
              n7: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, bfd: { mode: multipoint, interval: 5s } }
            },
          rp: [ { address: r3, groups: [ 239.1.1.4/32 ], bidir: true } ],
          mofrr: [ { detect: link } ]
        },
      r3:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s, candidate-bsr: { priority: 2 } },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n2: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, bfd: { mode: multipoint, interval: 5s } },
              n3: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, bfd: { mode: multipoint, interval: 5s } },
              n5: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, bfd: { mode: multipoint, interval: 5s } },
              n8: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, bfd: { mode: multipoint, interval: 5s } },
              twin: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, bfd: { mode: multipoint, interval: 5s } }
            },
          rp: [ { address: r3, groups: [ 239.1.1.4/32 ], bidir: true } ],
          ecmp-bundles: [ { interfaces: [ twin, n3 ], preference: 1 } ],
          mofrr: [ { detect: route } ]
        },
      r4:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n3: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, bfd: { mode: multipoint, interval: 5s } },
              n4: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, bfd: { mode: multipoint, interval: 5s } },
              n5: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, bfd: { mode: multipoint, interval: 5s } },
              n6: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, bfd: { mode: multipoint, interval: 5s } },
              n10: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, bfd: { mode: multipoint, interval: 5s } },
              twin: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, bfd: { mode: multipoint, interval: 5s } }
            },
          rp: [ { address: r3, groups: [ 239.1.1.4/32 ], bidir: true } ],
          ecmp-bundles: [ { interfaces: [ n3, twin ], preference: 1 } ],
          mofrr: [ { detect: rtp, after: 300ms } ]
        },
      r5:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n3: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, bfd: { mode: multipoint, interval: 5s } },
              n4: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, bfd: { mode: multipoint, interval: 5s } },
              n9: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, bfd: { mode: multipoint, interval: 5s } },
              twin: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, bfd: { mode: multipoint, interval: 5s } }
            },
          rp: [ { address: r3, groups: [ 239.1.1.4/32 ], bidir: true } ],
          ecmp-bundles: [ { interfaces: [ n3, twin ], preference: 2 } ],
          mofrr: [ { detect: link } ]
        }
    },
  hosts: { h4: {}, h3: {}, h2: {}, h1: {} },
  links:
    {
      n1: { members: [ r1, r2 ], cost: 15, delayMs: 20 },
      n2: { members: [ r2, r3 ], cost: 20, delayMs: 5 },
      n3: { members: [ r5, r3, r4 ], cost: 20, delayMs: 5 },
      n4: { members: [ r4, r5 ], cost: 15, delayMs: 1 },
      n5: { members: [ r1, r3, r4 ], cost: 5, delayMs: 20 },
      n6: { members: [ h3, r4, r1, r2 ], cost: 10, delayMs: 2 },
      n7: { members: [ r2, r1 ], cost: 20, delayMs: 2 },
      n8: { members: [ r1, h4, r3 ], cost: 15, delayMs: 2 },
      n9: { members: [ h2, r5 ], cost: 5, delayMs: 0 },
      n10: { members: [ r4, h1 ], cost: 5, delayMs: 20 },
      twin: { members: [ r5, r3, r4 ], cost: 20, delayMs: 5 }
    },
  groups: [ { address: 239.1.1.5, mode: bidir, rps: [ r1 ], bsrs: [ r3 ], family: 4, senders: [ h1 ] }, { address: 239.1.1.4, mode: bidir, rps: [ r3 ], family: 4, senders: [ h1 ] } ],
  events:
    [
      { at: 3.2917873921291902, join: 239.1.1.4, host: h4, exclude: [ h1 ] },
      { at: 4.895981931269635, join: 239.1.1.5, host: h2 },
      { at: 5.975572855512146, join: 239.1.1.5, host: h4, source: [ h1 ] },
      { at: 6.269546109426301, leave: 239.1.1.4, host: h4 },
      { at: 7.47704068897292, send: 239.1.1.5, host: h1, pps: 0.3, for: 330s, rtp: true },
      { at: 7.578080666523892, join: 239.1.1.4, host: h4 },
      { at: 10.021172125255688, join: 239.1.1.5, host: h1 },
      { at: 11.369061295408756, send: 239.1.1.4, host: h1, pps: 0.3, for: 326s, rtp: false },
      { at: 11.634929107751232, leave: 239.1.1.5, host: h4 },
      { at: 12.004152902180795, down: n6 },
      { at: 125.28507250559981, join: 239.1.1.4, host: h1 },
      { at: 128.9387583229062, cut: n5 },
      { at: 131.06836969499943, restore: n5 },
      { at: 135.02323762204963, join: 239.1.1.5, host: h4 },
      { at: 135.72643609187566, leave: 239.1.1.4, host: h1 },
      { at: 244.92827154697386, leave: 239.1.1.5, host: h2 },
      { at: 245.8058635981963, leave: 239.1.1.4, host: h4 },
      { at: 253.6367543871142, leave: 239.1.1.5, host: h1 },
      { at: 254.99591831473867, leave: 239.1.1.5, host: h4 }
    ],
  rounds: [ { from: 0, calm: 15, settled: 100, to: 120 }, { from: 121, calm: 136, settled: 221, to: 241 }, { from: 242, calm: 257, settled: 317, to: 337 } ],
  end: 398,
  controlLoss: 0
}
