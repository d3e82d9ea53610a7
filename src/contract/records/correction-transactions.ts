// A patient asks the holder of a record to correct it, and the holder answers.
import { z } from 'zod';
import { opaqueId } from '../../consent/rule.js';
import { invalid, PlacetError } from '../../errors.js';
import { transaction, type Context } from '../core/context.js';
import { reason } from '../core/inputs.js';
import { institutionParty } from '../core/table.js';
import { onlyHerself } from '../delegations/delegations.js';
import { checkMayOverturn } from '../delegations/guardians.js';
import { sightOf } from '../delegations/sight.js';
import { review } from '../obligations/holdings.js';
import { patientNow } from '../patients/merged-records.js';
import { self, subjectOf } from '../patients/patients.js';
import { authorise } from '../signing/signatures.js';
import {
  correctionLists,
  corrections,
  openCorrections,
  storeCorrection,
  type Correction,
} from './corrections.js';
import { assets } from './tables.js';

/** One of her own, and one of each of a few delegates. */
const MOST_OPEN = 4;

export const requestCorrection = transaction({
  callers: ['patient'],
  delegable: 'decide',
  input: z.strictObject({
    id: opaqueId,
    reason: reason.describe('What is wrong. The holder reads it.'),
    withhold: z.boolean().default(false).describe('No processor gets it until this is answered'),
  }),
  run(context, { id: asset, reason, withhold }): Correction {
    const { state, me, now } = context;
    const { holder, version, own, fhir } = state.get(assets, me, asset) ?? {};
    if (holder === undefined || version === undefined || !sightOf(context).seesAsset(asset)) {
      throw new PlacetError('not-found', 'You have no such asset');
    }
    if (own) throw invalid('id', 'you added this yourself; block it, and add the right one');
    if (openCorrections(state, me, asset).length >= MOST_OPEN) {
      throw new PlacetError('limit-reached', `${MOST_OPEN} requests about this record are open`);
    }
    authorise(context, { id: asset }, false);
    const correction: Correction = {
      ...{ id: context.newId(), asset, version, record: fhir?.record, holder, reason, withhold },
      byDelegate: context.account.by && true,
      by: context.account.by,
      createdAt: now,
      state: 'open',
    };
    storeCorrection(context, me, correction);
    const party = institutionParty(holder);
    state.append(correctionLists, party, { id: correction.id });
    const note = { correction: correction.id, assets: [asset] };
    context.record({ ...note, institution: holder });
    context.tell(party, { ...note, actor: undefined });
    review(context, self(context));
    return correction;
  },
});

/** She takes her request back, which releases the record again if it was withheld. */
export const dropCorrection = transaction({
  callers: ['patient'],
  delegable: 'decide',
  input: z.strictObject({ id: opaqueId }),
  run(context, { id }): Correction {
    const { me, now } = context;
    const open = stillOpen(context, me, id);
    if (!sightOf(context).seesAsset(open.asset)) throw noSuchRequest();
    if (context.account.by && !open.byDelegate) throw onlyHerself('take back her own request');
    if (open.by) checkMayOverturn(context, open.by, 'take back a request');
    authorise(context, { id }, open.withhold);
    const dropped = { ...open, state: 'dropped', closedAt: now } as const;
    storeCorrection(context, me, dropped);
    context.record({ correction: id });
    context.tell(institutionParty(open.holder), { correction: id, actor: undefined });
    return dropped;
  },
});

export const answerCorrection = transaction({
  callers: ['institution'],
  input: z.strictObject({
    patient: opaqueId,
    id: opaqueId,
    answer: z.enum(['corrected', 'declined']),
    note: reason.optional().describe('She reads it. A refusal needs one.'),
  }),
  run(context, { id, answer, note, ...input }) {
    const { state, me, now } = context;
    const patient = patientNow(state, input.patient);
    if (!patient || state.get(corrections, patient.id, id)?.holder !== me) throw noSuchRequest();
    const open = stillOpen(context, patient.id, id);
    if (answer === 'declined' && note === undefined)
      throw invalid('note', 'say why it is declined');
    // The answer ends the withholding, and would release just what she said was wrong.
    if (
      answer === 'corrected' &&
      state.get(assets, patient.id, open.asset)?.version === open.version
    ) {
      const cause = 'the record has not changed; import its new version first, or retract it';
      throw invalid('answer', cause, 'conflict');
    }
    storeCorrection(context, patient.id, { ...open, state: answer, closedAt: now, note });
    context.record({ correction: id, answer, subject: subjectOf(state, patient) });
    context.tell(patient.id, { correction: id, answer, assets: [open.asset] });
    return null;
  },
});

const noSuchRequest = () => new PlacetError('not-found', 'You have no request with this id');

function stillOpen({ state }: Context, patient: string, id: string): Correction {
  const correction = state.get(corrections, patient, id);
  if (!correction) throw noSuchRequest();
  if (correction.state === 'open') return correction;
  throw new PlacetError('already-answered', 'This request is closed already');
}
