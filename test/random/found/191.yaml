{
  seed: 191,
  families: [ 4, 6 ],
  features: [ static-rp, ssm, drlb, dr-priority, hello-mtu, mofrr, rp-prune, older-hosts, lost-control-messages ],
  routers:
    {
      r1:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s },
          switch: { restart-hold: 20s },
          interfaces:
            {
              n1: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, drlb: true, dr-priority: 0, hello-mtu: true },
              n2: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, drlb: true, dr-priority: 2, hello-mtu: true }
            },
          rp: [ { address: r1, groups: [ 239.1.1.1/32 ], bidir: false } ],
          mofrr: [ { detect: link } ],
          rp-prune: { refresh-interval: 10s }
        },
      r2:
        {
          pim-timers: { join-prune-interval: 10s, join-prune-holdtime: 25s, keepalive-period: 21s, register-suppression-time: 8s, register-probe-time: 2s, assert-time: 20s },
          bsr: { interval: 10s, timeout: 22s, min-interval: 2s, advertisement-interval: 10s },
          switch: { restart-hold: 20s },
          interfaces: { n1: { hello-interval: 20s, hello-holdtime: 30s, query-interval: 15s, query-response-interval: 2s, membership: true, drlb: true, dr-priority: 1, hello-mtu: true } },
          rp: [ { address: r1, groups: [ 239.1.1.1/32 ], bidir: false } ],
          mofrr: [ { detect: rtp, after: 300ms } ],
          rp-prune: { refresh-interval: 10s }
        }
    },
  hosts: { h5: { igmp-version: 1, mld-version: 1 }, h4: {}, h3: { igmp-version: 1, mld-version: 1 }, h2: {}, h1: {} },
  links: { n1: { members: [ h4, h5, r1, h1, r2, h3 ], cost: 10, delayMs: 0 }, n2: { members: [ h2, r1 ], cost: 20, delayMs: 20 } },
  groups: [ { address: 239.1.1.1, mode: sparse, rps: [ r1 ], family: 4, senders: [ h3, h1 ] }, { address: 232.1.1.1, mode: ssm, rps: [], family: 4, senders: [ h4 ] } ],
  events:
    [
      { at: 0.562379078345839, join: 239.1.1.1, host: h3 },
      { at: 0.919778695171699, join: 232.1.1.1, host: h1, source: [ h4 ] },
      { at: 1.5003232591436244, leave: 232.1.1.1, host: h1 },
      { at: 2.1616715465206653, join: 239.1.1.1, host: h5 },
      { at: 2.5275129464664494, cut: n1 },
      { at: 3.36097372462973, send: 232.1.1.1, host: h4, pps: 0.3, for: 334s, rtp: true },
      { at: 4.519297289662063, send: 239.1.1.1, host: h1, pps: 0.3, for: 333s, rtp: true },
      { at: 6.372027275965083, restore: n1 },
      { at: 8.893628569273279, down: n1 },
      { at: 12.433808001223952, send: 239.1.1.1, host: h3, pps: 0.3, for: 325s, rtp: true },
      { at: 125.54878363681259, restore: n1 },
      { at: 125.57177542153048, cut: n2 },
      { at: 126.54627147919965, stop-controller: r1 },
      { at: 129.52290174977853, start-controller: r1 },
      { at: 134.79897162726382, join: 239.1.1.1, host: h2 },
      { at: 242.28270124188856, leave: 239.1.1.1, host: h3 },
      { at: 246.7322216248582, leave: 239.1.1.1, host: h5 },
      { at: 253.25515360270626, leave: 239.1.1.1, host: h2 }
    ],
  rounds: [ { from: 0, calm: 15, settled: 100, to: 120 }, { from: 121, calm: 136, settled: 221, to: 241 }, { from: 242, calm: 257, settled: 317, to: 337 } ],
  end: 398,
  controlLoss: 0.5
}
