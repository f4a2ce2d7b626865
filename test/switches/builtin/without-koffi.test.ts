import { silentLogger } from '../../../src/core/environment';
import { OperationError } from '../../../src/core/errors';
import { SimulatedClock } from '../../../src/core/simulated-clock';
import { LinuxSwitch } from '../../../src/switches/builtin';

jest.mock(
  'koffi',
  () => {
    throw new Error("Cannot find module 'koffi'");
  },
  { virtual: true },
);

test('without koffi, only a switch that has interfaces is refused', () => {
  const start = (interfaces: Map<number, string>) =>
    new LinuxSwitch({ clock: new SimulatedClock(), log: silentLogger, deviceId: 1, interfaces });
  expect(start(new Map()).ports.size).toBe(0);
  const withPort = () => start(new Map([[1, 'unused0']]));
  expect(withPort).toThrow(OperationError);
  expect(withPort).toThrow(process.platform === 'linux' ? 'npm install koffi' : 'Linux');
});
