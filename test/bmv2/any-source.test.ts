import { anySourceSuite } from '../field/any-source-suite';
import { describeBmv2 } from '../support/bmv2';

describeBmv2('any-source multicast on real BMv2', () => anySourceSuite({ target: 'bmv2' }));
