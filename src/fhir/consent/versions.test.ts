// What a Consent says of itself: its date, its status and who signed it.
import { describe, expect, it } from 'vitest';
import { broad, CARE, COLLECT, MII, RESEARCH, USE } from '../../../test/support/broad-consents.js';
import { classes, consent, deny, permit } from '../../../test/support/consents.js';
import { reading, recipient, sensitivity } from '../../../test/support/consents.js';

const read = (more) => reading(consent(permit(CARE), more)).documents[0];

describe('the date of a document', () => {
  it.for([
    ['2020-02-28', '2020-02-29'],
    ['2020-02', '2020-03-01'],
    ['2020', '2021-01-01'],
    ['2020-02-28T09:15:00Z', undefined],
  ])('%s ends at %s', ([dateTime, end]) => {
    expect(read({ dateTime }).dateEnd).toBe(end && Date.parse(end));
  });
});

describe('a document that is not active', () => {
  it.for(['inactive', 'rejected', 'not-done'])(
    'and %s names what it permitted, for good',
    (status) => {
      const provision = permit({ ...CARE, period: { end: '2021' }, actor: [recipient('Group/x')] });
      expect(read({ status, provision })).toMatchObject({ active: false, rules: [] });
      expect(JSON.parse(JSON.stringify(read({ status, provision }).names))).toEqual([
        { effect: 'revoke', purpose: 'care', role: 'any', institution: 'any', dataType: 'any' },
      ]);
    },
  );

  it('names research by its scope or its policies, and else nothing', () => {
    const empty = { status: 'inactive', provision: undefined };
    expect(read({ ...empty, ...RESEARCH }).names).toMatchObject([{ purpose: 'research' }]);
    expect(read(empty).names).toBeUndefined();
    expect(read(broad([COLLECT, USE], { status: 'inactive' })).names).toMatchObject([
      { effect: 'revoke', purpose: 'research', dataFrom: '2021-01-01T00:00:00.000Z' },
      { effect: 'revoke', purpose: 'research', dataFrom: undefined },
    ]);
  });

  it.for(['draft', 'proposed', 'unknown'])('and %s refuses nothing', (status) => {
    expect(read({ status })).toMatchObject({ active: false, rules: [], names: [] });
  });

  it('is a mistake if it was entered in error, and then needs an id', () => {
    const status = 'entered-in-error';
    expect(read({ status })).toMatchObject({ active: false, mistaken: true, rules: [] });
    expect(reading(consent(deny(), { status, id: undefined })).refused).toEqual([
      ['Consent.id', undefined],
    ]);
  });
});

describe('the signer', () => {
  const by = (...all) => ({ performer: all.map((reference) => ({ reference })) });
  it.for([
    [{}, undefined],
    [by('Patient/1'), 'patient'],
    [by('Patient/1', 'Practitioner/9'), 'patient'],
    [by('Patient/1', 'RelatedPerson/2'), 'other'],
    [by('Patient/2'), 'other'],
    [by('Organization/3'), undefined],
    [{ performer: [{ display: 'Her father' }] }, 'other'],
    [{ grantor: [{ reference: 'RelatedPerson/2' }] }, 'other'],
    [
      { verification: [{ verified: true, verifiedWith: { reference: 'RelatedPerson/2' } }] },
      'other',
    ],
    [{ ...by('Patient/1'), policy: [{ uri: `urn:oid:${MII}.2.3544` }] }, 'other'],
  ])('of %j is %s', ([more, signer]) => expect(read(more).signer).toBe(signer));
});

describe('a deny within a permit of sensitive records', () => {
  it('is left out of it, though it names an ordinary type', () => {
    const mapping = { dataTypes: { MedicationRequest: 'medication' } };
    const provision = deny(
      {},
      permit({ ...CARE, securityLabel: sensitivity('PSY') }),
      deny({ class: classes('MedicationRequest') }),
    );
    expect(reading(consent(provision), { mapping }).rules.at(-1)).toMatchObject({
      effect: 'grant',
      except: [{ dataType: 'medication' }],
    });
  });
});
