// The block of everything that a desk enters at her request.
import type { Rows } from '../core/table.js';
import { formKey } from '../documents/forms.js';
import { rulesOf } from '../rules/rules.js';

/** Its key among her documents. */
export const STOP = JSON.stringify({ stop: true });

export const stopsAtDesk = (rows: Rows, patient: string, institution: string) =>
  rulesOf(rows, patient).filter(({ document }) => document?.form === formKey(institution, STOP));
