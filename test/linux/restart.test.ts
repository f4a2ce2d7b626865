import { restartScenarios } from './restart-scenarios';

restartScenarios('three routers on p4pim switch', 'builtin');
