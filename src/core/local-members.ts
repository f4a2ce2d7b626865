import type { Address } from './address';
import type { InterfaceId } from './interface';

export type SourceInterest = 'include' | 'exclude' | 'none';

/** What IGMP and MLD tell PIM: RFC 7761 §4.1.5's local_receiver macros. Only changes are told. */
export interface LocalMembers {
  /** local_receiver_include(*,G,I) */
  anySource(id: InterfaceId, group: Address, wanted: boolean): void;
  /** local_receiver_include(S,G,I) and local_receiver_exclude(S,G,I) */
  source(id: InterfaceId, group: Address, source: Address, interest: SourceInterest): void;
}
