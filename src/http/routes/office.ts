// An institution's own files of consents and people.
import { z } from 'zod';
import { dutyOf } from '../../contract/staff/duties.js';
import { invalid } from '../../errors.js';
import { consentOptions } from '../../fhir/consent/options.js';
import { tableOptions } from '../../service/office/cells.js';
import { planConsents } from '../../service/office/consents.js';
import { officeReport } from '../../service/office/plan.js';
import { planTable } from '../../service/office/tables.js';
import { CLERK, route } from '../route.js';

const ALL_OR_NOTHING = 'With any problem nothing is imported, and `applied` is false.';

const content = z.base64().describe("The file's bytes");
const dryRun = z.boolean().optional();
const bytesOf = (base64: string) => Buffer.from(base64, 'base64');

export const importConsents = route({
  method: 'POST',
  path: '/imports/consents',
  summary: "Enter FHIR Consents on your patients' behalf",
  description: `R4 or R5, in JSON or XML, single or in Bundles. ${ALL_OR_NOTHING}`,
  callers: ['institution'],
  duties: CLERK,
  body: consentOptions.extend({
    files: z.array(z.strictObject({ name: z.string().max(1_024), content })).min(1),
    source: z.string().max(128).optional().describe('The system that the resource ids come from'),
    dryRun,
  }),
  takes: 'asset',
  answer: officeReport,
  handle({ node, me }, { body: { files, dryRun = false, ...options } }) {
    const read = files.map(({ name, content }) => ({ name, bytes: bytesOf(content) }));
    return node.office.take(me, dryRun, (desk) => planConsents(desk, read, options));
  },
});

export const importTable = route({
  method: 'POST',
  path: '/imports/tables/:kind',
  summary: 'Import a CSV file or a workbook',
  description: ALL_OR_NOTHING,
  callers: ['institution'],
  duties: CLERK,
  params: z.object({ kind: z.enum(['patients', 'staff', 'hierarchy', 'consents']) }),
  body: tableOptions.extend({ content, dryRun }),
  takes: 'asset',
  answer: officeReport,
  handle({ node, me }, { params: { kind }, body: { content, dryRun = false, ...options } }) {
    if (['staff', 'hierarchy'].includes(kind) && dutyOf(node.mirror, me) !== 'full') {
      throw invalid('kind', 'a clerk imports only patients and consents', 'forbidden');
    }
    return node.office.take(me, dryRun, (desk) => planTable(desk, kind, bytesOf(content), options));
  },
});
