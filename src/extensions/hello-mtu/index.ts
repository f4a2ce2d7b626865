import {
  type Family,
  type InterfaceView,
  type NeighborView,
  Reader,
  Writer,
  defineExtension,
  flag,
  integer,
} from '../api';

/** Every IPv4 and IPv6 node must take this much, so no neighbour needs less. */
const USUAL_FLOOR: Record<Family, number> = { 4: 576, 6: 1280 };

/** draft-lts-pim-hello-mtu-01: no PIM message on a link is larger than a neighbour can receive. */
export const helloMtu = defineExtension({
  name: 'hello-mtu',
  settings: {
    'hello-mtu-option': integer(17, 65535)
      .default(65100)
      .describe(
        'The Hello option type that carries the MTU. None is assigned; the default is for private use.',
      ),
    'hello-mtu-floor': integer(68, 65535)
      .optional()
      .describe(
        "A neighbour's MTU below this is ignored. By default 576 in IPv4; never below 1280 in IPv6.",
      ),
  },
  interfaceSettings: {
    'hello-mtu': flag
      .default(false)
      .describe("Advertises the interface's MTU, and keeps PIM messages within the neighbours'."),
  },
  views: [
    {
      name: 'hello-mtu',
      description: 'The size limit for PIM messages on each interface',
      columns: [
        { key: 'interface', title: 'Interface' },
        { key: 'address', title: 'Address' },
        { key: 'mtu', title: 'MTU' },
        { key: 'sendingMtu', title: 'Sending MTU' },
        { key: 'limitedBy', title: 'Limited by' },
      ],
    },
  ],
  enabled: (config) => Object.values(config.interfaces).some((settings) => settings.helloMtu),
  claims: (config) => ({ helloOptions: [config.helloMtuOption] }),

  start(api) {
    const type = api.config.helloMtuOption;
    const mtus = new Map<NeighborView, number>();
    const isOn = (link: InterfaceView): boolean => api.settingsOf(link).helloMtu;

    function advertised(neighbor: NeighborView): number | undefined {
      const value = neighbor.option(type);
      const { family } = neighbor.interface;
      if (!value) return undefined;
      if (value.length !== 4) return void api.drop('bad-length');
      const mtu = new Reader(value, 'the MTU option').u32();
      const floor = Math.max(
        api.config.helloMtuFloor ?? USUAL_FLOOR[family],
        family === 6 ? USUAL_FLOOR[6] : 0,
      );
      return mtu < floor ? void api.drop('below-floor') : mtu;
    }

    /** Worked out from the present neighbours, so it rises again when the smallest goes. */
    const sendingMtu = (mtu: number, link: InterfaceView): number =>
      Math.min(mtu, ...[...link.neighbors.values()].map((neighbor) => mtus.get(neighbor) ?? mtu));

    return {
      sendingMtu,
      helloOptions: (options, link) =>
        isOn(link)
          ? [...options, { type, value: new Writer(4).u32(link.ip.mtu).finish() }]
          : options,
      neighborChanged(neighbor, change): void {
        const mtu =
          change !== 'down' && isOn(neighbor.interface) ? advertised(neighbor) : undefined;
        if (mtu === undefined) mtus.delete(neighbor);
        else mtus.set(neighbor, mtu);
      },
      rows: () =>
        [...api.interfaces()].filter(isOn).map((link) => ({
          interface: link.name,
          address: link.address,
          mtu: link.ip.mtu,
          sendingMtu: link.sendingMtu,
          limitedBy: [...link.neighbors.values()]
            .filter(
              (neighbor) => link.sendingMtu < link.ip.mtu && mtus.get(neighbor) === link.sendingMtu,
            )
            .map(({ address }) => address),
        })),
    };
  },
});
