export { type LinkState, type LinkWatch, watchLink } from './links';
export { openPort, type Port, type PortCounts, type PortListener } from './port';
