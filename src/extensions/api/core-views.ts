/** The views of `p4pim show` that every router has. An extension's view needs another name. */
export const CORE_VIEWS: readonly string[] = [
  ...['interfaces', 'neighbors', 'groups', 'queriers', 'joins', 'upstream', 'mroute', 'assert'],
  ...['rp', 'bsr', 'df', 'rpf', 'routes', 'arp'],
  ...['flows', 'traffic', 'drops', 'switch', 'tables', 'entries', 'extensions'],
];
