import { createHmac } from 'node:crypto';
import type { Requester } from '../../consent/decision.js';
import { compound } from '../core/table.js';
import type { Patient } from './tables.js';

/** A one-way name for something of hers, which differs between processors and purposes. */
export function pseudonymFor(patient: Patient, { processor, purpose }: Requester, of = ''): string {
  return createHmac('sha256', patient.pseudonymKey)
    .update(compound(processor, purpose, of))
    .digest('hex')
    .slice(0, 32);
}

export const recordPseudonym = (patient: Patient, requester: Requester, recordId: string) =>
  pseudonymFor(patient, requester, `record ${recordId}`);
