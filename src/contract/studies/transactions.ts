// A study, as its sponsor runs it.
import { z } from 'zod';
import { widensUse } from '../../consent/duo.js';
import { nodeId } from '../../consent/hierarchy.js';
import { PlacetError } from '../../errors.js';
import { ForeignCaller, speaksFor, transaction, type Context } from '../core/context.js';
import { sortable } from '../core/table.js';
import { AT_ONCE, schedule, unschedule } from '../core/tasks.js';
import { approve } from '../governance/proposals.js';
import { review } from '../obligations/holdings.js';
import { patients, type Patient } from '../patients/tables.js';
import { endRule, rulesOf } from '../rules/rules.js';
import { processorById } from '../staff/roles.js';
import { asksMore, checkDraft, readEdition, termsOf } from './editions.js';
import { editionInput, studyInput, team } from './inputs.js';
import { isLapsed, standingIn, studyById, studyClosed } from './studies.js';
import {
  editions,
  participations,
  studies,
  studyParty,
  studyPatients,
  type Study,
} from './tables.js';

const PATIENTS_PER_STEP = 50;

/** It adds a leaf to the purpose tree, so it opens once a majority of the members agrees. */
export const proposeStudy = transaction({
  callers: ['institution'],
  input: studyInput,
  run(context, input) {
    const study = { ...input, sponsor: context.me };
    checkDraft(context, study);
    const leaf = { id: input.id, parent: input.parent, label: input.title };
    const nodes = context.hierarchies.purpose.grow([leaf], context.consortium.limits);
    return approve(context, { tree: 'purpose', nodes, study });
  },
});

export const reviseStudy = transaction({
  callers: ['institution'],
  input: editionInput.extend({
    id: nodeId,
    reconsent: z.boolean().optional().describe('Consent to earlier versions stops counting'),
  }),
  run(context, { id, reconsent = false, ...input }): Study {
    const study = sponsored(context, id);
    if (study.closedAt !== undefined) throw studyClosed();
    const edition = readEdition(context, input, study.version + 1);
    const { version } = edition;
    // A grant can be held to its data types and its end, but not to the use that she was promised.
    const voids = reconsent || widensUse(study.duo, edition.duo);
    const more = voids || asksMore(context.hierarchies.dataType, study, edition);
    context.state.put(editions, studyParty(id), sortable(version), edition);
    return change(context, {
      ...study,
      ...termsOf(edition),
      askedMoreIn: more ? version : study.askedMoreIn,
      countsFrom: voids ? version : study.countsFrom,
    });
  },
});

export const setStudyTeam = transaction({
  callers: ['institution'],
  input: z.strictObject({ id: nodeId, team }),
  run(context, input): Study {
    const study = sponsored(context, input.id);
    const team = [...new Set(input.team)].map((id) => processorById(context.state, id, 'team').id);
    const added = team.filter((id) => !study.team.includes(id));
    if (added.length > 0 && study.closedAt !== undefined) throw studyClosed();
    for (const id of added) context.tell(id, { action: 'addToTeam', study: study.id });
    for (const id of study.team.filter((one) => !team.includes(one))) {
      context.tell(id, { action: 'removeFromTeam', study: study.id });
    }
    return change(context, { ...study, team });
  },
});

/** Nobody can join it or fetch for it any more. What was fetched stays under her rules. */
export const closeStudy = transaction({
  callers: ['institution'],
  input: z.strictObject({ id: nodeId }),
  run(context, { id }): Study {
    const study = sponsored(context, id);
    if (study.closedAt !== undefined) throw studyClosed();
    for (const processor of study.team) context.tell(processor, { study: id });
    return change(context, { ...study, closedAt: context.now });
  },
});

/** Brings the next of its patients up to date with a change: their messages, and what is owed. */
export const sweepStudy = transaction({
  callers: ['operator'],
  input: z.strictObject({ study: nodeId }),
  run(context, { study: id }) {
    const { state } = context;
    const study = studyById(state, id);
    if (!speaksFor(context.member, study.sponsor)) throw new ForeignCaller();
    const step: [string, string][] = [];
    for (const entry of state.scan(studyPatients, studyParty(id), study.sweptTo)) {
      if (step.push(entry) === PATIENTS_PER_STEP) break;
    }
    for (const [, one] of step) {
      const patient = state.get(patients, one);
      if (patient) bringUpToDate(context, study, patient);
    }
    const sweptTo = step[PATIENTS_PER_STEP - 1]?.[0];
    state.put(studies, studyParty(id), '', { ...study, sweptTo });
    if (!sweptTo) unschedule(state, study.sponsor, { kind: 'study', study: id }, AT_ONCE);
    return null;
  },
});

function bringUpToDate(context: Context, study: Study, patient: Patient): void {
  const { state, now } = context;
  const { id, version, closedAt } = study;
  const part = state.get(participations, patient.id, id);
  const standing = part && standingIn(study, part, now);
  if (part && (standing === 'joined' || standing === 'needs-consent')) {
    const note = { study: id, purpose: id, version };
    if (part.told.version < version) {
      const ended = rulesOf(state, patient.id)
        .filter((rule) => isLapsed(study, rule))
        .map((rule) => endRule(context, patient.id, { ...rule, superseded: true }).id);
      const action = standing === 'joined' ? 'reviseStudy' : 'askStudyConsent';
      context.tell(patient.id, { ...note, action, ended });
    }
    const closed = closedAt === undefined ? undefined : true;
    if (closed && !part.told.closed) context.tell(patient.id, { ...note, action: 'closeStudy' });
    state.put(participations, patient.id, id, { ...part, told: { version, closed } });
  }
  review(context, patient);
}

function sponsored({ state, me }: Context, id: string): Study {
  const study = studyById(state, id);
  if (study.sponsor !== me) throw new PlacetError('forbidden', 'Only its sponsor may change it');
  return study;
}

/** Decisions follow the change at once. Its patients are gone through afterwards. */
function change(context: Context, study: Study): Study {
  const { id, version, sponsor } = study;
  context.state.put(studies, studyParty(id), '', { ...study, sweptTo: undefined });
  schedule(context.state, sponsor, { kind: 'study', study: id }, AT_ONCE);
  context.record({ study: id, version });
  return study;
}
