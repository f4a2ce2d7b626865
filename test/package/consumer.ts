// Type-checked against the installed package. Each expected error shows that a type is not `any`.
import { type RunningRouter, checkFile, startRouter } from 'p4pim';
import { defineExtension, integer } from 'p4pim/extension';
import { Lab, type Report } from 'p4pim/lab';
import { P4RuntimeClient, grpcTransport } from 'p4pim/p4runtime';

const extension = defineExtension({
  name: 'mine',
  settings: { 'my-mtu': integer(576, 9000).default(1500) },
  start: (api) => ({
    sendingMtu: (mtu) => Math.min(mtu, api.config.myMtu),
    // @ts-expect-error The setting is a number.
    isForwarder: () => api.config.myMtu,
  }),
});

export const report: Promise<Report> = Lab.fromFile('lab.yaml', { extensions: [extension] }).run();
export const router: Promise<RunningRouter> = startRouter('router.yaml');

// @ts-expect-error There is no such target.
Lab.fromFile('lab.yaml', { target: 'other' });
// @ts-expect-error It takes a path.
checkFile(5);
// @ts-expect-error The device id is a number.
new P4RuntimeClient({ transport: grpcTransport('127.0.0.1:9559'), deviceId: 'one' });
