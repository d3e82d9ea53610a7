// The least histories that once broke a promise. `histories.ts` has the kinds of step.
import { it } from 'vitest';
import { run } from './run.js';

const grant = (more?) => ({ kind: 'rule', effect: 'grant', ...more });
const revoke = (more?) => ({ kind: 'rule', effect: 'revoke', ...more });
const form = (effects, more?) => ({
  ...{ kind: 'form', key: 1, revision: 0, rules: effects.map((effect) => ({ effect })) },
  ...more,
});
const step = (kind, more?) => ({ kind, ...more });
const [guardian, father] = [step('guardian'), step('guardian', { father: true })];
const [merge, unmerge] = [step('merge', { other: 1 }), step('unmerge')];
const byGuardian = { by: 0 };

const HISTORIES = {
  "a parent's paper does not overrule the form that a guardian signed in the portal": [
    guardian,
    step('sign', { says: 'refusal', inPortal: true, ...byGuardian }),
    step('sign', { forHer: true }),
  ],
  'a guardian can grant what they left open on a form': [
    guardian,
    step('sign', { inPortal: true, ...byGuardian }),
    grant(byGuardian),
  ],
  "a form does not overrule what she revoked at the form's very moment": [
    revoke(),
    form(['grant'], { stepsAgo: 1, signer: 'patient' }),
  ],
  "a form does not bring back what she withdrew at the form's very moment": [
    grant(),
    step('delete'),
    form(['grant'], { stepsAgo: 1, signer: 'patient' }),
  ],
  'a deny stays through a later version of the same date': [
    form(['revoke'], { daysAgo: 1 }),
    form(['grant'], { daysAgo: 1, revision: 1 }),
  ],
  "a parent's version of a form does not overrule her own": [
    form(['revoke'], { signer: 'patient' }),
    form(['grant'], { signer: 'other', revision: 1 }),
  ],
  "striking a form out for the wrong patient leaves the right one's denies": [
    grant({ who: 1 }),
    form(['revoke'], { key: 0 }),
    form(['revoke'], { key: 0, revision: 1, who: 1 }),
    form([], { key: 0, revision: 2, status: 'mistaken' }),
  ],
  "a guardian's grant that names a study leaves out the parts that she declined": [
    guardian,
    step('join'),
    grant({ purpose: 'study', ...byGuardian }),
  ],
  'a guardian cannot add a part that she declined by leaving and joining again': [
    guardian,
    step('join'),
    step('leave', byGuardian),
    step('join', { parts: ['drugs'], ...byGuardian }),
  ],
  'she can leave a study again after a grant that names it': [
    step('join'),
    step('leave'),
    grant({ purpose: 'study' }),
    step('leave'),
  ],
  'an ordinary type that she left out of a sensitive grant binds her guardian': [
    guardian,
    grant({ dataType: 'sensitive', except: { dataType: 'medication' } }),
    grant(byGuardian),
  ],
  "a guardian does not lift the other's opt-out after a merge": [
    guardian,
    { ...father, who: 1 },
    step('optOut', { who: 1, ...byGuardian }),
    step('optOut', byGuardian),
    merge,
    step('optOut', { undo: true, ...byGuardian }),
  ],
  'her withdrawal is still her own after a merge is undone': [
    ...[guardian, grant(byGuardian), grant(byGuardian)],
    ...[merge, step('delete'), unmerge],
  ],
  'leaving a study during a merge holds for both after it is undone': [
    ...[merge, step('join'), step('leave'), unmerge],
    ...[grant(), grant({ who: 1 })],
  ],
  'an opt-out during a merge holds for both after it is undone': [
    ...[step('optOut'), merge, step('optOut'), unmerge],
    step('emergency', { who: 1 }),
  ],
  'a deny that is shared when a merge is undone does not lift an old form over her revoke': [
    ...[revoke(), merge],
    ...[form(['revoke'], { daysAgo: 4000 }), unmerge],
    form(['grant'], { key: 2, daysAgo: 1, signer: 'patient' }),
  ],
  'a copy that was fetched under both numbers must be deleted when the merge is undone': [
    ...[grant({ asset: 0 }), merge],
    ...[step('request', { who: 1, fetch: true }), step('request', { fetch: true }), unmerge],
  ],
  'a block that was shared when a merge was undone can be lifted after the next merge': [
    ...[merge, step('rule', { effect: 'block' }), unmerge],
    ...[merge, step('delete'), step('delete'), grant()],
  ],
  "a record does not keep the other's links when their merge is undone": [
    ...[step('link', { other: 1 }), step('merge', { other: 2 }), unmerge],
    ...[revoke({ who: 1 }), grant({ who: 2 })],
  ],
  'her institution can end a guardianship after two merges are undone': [
    ...[guardian, step('merge', { other: 2 }), merge],
    ...[unmerge, unmerge, step('dismiss')],
  ],
  'a deny that came after its form was struck out does not return when it is sent again': [
    ...[grant(), form([], { revision: 2, status: 'mistaken' })],
    ...[form(['revoke']), form([], { revision: 3 }), step('again', { pick: 1 })],
  ],
  'ending a delegation as a merge is undone brings no second obligation for one copy': [
    ...[grant(), step('request', { fetch: true }), step('link', { other: 2 }), merge],
    ...[step('proxy'), step('request', { fetch: true }), unmerge],
  ],
  'a part that one record chose at the moment when the other declined it is not given': [
    ...[step('join', { parts: ['drugs'] }), step('join', { who: 2, atOnce: true })],
    step('merge', { who: 2 }),
  ],
  'nor is it when the records are merged the other way': [
    ...[step('join', { who: 1, parts: ['drugs'] }), step('join', { atOnce: true })],
    step('merge', { who: 1 }),
  ],
  "an earlier strike that is sent again after a merge leaves the other record's denies": [
    ...[form([]), form([], { revision: 4, status: 'mistaken' }), grant()],
    ...[form(['revoke'], { who: 1, revision: 2 }), form([], { revision: 4, status: 'mistaken' })],
    ...[merge, step('again', { pick: 1 })],
  ],
  'an erasure does not put in doubt the records that an undone merge gave back': [
    ...[step('merge', { who: 2 }), unmerge, step('link', { who: 1 })],
    ...[step('merge', { who: 2, other: 1 }), step('erase'), grant({ who: 1 })],
  ],
  'a form that came during a merge grants nothing when it is sent again after the undoing': [
    ...[merge, form(['grant']), unmerge],
    step('again'),
  ],
  'nor does it after the record is merged into a third': [
    ...[merge, form(['grant']), unmerge],
    ...[step('merge', { who: 1, other: 2 }), step('merge', { other: 2 }), step('again')],
  ],
  'nor after two merges are undone': [
    ...[step('merge', { other: 2 }), merge, form(['grant']), unmerge, unmerge],
    step('again'),
  ],
  'a form that both records had is not freed of the refusals of one by being sent again': [
    ...[revoke(), form(['grant'], { daysAgo: 1 })],
    form(['grant'], { who: 1, revision: 1, signer: 'patient' }),
    ...[merge, step('again', { pick: 1 })],
  ],
  'striking a form out for one record does not lift the denies of the other after a merge': [
    ...[grant(), form(['revoke'], { key: 0, who: 1 })],
    ...[form([], { key: 0, status: 'mistaken' }), merge, step('again', { pick: 1 })],
  ],
  "one guardianship's end leaves the other guardian's grants alone": [
    ...[guardian, father, grant(byGuardian), grant({ by: 1 })],
    step('dismiss'),
  ],
};

it.each(Object.entries(HISTORIES))('%s', (_, steps) => {
  run({ age: 'teenager', hasStudies: true, steps });
});
