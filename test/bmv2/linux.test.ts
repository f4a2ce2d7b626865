import { linuxScenarios } from '../linux/scenarios';
import { describeBmv2 } from '../support/bmv2';

describeBmv2('Linux hosts', () => linuxScenarios('two routers on simple_switch_grpc', 'bmv2'));
