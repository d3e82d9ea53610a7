import { z } from 'zod';
import { standingOf, STANDINGS } from '../../contract/credentials/credentials.js';
import { birthDateOf } from '../../contract/delegations/delegations.js';
import { findPatient } from '../../contract/patients/patients.js';
import { processorById } from '../../contract/staff/roles.js';
import { staff } from '../../contract/staff/tables.js';
import * as transactions from '../../contract/transactions.js';
import { invitationLink } from '../auth/invitation.js';
import { listOf, listPage, pageQuery } from '../paging.js';
import { OFFICER, CLERK, route, type Call } from '../route.js';
import { appointmentView } from '../views/people.js';
import { instant, iso } from '../views/time.js';

const NO_SECRET = { secret: true, madeWith: true } as const;
const invitationView = z.object({
  invitation: z.string(),
  link: z.string().describe('Opens it in the portal'),
  expiresAt: instant,
});
const enrolmentView = z.object({ id: z.string(), ...invitationView.shape });
const roleView = appointmentView.extend({ processor: z.string() });

const withSecret = <Body>({ node, identity }: Call, body: Body) => ({
  ...body,
  madeWith: identity.credential,
  secret: node.handles.newInvitation(),
});

function viewInvitation(call: Call, issued: { sealedInvitation: string; expiresAt: number }) {
  const invitation = call.node.handles.reveal(issued.sealedInvitation);
  const link = invitationLink(call, invitation);
  return { invitation, link, expiresAt: iso(issued.expiresAt) };
}

export const enrolPatient = route({
  method: 'POST',
  path: '/patients',
  summary: 'Enrol a patient',
  description: 'Someone who was erased starts afresh, and her earlier forms grant nothing.',
  callers: ['institution'],
  duties: CLERK,
  body: transactions.enrolPatient.input.omit({ ...NO_SECRET, erasedAt: true }),
  status: 201,
  answer: enrolmentView,
  async handle(call, { body }) {
    const erasedAt = call.node.replica.erasures.ofNumbers(body.identifiers);
    const enrolled = await call.submit('enrolPatient', withSecret(call, { ...body, erasedAt }));
    return { id: enrolled.id, ...viewInvitation(call, enrolled) };
  },
});

export const enrolProcessor = route({
  method: 'POST',
  path: '/processors',
  summary: 'Enrol a processor',
  callers: ['institution'],
  body: transactions.enrolProcessor.input.omit(NO_SECRET),
  status: 201,
  answer: enrolmentView,
  async handle(call, { body }) {
    const enrolled = await call.submit('enrolProcessor', withSecret(call, body));
    return { id: enrolled.id, ...viewInvitation(call, enrolled) };
  },
});

export const listProcessors = route({
  method: 'GET',
  path: '/processors',
  summary: 'The processors that you enrolled or gave a role, with their roles at your institution',
  callers: ['institution'],
  duties: OFFICER,
  query: pageQuery,
  answer: listOf(
    z.object({
      id: z.string(),
      name: z.string(),
      roles: z.array(z.string()),
      standing: z
        .enum(STANDINGS)
        .optional()
        .describe('For one that you enrolled: whether they can sign in, or are invited to'),
      shutOut: z.literal(true).optional(),
    }),
  ),
  handle: (call, { query }) =>
    listPage(call, query, {
      path: '/processors',
      table: staff,
      view(id) {
        const { mirror } = call.node;
        const { name, roles, home, isShutOut: shutOut } = processorById(mirror, id);
        const standing = home === call.me.id ? standingOf(mirror, id, mirror.now()) : undefined;
        const here = roles.filter(({ institution }) => institution === call.me.id);
        return { id, name, roles: here.map(({ role }) => role), standing, shutOut };
      },
    }),
});

export const issueInvitation = route({
  method: 'POST',
  path: '/invitations',
  summary: 'Invite one of your own patients, processors or staff to sign in',
  description: 'They are told. An earlier invitation that is still open stops working.',
  callers: ['institution'],
  duties: CLERK,
  body: transactions.issueInvitation.input.omit(NO_SECRET),
  status: 201,
  answer: invitationView.extend({
    name: z.string().optional().describe('For a patient: to check before you hand it over'),
    birthDate: z.string().optional(),
  }),
  async handle(call, { body }) {
    const { mirror } = call.node;
    const issued = await call.submit('issueInvitation', withSecret(call, body));
    const patient = body.patient && findPatient(mirror, body.patient);
    const whom = patient && { name: patient.name, birthDate: birthDateOf(mirror, patient) };
    return { ...viewInvitation(call, issued), ...whom };
  },
});

export const assignRole = route({
  method: 'POST',
  path: '/roles',
  summary: 'Give a processor a role at your institution',
  callers: ['institution'],
  body: transactions.assignRole.input,
  status: 201,
  answer: roleView,
  handle: ({ submit }, { body }) => submit('assignRole', body),
});

export const revokeRole = route({
  method: 'DELETE',
  path: '/roles/:processor/:role',
  summary: 'Take away a role at your institution',
  callers: ['institution'],
  params: transactions.revokeRole.input,
  answer: roleView,
  handle: ({ submit }, { params }) => submit('revokeRole', params),
});
