import { randomBytes } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { useConsortium } from '../support/consortium.js';
import { DEPRESSION } from '../support/fhir-records.js';
import { scene, verdict } from '../support/scene.js';

const world = useConsortium({
  limits: { assetBytes: 2_000 },
  consortiumLimits: { ownBytes: 5_000 },
});

const upload = (patient, bytes, more = {}) =>
  patient.post('/assets/own', {
    dataType: 'document',
    file: { name: 'scan.pdf', type: 'application/pdf', base64: bytes.toString('base64'), ...more },
  });

describe('what a patient adds herself', () => {
  it('is a file that she can share with one doctor, byte for byte, marked as hers', async () => {
    const { patient, doctor } = await scene(world);
    const bytes = randomBytes(2_000);
    const { id } = await upload(patient, bytes);
    await upload(patient, randomBytes(9));
    const [found, ...others] = await patient.all(
      `/directory?institution=south&name=${doctor.name.slice(-12).toUpperCase()}`,
    );
    expect([found, others]).toMatchObject([{ id: doctor.id, roles: ['doctor'] }, []]);
    await patient.grant({ asset: id, processor: found.id });

    const access = await doctor.request(patient);
    expect(access.assets).toMatchObject([{ addedByPatient: true, file: { name: 'scan.pdf' } }]);
    const answer = await fetch(access.assets[0].url, {
      headers: { authorization: `Bearer ${doctor.token}` },
    });
    expect([answer.headers.get('content-type'), Buffer.from(await answer.arrayBuffer())]).toEqual([
      'application/pdf',
      bytes,
    ]);
    expect(await doctor.download(access)).toMatchObject([
      { resourceType: 'Binary', data: bytes.toString('base64') },
    ]);
    const colleague = await world.south.enrolProcessor('doctor');
    expect((await colleague.request(patient)).assets).toEqual([]);
  });

  it('is never run as a page, and its name never becomes a header', async () => {
    const patient = await world.north.enrolPatient();
    const name = 'é"\r\nSet-Cookie: x.html';
    const { url } = await upload(patient, Buffer.from('<script>1</script>'), {
      name,
      type: 'text/html',
    });
    const { headers } = await patient.call('GET', url);
    expect(headers.get('content-security-policy')).toContain('sandbox');
    const [, encoded] = /^attachment; filename\*=UTF-8''([\w%.-]+)$/.exec(
      headers.get('content-disposition'),
    );
    expect(decodeURIComponent(encoded)).toBe(name);
  });

  it('is labelled and tagged if it is FHIR, and goes into a cohort only if it is no file', async () => {
    const patient = await world.north.enrolPatient();
    const researcher = await world.south.enrolProcessor('researcher');
    const content = { resourceType: 'Condition', code: DEPRESSION };
    expect(await patient.post('/assets/own', { dataType: 'condition', content })).toMatchObject({
      dataTypes: ['mental-health'],
      addedByPatient: true,
    });
    await upload(patient, Buffer.from(patient.name));
    await patient.grant({ purpose: 'research', processor: researcher.id });
    const cohort = await researcher.cohort({ purpose: 'cancer-research' });
    expect(cohort.assets).toMatchObject([{ addedByPatient: true }]);
    expect(await researcher.download(cohort)).toMatchObject([
      { meta: { tag: [{ code: 'PATRPT' }] } },
    ]);
  });

  it('is refused when it is damaged, too large or over her share, and leaves nothing', async () => {
    const patient = await world.north.enrolPatient();
    const bytes = randomBytes(2_000);
    await expect(upload(patient, bytes, { base64: 'not base64!' })).rejects.toThrow('file.base64:');
    await expect(upload(patient, bytes, { type: 'pdf' })).rejects.toThrow('file.type:');
    await expect(upload(patient, randomBytes(2_001))).rejects.toThrow('assetBytes');
    expect(await verdict(patient.call('POST', '/assets/own', { dataType: 'document' }))).toBe(
      '400 invalid-input',
    );
    await upload(patient, bytes);
    await upload(patient, bytes);
    await expect(upload(patient, bytes)).rejects.toThrow('ownBytes');
    expect(await patient.all('/assets')).toHaveLength(2);
  });
});
