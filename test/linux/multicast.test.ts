import { linuxScenarios } from './scenarios';

linuxScenarios('two routers on p4pim switch', 'builtin');
linuxScenarios('two routers, each with the switch inside it', 'in-process');
