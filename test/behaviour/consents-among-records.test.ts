// Consents that come in a hospital's export of records.
import { describe, expect, it } from 'vitest';
import { CARE, hospital } from '../support/broad-consents.js';
import { deny, permit, purposes, recipient } from '../support/consents.js';
import { useConsortium } from '../support/consortium.js';
import { bundle } from '../support/fhir-records.js';
import { newIdentifier, verdict } from '../support/scene.js';
import { deletion, result, version } from '../support/source.js';

const world = useConsortium();
const FORMS = 'urn:example:forms';
const NUMBERED = { identifier: [{ system: FORMS, value: 'F-1' }] };
const inactive = { ...version(2), status: 'inactive' };

/** A patient whose form `f` is in force. */
async function consenting(more?) {
  const all = await hospital(world);
  const her = await all.admit();
  const form = all.yes(her, 'f', { ...version(1), ...more });
  expect((await all.apply([form])).outcomes).toEqual({ imported: 1 });
  return { ...all, her, form };
}

describe('Consents among records', () => {
  it('are named as not applied, and can be applied when they come again unchanged', async () => {
    const { her, form, ehr, apply, isShared } = await consenting();
    const withdrawn = { ...form, ...inactive };
    for (let night = 0; night < 2; night++) {
      expect((await ehr.send(result('new', her, 2), withdrawn)).consents).toMatchObject({
        ...{ requested: false, found: 1, notApplied: 1 },
        documents: [{ path: 'entry 2', outcome: 'notApplied' }],
      });
    }
    expect(await isShared(her)).toBe(true);
    expect((await apply([withdrawn])).documents).toMatchObject([{ outcome: 'ended', ended: 1 }]);
    expect((await apply([form, withdrawn])).outcomes).toEqual({ outdated: 1, unchanged: 1 });
    expect(await isShared(her)).toBe(false);
  });

  it('enrol with their patient, and are the same forms to the import of Consents', async () => {
    const { ehr, apply, enter, yes, isShared } = await hospital(world);
    const her = ehr.patient();
    const fullUrl = 'urn:uuid:6f1c7a30-52de-4c11-8a77-0c9b2d4e6f80';
    const entries = [
      yes(her, 'f', { patient: { reference: fullUrl } }),
      { fullUrl, resource: her },
    ];
    await apply([...entries, result('r', her, 1)]);
    expect(await isShared(her)).toBe(true);
    expect((await enter(bundle(...entries))).outcomes).toEqual({ unchanged: 1 });
  });

  it('are each on their own, and read with the options', async () => {
    const { her, admit, apply, yes, no, isShared } = await consenting();
    const other = await admit();
    const actor = [recipient('Organization/4')];
    const open = yes(other, 'open', { provision: permit({ purpose: purposes('TREAT'), actor }) });
    const scope = {
      coding: [{ system: 'http://terminology.hl7.org/CodeSystem/consentscope', code: 'adr' }],
    };
    const report = await apply([open, no(her), no(other, 'directive', { scope })]);
    expect(report).toMatchObject({
      notApplied: 1,
      outcomes: { notApplied: 1, imported: 1, notAboutData: 1 },
    });
    expect(report.documents[0].problems[0].option).toContain('--mapping');
    const mapping = JSON.stringify({ actors: { 'Organization/4': { institution: 'south' } } });
    await apply([open], `&until=2099&mapping=${encodeURIComponent(mapping)}`);
    expect([await isShared(her), await isShared(other)]).toEqual([false, true]);
  });

  it.for([
    'until=2099',
    'consents=yes',
    'consents=apply&until=soon',
    'consents=apply&mapping={',
    'consents=apply&mapping={"patients":{}}',
  ])('are not read with %s', async (query) => {
    expect(await verdict(world.north.call('POST', `/imports?${query}`, bundle()))).toBe(
      '400 invalid-input',
    );
  });

  it('grant nothing by a version that their source has replaced or deleted', async () => {
    const { admit, ehr, apply, yes, isShared } = await hospital(world);
    const her = await admit();
    await ehr.send(yes(her, 'a', inactive), deletion('Consent/b'));
    for (let night = 0; night < 2; night++) {
      await apply([yes(her, 'a', version(1)), yes(her, 'b', version(1))]);
      expect(await isShared(her)).toBe(false);
    }
  });

  it('end the last version if the next cannot be read, until it can', async () => {
    const { her, form, apply, isShared } = await consenting();
    const next = {
      ...form,
      ...version(2),
      provision: permit(CARE, deny({ actor: [recipient('Group/n')] })),
    };
    expect(await apply([next])).toMatchObject({ notApplied: 1, outcomes: { ended: 1 } });
    expect(await isShared(her)).toBe(false);
    await apply(
      [next],
      `&mapping=${encodeURIComponent('{"actors":{"Group/n":{"role":"nurse"}}}')}`,
    );
    expect(await isShared(her)).toBe(true);
  });

  it('refuse even where they may not grant', async () => {
    const { apply, yes, no } = await hospital(world);
    const [foreign, ageless] = [await world.south.enrolPatient(), await world.north.enrolPatient()];
    const performer = [{ reference: 'RelatedPerson/1' }];
    const mixed = ({ identifier }, id) =>
      yes({}, id, { patient: { identifier }, performer, provision: deny({}, permit(CARE)) });
    const unknown = no({}, 'c', { patient: { identifier: newIdentifier() } });
    expect(await apply([mixed(foreign, 'a'), mixed(ageless, 'b'), unknown])).toMatchObject({
      notApplied: 2,
      outcomes: { waiting: 2, imported: 1 },
    });
    for (const who of [foreign, ageless])
      expect(await who.all('/consents')).toMatchObject([{ effect: 'revoke' }]);
  });
});

describe('a Consent that its source takes back', () => {
  it.for([
    ['whole', {}],
    ['with only its id', { patient: undefined, identifier: undefined, provision: undefined }],
  ])('as entered in error, %s, stops refusing', async ([, less]) => {
    const { her, apply, no, isShared } = await consenting();
    const refusal = no(her, 'no', { ...version(1), ...NUMBERED });
    await apply([refusal]);
    expect(await isShared(her)).toBe(false);
    const struck = { ...refusal, ...version(2), status: 'entered-in-error', ...less };
    expect((await apply([struck])).outcomes).toEqual({ struckOut: 1 });
    await apply([refusal]);
    expect(await isShared(her)).toBe(true);
  });

  it.for(['enrolled', 'unknown', 'erased'])(
    'for someone %s no longer grants for the first',
    async (who) => {
      const { her, form, admit, erase, apply, yes, isShared } = await consenting();
      const signer = who === 'unknown' ? { id: 'unknown' } : await admit();
      if (who === 'erased') await erase(signer);
      await apply([yes(signer, 'f', version(2))]);
      await apply([form]);
      expect(await isShared(her)).toBe(false);
      if (who === 'enrolled') expect(await isShared(signer)).toBe(true);
    },
  );

  it.for([
    ['its id', {}, 'Consent/f'],
    ['its id, though it has a number', NUMBERED, 'Consent/f'],
    ['its number', NUMBERED, `Consent?identifier=${FORMS}|F-1`],
  ])('by deleting %s stops granting', async ([, more, url]) => {
    const { her, form, ehr, apply, isShared } = await consenting(more);
    expect((await ehr.send(deletion(url))).consents.notApplied).toBe(1);
    expect((await apply([deletion(url)])).outcomes).toEqual({ ended: 1 });
    expect((await apply([deletion(url), form])).outcomes).toEqual({ unchanged: 1, outdated: 1 });
    expect(await isShared(her)).toBe(false);
  });

  it('by deleting it goes on refusing, and an older deletion changes nothing', async () => {
    const { her, apply, no, isShared } = await consenting();
    const long = { response: { status: '204', lastModified: '2023-01-01T00:00:00Z' } };
    expect((await apply([deletion('Consent/f', long), deletion('Consent/x')])).outcomes).toEqual({
      outdated: 1,
      unknown: 1,
    });
    await apply([no(her)]);
    await apply([deletion('Consent/no')]);
    expect(await isShared(her)).toBe(false);
  });

  it.for(['made', 'undone'])(
    'is found after a merge was %s, if it never was a record',
    async (state) => {
      const { admit, enter, apply, yes, merge } = await hospital(world);
      const [ann, bea] = [await admit(), await admit()];
      await enter(yes(ann, 'f', NUMBERED));
      const undo = await merge(ann, bea);
      if (state === 'undone') await undo();
      expect((await apply([deletion('Consent/f')])).outcomes).toEqual({ ended: 1 });
      expect(await (await world.north.invitePatient(ann.number)).all('/consents')).toEqual([]);
    },
  );

  it('changes nothing after her erasure', async () => {
    const { her, form, erase, apply } = await consenting(NUMBERED);
    await erase(her);
    const report = await apply([her, form, deletion('Consent/f')]);
    expect(report).toMatchObject({ notApplied: 0, outcomes: { erased: 1, unknown: 1 } });
  });
});
