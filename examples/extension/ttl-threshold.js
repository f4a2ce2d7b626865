// TTL scoping that the routers on a link agree on. Each advertises its threshold in a Hello
// option, and all of them enforce the highest.
const { defineExtension, integer } = require('p4pim/extension');

/** From the range for private use (RFC 7761 §4.9.2). */
const OPTION = 65200;

module.exports = defineExtension({
  name: 'ttl-threshold',
  interfaceSettings: {
    'ttl-threshold': integer(0, 255).default(0).describe('The least TTL that may cross the link.'),
  },
  claims: () => ({ helloOptions: [OPTION], tables: ['ttl_thresholds'] }),
  views: [
    {
      name: 'ttl-threshold',
      description: 'The TTL threshold in force on each link',
      columns: [
        { key: 'interface', title: 'Interface' },
        { key: 'family', title: 'IP' },
        { key: 'ttl', title: 'Threshold' },
      ],
    },
  ],

  start(api) {
    const table = api.pipeline.table('ttl_thresholds');
    const own = (link) => api.settingsOf(link).ttlThreshold;
    const advertised = (neighbor) => neighbor.option(OPTION)?.[0] ?? 0;
    const agreed = (link) => Math.max(own(link), ...[...link.neighbors.values()].map(advertised));
    const match = (link) => ({ oif: link.id, ipv6: Number(link.family === 6) });

    // Say what the table should hold. The router writes only what has changed.
    function update(link) {
      const ttl = agreed(link);
      if (ttl > 0) table.set({ match: match(link), action: 'set_threshold', params: { ttl } });
      else table.delete({ match: match(link) });
    }

    return {
      helloOptions: (options, link) =>
        own(link) > 0 ? [...options, { type: OPTION, value: Uint8Array.of(own(link)) }] : options,
      interfaceUp: update,
      interfaceDown: (link) => table.delete({ match: match(link) }),
      neighborChanged: (neighbor) => update(neighbor.interface),
      rows: () =>
        [...api.interfaces()].map((link) => ({
          interface: link.name,
          family: link.family,
          ttl: agreed(link),
        })),
    };
  },
});
