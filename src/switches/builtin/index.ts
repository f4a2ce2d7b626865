export type { Restrictions } from './service/rules';
export { SoftSwitch, type SoftSwitchOptions, type SwitchDropReason } from './soft-switch';
export { LinuxSwitch, type LinuxSwitchOptions } from './linux-switch';
