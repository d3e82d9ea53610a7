import { Table } from '../core/table.js';

export interface Appointment {
  readonly role: string;
  readonly institution: string;
}
export interface Processor {
  readonly id: string;
  readonly name: string;
  readonly home: string;
  readonly roles: readonly Appointment[];
  /** Set from when their institution shut them out, until it invites them again. */
  readonly isShutOut?: true;
}
export const processors = Table.ofParty<Processor>('processor', 'single');
/** The processors that an institution enrolled or gave a role. */
export const staff = Table.ofParty<string>('staff', 'keyed');
/** By the number or name under which an institution's own list has them. */
export const staffByKey = Table.ofParty<string>('staffKey', 'keyed');
