// Putting records right: her request for a correction, and the holder's answer or retraction.
import { z } from 'zod';
import { identifier, reason } from '../../contract/core/inputs.js';
import type { Table } from '../../contract/core/table.js';
import { findPatient } from '../../contract/patients/patients.js';
import { patients } from '../../contract/patients/tables.js';
import { correctionLists, corrections } from '../../contract/records/corrections.js';
import {
  RETRACTION_CAUSES,
  retractionOf,
  retractions,
} from '../../contract/records/retractions.js';
import { assets } from '../../contract/records/tables.js';
import * as transactions from '../../contract/transactions.js';
import { invalid, PlacetError } from '../../errors.js';
import { forgetOrphans } from '../../service/import/shared-step.js';
import { INDEX } from '../../service/storage/mirror-index.js';
import { listOf, listPage, newestFirst, pageQuery } from '../paging.js';
import { byId, route, type Call } from '../route.js';
import { correctionView, viewCorrection } from '../views/correction.js';
import { instant, iso, periodFields, viewPeriod } from '../views/time.js';

/** The patient among whose rows the caller holds the one with this id. */
function patientWith<Row extends { holder: string }>(
  { node: { mirror }, me }: Call,
  table: Table<Row>,
  id: string,
  isWanted: (row: Row, patient: string) => boolean = () => true,
) {
  for (const { group } of mirror.find(INDEX.id(id))) {
    const row = mirror.get(patients, group) && mirror.get(table, group, id);
    if (row?.holder === me.id && isWanted(row, group)) return { patient: group, row };
  }
  return undefined;
}

const notHeld = (what: string) => new PlacetError('not-found', `You have no ${what} with this id`);

export const requestCorrection = route({
  method: 'POST',
  path: '/assets/:id/corrections',
  summary: 'Ask the institution that holds one of your records to correct it',
  callers: ['patient'],
  delegable: 'decide',
  params: byId,
  body: transactions.requestCorrection.input.omit({ id: true }),
  status: 201,
  answer: correctionView,
  handle: async (call, { params, body }) =>
    viewCorrection(
      call,
      call.me.id,
      await call.submit('requestCorrection', { ...params, ...body }),
    ),
});

export const listCorrections = route({
  method: 'GET',
  path: '/corrections',
  summary: 'The corrections that you have asked for, or been asked for, newest first',
  callers: ['patient', 'institution'],
  delegable: 'read',
  query: pageQuery.extend({ state: correctionView.shape.state.optional() }),
  answer: listOf(correctionView),
  handle(call, { query }) {
    const { node, me } = call;
    const path = '/corrections';
    const isWanted = ({ state }: { state: string }) => (query.state ?? state) === state;
    if (me.kind === 'patient') {
      const hers = node.mirror
        .list(corrections, me.id)
        .filter((one) => isWanted(one) && call.sight.seesCorrection(one));
      return newestFirst(
        call,
        query,
        path,
        hers.map((one) => viewCorrection(call, me.id, one)),
      );
    }
    return listPage(call, query, {
      path,
      table: correctionLists,
      newestFirst: true,
      view({ id }) {
        const found = patientWith(call, corrections, id, isWanted);
        return found && viewCorrection(call, found.patient, found.row);
      },
    });
  },
});

export const dropCorrection = route({
  method: 'DELETE',
  path: '/corrections/:id',
  summary: 'Take back your request for a correction',
  callers: ['patient'],
  delegable: 'decide',
  signable: true,
  params: byId,
  answer: correctionView,
  handle: async (call, { params }) =>
    viewCorrection(call, call.me.id, await call.submit('dropCorrection', params)),
});

export const answerCorrection = route({
  method: 'POST',
  path: '/corrections/:id/answer',
  summary: 'Say that you have corrected a record, or why you do not',
  description: 'A record that was withheld is then released under her rules again.',
  callers: ['institution'],
  params: byId,
  body: transactions.answerCorrection.input.omit({ id: true, patient: true }),
  answer: correctionView,
  async handle(call, { params: { id }, body }) {
    const { patient } = patientWith(call, corrections, id) ?? {};
    if (patient === undefined) throw notHeld('request');
    await call.submit('answerCorrection', { ...body, id, patient });
    const answered = call.node.mirror.get(corrections, patient, id);
    if (!answered) throw notHeld('request');
    return viewCorrection(call, patient, answered);
  },
});

const heldView = z.object({
  id: z.string(),
  state: z.enum(['current', 'withheld', 'in-doubt', 'retracted', 'lifted']),
  record: z.string().optional().describe('Its FHIR type and id'),
  version: z.number().int(),
  date: z.object(periodFields).optional(),
  changedAt: instant,
  cause: z.enum(RETRACTION_CAUSES).optional(),
  reason: z.string().optional(),
});

export const searchHeldAssets = route({
  method: 'POST',
  path: '/assets/search',
  summary: 'The records that you hold for a patient, and those that you have retracted',
  description: 'An unknown patient has none. No content is shown, and nothing that she added.',
  callers: ['institution'],
  body: z.strictObject({
    patient: identifier,
    record: z.string().max(256).optional().describe('A FHIR type, or a type and id'),
  }),
  answer: z.object({ items: z.array(heldView) }),
  handle({ node: { mirror }, me }, { body }) {
    const { id: patient } = findPatient(mirror, body.patient) ?? {};
    if (patient === undefined) return { items: [] };
    const isWanted = ({
      holder,
      fhir,
    }: {
      holder: string;
      fhir?: { type?: string; record?: string };
    }) =>
      holder === me.id &&
      (body.record === undefined || [fhir?.type, fhir?.record].includes(body.record));
    const current = mirror
      .list(assets, patient)
      .filter((asset) => isWanted(asset) && !asset.own && !asset.companion)
      .map(({ id, fhir, version, date, addedAt, withheld }): z.output<typeof heldView> => {
        const facts = { id, record: fhir?.record, version, date: date && viewPeriod(date) };
        return { ...facts, state: withheld ? 'withheld' : 'current', changedAt: iso(addedAt) };
      });
    const gone = mirror
      .list(retractions, patient)
      .filter((one) => isWanted(one) && retractionOf(mirror, patient, one.id))
      .filter(({ companion, parted, versions }) => !companion && !parted && !versions?.at(-1)?.own)
      .map(({ id, fhir, version, at, cause, reason, lifted }): z.output<typeof heldView> => {
        const facts = { id, record: fhir?.record, version, changedAt: iso(at) };
        if (cause === 'in-doubt') return { ...facts, state: cause };
        return { ...facts, state: lifted ? 'lifted' : 'retracted', cause, reason };
      });
    return { items: [...current, ...gone].sort((a, b) => b.changedAt.localeCompare(a.changedAt)) };
  },
});

const why = z.strictObject({ reason: reason.optional().describe('Needed. She is not shown it.') });

export const retractAsset = route({
  method: 'DELETE',
  path: '/assets/:id',
  summary: 'Retract a record that you hold',
  description:
    'Nobody gets it any more, its content leaves the vault, and those who fetched it must delete ' +
    'it. No import brings it back until that is lifted. Give `reason` in the body or the query.',
  callers: ['institution'],
  params: byId,
  query: why,
  body: why.nullish(),
  answer: z.object({ id: z.string(), retracted: z.literal(true) }),
  async handle(call, { params: { id }, query, body }) {
    const reason = body?.reason ?? query.reason;
    if (reason === undefined) throw invalid('reason', 'say why it is retracted');
    // A request that is repeated with its Idempotency-Key finds the record gone.
    const { patient } =
      patientWith(call, assets, id) ??
      patientWith(call, retractions, id, ({ versions }) => !!versions) ??
      patientWith(call, retractions, id) ??
      {};
    if (patient === undefined) throw notHeld('record');
    await call.node.records.inTurn(patient, async () => {
      await call.submit('retractAssets', { patient, assets: [{ id }], cause: 'by-hand', reason });
      await forgetOrphans(call.node.replica, call.me.id, patient);
    });
    return { id, retracted: true as const };
  },
});

export const liftRetraction = route({
  method: 'POST',
  path: '/assets/:id/lift',
  summary: 'Let the next import store a retracted record again',
  description: 'It then has its old id, with her rules and her mark.',
  callers: ['institution'],
  params: byId,
  body: z.strictObject({ patient: identifier.describe('Whose it was') }),
  answer: z.object({ id: z.string() }),
  handle({ node, submit }, { params: { id }, body }) {
    const patient = findPatient(node.mirror, body.patient)?.id;
    if (patient === undefined) throw notHeld('record');
    return submit('liftRetraction', { id, patient });
  },
});
