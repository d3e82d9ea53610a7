import { setTimeout as pause } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { unwrapKey } from '../../src/ledger/fabric/world-state.js';
import { readSegment } from '../../src/sealing/rotation.js';
import { openPart } from '../../src/sealing/segment.js';
import { readChannel, segmentOf } from '../support/channel.js';
import { useConsortium } from '../support/consortium.js';
import { Party } from '../support/party.js';
import { scene, times } from '../support/scene.js';

const PATIENTS = 25;
const ROUNDS = 40;

/** The same party, without the wait for other nodes that follows each call in other tests. */
const hasty = (party) => Object.assign(new Party(party.origin, party.token), { id: party.id });

/** Each patient's audit entries, in the order of the channel's valid transactions. */
async function trailsOn(world) {
  const keyring = await world.keyringOf('east');
  const keys = new Map();
  const trails = new Map();
  for (const call of (await readChannel(await world.configOf('east'))).calls) {
    const sealed = segmentOf(call);
    if (!sealed) continue;
    for (const { key, value } of call.privateWrites) keys.set(...unwrapKey(keyring, key, value));
    const { name } = sealed;
    for (const [patient, part] of (await readSegment(keyring, sealed)).parts) {
      const rows = openPart(keys.get(patient), name, part).filter(([table]) => table === 'journal');
      trails.set(patient, [...(trails.get(patient) ?? []), ...rows.map((row) => row[3])]);
    }
  }
  return [...trails.values()];
}

describe('members that race', () => {
  const world = useConsortium();

  it('never order a release after its revocation, in 1,000 races', async () => {
    const scenes = await times(PATIENTS, () => scene(world));
    const seen = { released: 0, refused: 0 };
    const race = async ({ patient, doctor }) => {
      await patient.grant();
      const [{ url }] = (await doctor.request(patient)).assets;
      const [her, him] = [patient, doctor].map(hasty);
      for (let round = 0; round < ROUNDS; round++) {
        if (round > 0) await her.grant();
        let revoked = false;
        const fetching = async () => {
          for (let late = false; !late;) {
            late = revoked;
            const { status, text } = await him.call('GET', url);
            expect(late ? [403] : [200, 403], text).toContain(status);
            seen[status === 200 ? 'released' : 'refused'] += 1;
          }
        };
        const revoking = async () => {
          await pause((round * 37) % 200);
          await her.revoke();
          revoked = true;
        };
        await Promise.all([fetching(), revoking()]);
      }
    };
    await Promise.all(scenes.map(race));
    await world.settle();

    const count = { revocations: 0, releases: 0, afterRevocation: 0 };
    for (const trail of await trailsOn(world)) {
      let granted = false;
      for (const { action, effect, outcome } of trail) {
        if (effect) granted = effect === 'grant';
        if (effect === 'revoke') count.revocations += 1;
        if (action !== 'fetchAsset' || outcome !== 'allowed') continue;
        count[granted ? 'releases' : 'afterRevocation'] += 1;
      }
    }
    expect(count).toMatchObject({ revocations: PATIENTS * ROUNDS, afterRevocation: 0 });
    expect(seen.released, 'the fetches won some races').toBeGreaterThan(100);
    expect(count.releases).toBeGreaterThanOrEqual(seen.released);
  });

  it('let a patient and all others through while two nodes keep asking for her', async () => {
    const { patient, doctor, nurse } = await scene(world);
    const other = await world.south.enrolPatient();
    await patient.grant();
    let stopped = false;
    const asking = [doctor, nurse].flatMap((processor) => {
      const request = { patient: patient.identifier, ...processor.terms() };
      return times(8, async () => {
        while (!stopped) await hasty(processor).post('/access/patient', request);
      });
    });
    const ruling = [patient, other].map(async (one) => {
      for (let turn = 0; turn < 10; turn++) await hasty(one).block({ dataType: 'genetic' });
    });
    await Promise.all(ruling).finally(() => (stopped = true));
    await Promise.all(asking);
    for (const one of [patient, other]) {
      const blocks = (await one.all('/consents')).filter(({ effect }) => effect === 'block');
      expect(blocks).toHaveLength(10);
    }
  });
});
