import { z } from 'zod';
import { partyOf } from '../../contract/core/caller.js';
import { identifier } from '../../contract/core/inputs.js';
import { outdatedFormsOf, patientsWithOutdatedForms } from '../../contract/documents/misread.js';
import { identifiersOf } from '../../contract/patients/patients.js';
import { patients } from '../../contract/patients/tables.js';
import { listOf, listPage, pageQuery } from '../paging.js';
import { CLERK, route } from '../route.js';

export const listOutdatedForms = route({
  method: 'GET',
  path: '/imports/consents/outdated',
  summary: 'Your patients whose forms release 0.1.0 read, and that you must import again',
  callers: ['institution'],
  duties: CLERK,
  query: pageQuery,
  answer: listOf(
    z.object({
      id: z.string(),
      patient: identifier.optional(),
      name: z.string(),
      forms: z.array(z.string()).describe('Each as its source, and its number or id'),
    }),
  ).extend({ complete: z.boolean().describe('False while the node is still finding them') }),
  handle(call, { query }) {
    const { mirror, sweep } = call.node;
    const page = listPage(call, query, {
      path: '/imports/consents/outdated',
      table: patientsWithOutdatedForms,
      group: partyOf(call.me),
      view(id) {
        const patient = mirror.get(patients, id);
        const forms = outdatedFormsOf(mirror, id).map(({ key }) => key.trim());
        if (patient?.home !== call.me.id || forms.length === 0) return undefined;
        return {
          id: patient.publicId,
          patient: identifiersOf(patient)[0],
          name: patient.name,
          forms,
        };
      },
    });
    return { ...page, complete: sweep.isCurrent };
  },
});
