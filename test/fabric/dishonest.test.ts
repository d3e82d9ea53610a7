// South's node is stopped, and the tests take its place, with its keys, identity and mirror.
import { randomBytes } from 'node:crypto';
import { StatusCode } from '@hyperledger/fabric-gateway';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { execute } from '../../src/contract/execute.js';
import { consortiumOf } from '../../src/contract/governance/consortium.js';
import { recipientsOf } from '../../src/contract/governance/trust.js';
import { findPatient } from '../../src/contract/patients/patients.js';
import { signings } from '../../src/contract/signing/tables.js';
import { serveChaincode } from '../../src/ledger/fabric/chaincode.js';
import { Connection } from '../../src/ledger/fabric/connection.js';
import { digestOf, sealProposal } from '../../src/ledger/fabric/proposal.js';
import { keyringFrom, newRootKeys } from '../../src/sealing/keyring.js';
import { newRotation } from '../../src/sealing/rotation.js';
import { sealBatch } from '../../src/sealing/segment.js';
import { DataFolder } from '../../src/service/storage/folder.js';
import { Replica } from '../../src/service/storage/replica.js';
import { useConsortium } from '../support/consortium.js';
import { bind, fileKey } from '../support/signer.js';

const HONEST = ['Org1MSP', 'Org3MSP'];
const GRANT = { effect: 'grant', purpose: 'any', to: '2099' };

describe('a member that is dishonest', () => {
  const world = useConsortium();
  let config, keyring, replica, connection, foreign, own, signing;

  beforeAll(async () => {
    [foreign, own] = [await world.north.enrolPatient(), await world.south.enrolPatient()];
    signing = await world.south.enrolPatient();
    await bind(signing, fileKey());
    await world.stopPart('node', 'south');
    [config, keyring] = [await world.configOf('south'), await world.keyringOf('south')];
    replica = await Replica.open(new DataFolder({ data: world.dataOf('south') }), keyring);
    connection = new Connection(config);
  });
  afterAll(() => Promise.all([replica?.close(), connection?.close()]));

  /** A grant in a patient's name, with the effect that it would have if `runAs` had sent it. */
  function grantBy(patient, claims = {}, runAs = 'any') {
    const { id } = findPatient(replica.mirror, patient.identifier);
    const batch = {
      member: 'south',
      time: Date.now(),
      seed: randomBytes(32).toString('hex'),
      commands: [{ name: 'updateConsent', caller: { kind: 'patient', id }, input: GRANT }],
      ...claims,
    };
    const { effects } = execute(replica.mirror, { ...batch, member: runAs });
    const sealed = sealBatch(keyring, replica.keys.keyOf, batch, effects);
    return { batch, sealed, height: replica.position.height, digest: digestOf(sealed) };
  }

  const propose = (proposal, endorsingOrganizations) =>
    connection.contract
      .newProposal('commit', { transientData: { proposal }, endorsingOrganizations })
      .endorse();
  const seal = ({ batch, height, digest }) => sealProposal(keyring, { batch, height, digest });

  async function expectDeclined(proposal, reason) {
    for (const endorser of HONEST) {
      const error = await propose(proposal, [endorser]).catch((cause) => cause);
      expect(error.details).toMatchObject([
        { mspId: endorser, message: expect.stringContaining(`placet:${reason}`) },
      ]);
    }
  }

  it("gets no endorsement for a command in the name of another member's patient", () =>
    expectDeclined(seal(grantBy(foreign)), 'foreign-caller'));

  it('gets none by claiming to be her member, or every member', async () => {
    await expectDeclined(seal(grantBy(foreign, { member: 'north' })), 'not-a-member');
    await expectDeclined(seal(grantBy(foreign, { member: 'any' })), 'not-a-member');
  });

  it('gets none for an effect that its batch does not have', () =>
    expectDeclined(seal({ ...grantBy(own), digest: grantBy(foreign).digest }), 'forged'));

  it("gets none for a grant that its own patient's key has not signed", async () => {
    // Its own node need not run the contract as written: this one overlooks her key.
    const at = replica.mirror.at.bind(replica.mirror);
    const blind = vi
      .spyOn(replica.mirror, 'at')
      .mockImplementation((table, ...key) => (table === signings ? undefined : at(table, ...key)));
    const forged = grantBy(signing);
    blind.mockRestore();
    await expectDeclined(seal(forged), 'forged');
  });

  it('gets none for a new key that it keeps from the others', async () => {
    const { epoch } = consortiumOf(replica.mirror);
    const rotation = await newRotation(epoch + 1, recipientsOf(replica.mirror));
    const { sealed } = rotation.envelopes.find(({ to }) => to === keyring.identity.publicKey);
    const input = { ...rotation, envelopes: rotation.envelopes.map(({ to }) => ({ to, sealed })) };
    const commands = [{ name: 'rotateKeys', caller: { kind: 'operator' }, input }];
    await expectDeclined(seal(grantBy(own, { commands })), 'forged');
  });

  it.for([-60_000, 60_000])('gets none for a time that is %i ms off', (skew) =>
    expectDeclined(seal(grantBy(own, { time: Date.now() + skew })), 'skewed'),
  );

  it('gets none without the consortium key', async () => {
    const { batch, height, digest } = grantBy(own);
    const proposal = sealProposal(keyringFrom(newRootKeys()), { batch, height, digest });
    await expectDeclined(proposal, 'unreadable');
  });

  it('gets its own true batch endorsed, but not a second time', async () => {
    const proposal = seal(grantBy(own));
    const commit = await (await propose(proposal, HONEST)).submit();
    expect(await commit.getStatus()).toMatchObject({ successful: true });
    await world.north.enrolProcessor();
    await expectDeclined(proposal, 'replayed');
  });

  it('changes nothing with a forged effect that only its own peer endorses', async () => {
    const { name, segment } = grantBy(foreign).sealed;
    const forge = (stub) => stub.putState(`s${name}`, segment).then(() => undefined);
    const chaincode = await serveChaincode(config, new Map([['commit', forge]]), () => {});
    try {
      const commit = await (await propose('', ['Org2MSP'])).submit();
      expect((await commit.getStatus()).code).toBe(StatusCode.ENDORSEMENT_POLICY_FAILURE);
    } finally {
      await chaincode.close();
    }
    await world.north.enrolProcessor();
    expect(await foreign.all('/consents')).toEqual([]);
  });
});
