// The seven transactions of the paper (sections 5.1 and 6.5). All others lie with their feature.
import { z } from 'zod';
import { ruleInput } from '../consent/rule.js';
import { invalid, PlacetError } from '../errors.js';
import { accessTerms, listedAfresh, nextPage, openAccess, type Page } from './access/access.js';
import { cohortInput, openCohort } from './access/cohorts.js';
import { transaction } from './core/context.js';
import { identifier, subject } from './core/inputs.js';
import { sightOf } from './delegations/sight.js';
import { review, reviewLostRole } from './obligations/holdings.js';
import { findSubject, self } from './patients/patients.js';
import { existingPatient, newAsset, relabelled, store } from './records/store.js';
import type { Asset } from './records/tables.js';
import { ownAsset, ownVersion, show } from './records/viewing.js';
import { addRule, newRule, noteOnRule } from './rules/rules.js';
import type { StoredRule } from './rules/tables.js';
import { authorise } from './signing/signatures.js';
import {
  appoint,
  appointment,
  isCareStaff,
  processorById,
  sameAppointment,
} from './staff/roles.js';
import { processors } from './staff/tables.js';

export const updateConsent = transaction({
  callers: ['patient'],
  delegable: 'decide',
  input: ruleInput,
  run(context, input): StoredRule {
    const rule = newRule(context, context.me, input);
    sightOf(context).checkMayMake(rule);
    authorise(context, input, rule.effect === 'grant');
    addRule(context, context.me, rule);
    context.record(noteOnRule(rule));
    review(context, self(context));
    return rule;
  },
});

export const viewDataAsset = transaction({
  callers: ['patient'],
  delegable: 'read',
  input: ownVersion,
  run: (context, { id, version }) =>
    show(context, [ownAsset(context, sightOf(context), id, version)]),
});

export const requestAccessByPatientId = transaction({
  callers: ['processor'],
  input: accessTerms.extend({ patient: identifier }),
  run(context, { patient, ...terms }): Page {
    const subject = findSubject(context.state, patient);
    const access = openAccess(context, terms, { kind: 'patient', state: 'done', subject });
    return nextPage(context, access, 'list');
  },
  repeat: listedAfresh,
});

export const requestAccessByDataType = transaction({
  callers: ['processor'],
  input: cohortInput,
  run: (context, input) => openCohort(context, input),
});

export const addDataAsset = transaction({
  callers: ['processor'],
  input: z.strictObject({
    /** Null when the identifier was nobody's. */
    subject: subject.nullable(),
    asset: newAsset.omit({ replaces: true, retractedFrom: true, leadsTo: true, companion: true }),
    relabelled,
  }),
  run(context, { subject, asset, relabelled }) {
    const { home, roles } = processorById(context.state, context.me);
    if (roles.length === 0) throw new PlacetError('role-not-held', 'Adding data takes a role');
    const patient = existingPatient(context, subject?.patient);
    const inCare = isCareStaff(context.hierarchies.role, roles);
    const filedBy = asset.pointer ? { processor: context.me, inCare } : undefined;
    const [added] = store(context, patient, home, [{ ...asset, filedBy }], relabelled) as [Asset];
    context.record({ subject: subject ?? undefined, count: 1 });
    return added;
  },
});

export const assignRole = transaction({
  callers: ['institution'],
  input: appointment,
  run: (context, { processor, role }) => appoint(context, processor, role),
});

export const revokeRole = transaction({
  callers: ['institution'],
  input: appointment,
  run(context, { processor: id, role }) {
    const { state, me } = context;
    const note = { processor: id, role, institution: me };
    const processor = processorById(state, id);
    const roles = processor.roles.filter((held) => !sameAppointment(held, note));
    if (roles.length === processor.roles.length) {
      throw invalid('role', 'the processor does not hold it at your institution', 'not-found');
    }
    state.put(processors, id, '', { ...processor, roles });
    context.record(note);
    context.tell(id, note);
    reviewLostRole(context, note);
    return note;
  },
});
