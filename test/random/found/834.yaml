{
  seed: 834,
  families: [ 6 ],
  features: [ static-rp, ssm, drlb, no-join-suppression, explicit-tracking, hello-mtu, mofrr, older-hosts ],
  routers:
    {
      r1:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n1: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, drlb: true, join-suppression: false, explicit-tracking: true, hello-mtu: true },
              n2: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, drlb: true, join-suppression: false, explicit-tracking: true, hello-mtu: true },
              n3: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, drlb: true, join-suppression: false, explicit-tracking: true, hello-mtu: true },
              n6: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, drlb: true, join-suppression: false, explicit-tracking: true, hello-mtu: true }
            },
          rp: [ { address: r3, groups: [ ff0e::1:1/128 ], bidir: false } ],
          mofrr: [ { detect: rtp, after: 300ms } ]
        },
      r2:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n1: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, drlb: true, join-suppression: false, explicit-tracking: true, hello-mtu: true },
              n2: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, drlb: true, join-suppression: false, explicit-tracking: true, hello-mtu: true },
              n3: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, drlb: true, join-suppression: false, explicit-tracking: true, hello-mtu: true },
              n4: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, drlb: true, join-suppression: false, explicit-tracking: true, hello-mtu: true },
              n5: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, drlb: true, join-suppression: false, explicit-tracking: true, hello-mtu: true },
              n7: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, drlb: true, join-suppression: false, explicit-tracking: true, hello-mtu: true }
            },
          rp: [ { address: r3, groups: [ ff0e::1:1/128 ], bidir: false } ],
          mofrr: [ { detect: route } ]
        },
      r3:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n1: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, drlb: true, join-suppression: false, explicit-tracking: true, hello-mtu: true },
              n2: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: false, drlb: true, join-suppression: false, explicit-tracking: true, hello-mtu: true },
              n4: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, drlb: true, join-suppression: false, explicit-tracking: true, hello-mtu: true },
              n6: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, drlb: true, join-suppression: false, explicit-tracking: true, hello-mtu: true },
              n7: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, drlb: true, join-suppression: false, explicit-tracking: true, hello-mtu: true }
            },
          rp: [ { address: r3, groups: [ ff0e::1:1/128 ], bidir: false } ],
          mofrr: [ { detect: silence, after: 300ms } ]
        }
    },
  hosts: { h4: {}, h3: {}, h2: { igmp-version: 1, mld-version: 1 }, h1: { igmp-version: 2, mld-version: 1 } },
  links:
    {
      n1: { members: [ r3, r1, r2 ], cost: 10, delayMs: 1 },
      n2: { members: [ r1, r3, r2 ], cost: 20, delayMs: 0 },
      n3: { members: [ r2, r1 ], cost: 10, delayMs: 2 },
      n4: { members: [ h4, r3, r2 ], cost: 10, delayMs: 5 },
      n5: { members: [ r2, h3 ], cost: 10, delayMs: 20 },
      n6: { members: [ h2, r3, r1 ], cost: 20, delayMs: 1 },
      n7: { members: [ h1, r3, r2 ], cost: 10, delayMs: 1 }
    },
  groups: [ { address: ff0e::1:1, mode: sparse, rps: [ r3 ], family: 6, senders: [ h1 ] }, { address: ff3e::8000:1, mode: ssm, rps: [], family: 6, senders: [ h3 ] } ],
  events:
    [
      { at: 0.3364952192129567, join: ff0e::1:1, host: h3 },
      { at: 1.317362361587584, send: ff3e::8000:1, host: h3, pps: 0.3, for: 336s, rtp: false },
      { at: 2.212499317054171, join: ff3e::8000:1, host: h3, source: [ h3 ] },
      { at: 7.436844421857968, leave: ff0e::1:1, host: h3 },
      { at: 7.556159689004999, join: ff0e::1:1, host: h4, source: [ h1 ] },
      { at: 7.577536198077723, send: ff0e::1:1, host: h1, pps: 0.3, for: 330s, rtp: false },
      { at: 8.131514291546774, join: ff0e::1:1, host: h2 },
      { at: 13.262539712917059, down: n5 },
      { at: 14.420251789768226, restore: n5 },
      { at: 124.62515273596392, leave: ff3e::8000:1, host: h3 },
      { at: 125.70410675311695, join: ff0e::1:1, host: h1 },
      { at: 125.71385941561078, join: ff3e::8000:1, host: h3, source: [ h3 ] },
      { at: 127.15741746248212, power-off: r1 },
      { at: 128.95602221922948, power-on: r1 },
      { at: 135.85443250233075, leave: ff0e::1:1, host: h4 },
      { at: 243.8640188006917, leave: ff0e::1:1, host: h2 },
      { at: 253.66855201753322, leave: ff0e::1:1, host: h1 },
      { at: 256.48718141739255, leave: ff3e::8000:1, host: h3 }
    ],
  rounds: [ { from: 0, calm: 15, settled: 100, to: 120 }, { from: 121, calm: 136, settled: 221, to: 241 }, { from: 242, calm: 257, settled: 317, to: 337 } ],
  end: 398,
  controlLoss: 0
}
