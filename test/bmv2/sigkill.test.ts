import { restartScenarios } from '../linux/restart-scenarios';
import { describeBmv2 } from '../support/bmv2';

describeBmv2('SIGKILL', () => restartScenarios('three routers on simple_switch_grpc', 'bmv2'));
