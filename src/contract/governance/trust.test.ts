import { describe, expect, it } from 'vitest';
import { MemoryLedger, NORTH, OPERATOR, SOUTH } from '../../../test/support/memory-ledger.js';
import { MEASUREMENT, simulatedChip } from '../../../test/support/snp.js';
import { Identity } from '../../sealing/identity.js';
import { newRotation } from '../../sealing/rotation.js';
import { RotationDue } from '../core/context.js';
import { consortiumOf } from './consortium.js';
import { bindingOf } from './key-request.js';
import { recipientsOf } from './trust.js';

const chip = await simulatedChip();

/** Two members, so a majority is both, each with a pinned node. */
function setting() {
  const ledger = Object.assign(new MemoryLedger(), { time: Date.now() });
  const nodes = { north: new Identity(), south: new Identity() };
  const vote = (member, motion) => ledger.run(member, 'proposeMotion', motion, member.id);
  const adopt = (motion) => [NORTH, SOUTH].map((member) => vote(member, motion));
  const pin = (member, { publicKey }) => adopt({ kind: 'pin-node', member, publicKey });
  for (const pair of Object.entries(nodes)) pin(...pair);

  function ask(member, prove, swap = {}) {
    const asked = { member, challenge: 'fresh', publicKey: new Identity().publicKey };
    const request = { ...asked, evidence: prove(bindingOf(asked)), ...swap };
    ledger.run(OPERATOR, 'releaseKeys', request, 'north');
    return asked.publicKey;
  }
  const signedBy = (node) => (binding) => ({ kind: 'software', signature: node.sign(binding) });
  const rotate = async (to = recipientsOf(ledger), epoch = consortiumOf(ledger).epoch + 1) =>
    ledger.run(OPERATOR, 'rotateKeys', await newRotation(epoch, to), 'north');
  return { ledger, nodes, vote, adopt, pin, ask, signedBy, rotate };
}

describe('the keys are released', () => {
  it("in software mode to a member's pinned node, for this key and challenge alone", () => {
    const { ledger, nodes, ask, signedBy } = setting();
    ask('south', signedBy(nodes.south));
    expect(ledger.journal({ id: 'institution:south' }).at(-1)).toMatchObject({ mode: 'software' });
    expect(() => ask('south', signedBy(nodes.north))).toThrow('not pinned');
    expect(() => ask('west', signedBy(nodes.north))).toThrow('not a member');
    for (const swap of [{ challenge: 'other' }, { publicKey: nodes.north.publicKey }]) {
      expect(() => ask('south', signedBy(nodes.south), swap)).toThrow('not pinned');
    }
  });

  it('in hardware mode only once a majority has admitted the measurement', () => {
    const { ledger, nodes, vote, ask } = setting();
    const motion = { kind: 'admit-code', code: chip.code };
    vote(NORTH, motion);
    expect(() => ask('south', chip.evidence)).toThrow('not on the list');
    vote(SOUTH, motion);
    const first = ask('south', chip.evidence);
    expect(recipientsOf(ledger)).toContain(first);
    expect(() => ask('west', chip.evidence)).toThrow('not a member');
    expect(() => ask('south', chip.evidence, { challenge: 'other' })).toThrow('stale');
    const swap = { publicKey: nodes.north.publicKey };
    expect(() => ask('south', chip.evidence, swap)).toThrow('another key');
    ask('south', chip.evidence);
    expect(recipientsOf(ledger)).not.toContain(first);
  });

  it('to no pinned node once software mode is forbidden, which needs attested ones', async () => {
    const { ledger, nodes, adopt, ask, signedBy, rotate } = setting();
    const forbid = { kind: 'software-mode', allowed: false };
    adopt({ kind: 'admit-code', code: chip.code });
    const attested = [ask('north', chip.evidence)];
    expect(() => adopt(forbid)).toThrow('too few nodes');
    attested.push(ask('south', chip.evidence));
    ledger.run(SOUTH, 'proposeMotion', forbid, 'south');
    expect(recipientsOf(ledger)).toEqual(attested.sort());
    expect(() => ask('south', signedBy(nodes.south))).toThrow('forbidden');
    await rotate();
    expect(() => adopt({ kind: 'withdraw-code', measurement: MEASUREMENT })).toThrow('too few');
  });
});

describe('a rotation', () => {
  it('goes to exactly those who may hold the keys, as the next epoch', async () => {
    const { ledger, rotate } = setting();
    const right = recipientsOf(ledger);
    for (const wrong of [[right.slice(1)], [[...right, new Identity().publicKey]], [right, 2]]) {
      await expect(rotate(...wrong)).rejects.toMatchObject({ code: 'conflict' });
    }
    expect(await rotate()).toEqual({ epoch: 1 });
  });

  it('comes before anything else is recorded, once a node is cut off', async () => {
    const { ledger, pin, rotate } = setting();
    pin('south', new Identity());
    expect(() => ledger.processor()).toThrow(RotationDue);
    await rotate();
    expect(ledger.processor()).toHaveProperty('id');
  });

  it('is held for even within the batch that cuts one off', () => {
    const { ledger, vote } = setting();
    const motion = { kind: 'remove-member', member: 'south' };
    vote(SOUTH, motion);
    const enrol = [NORTH, 'enrolProcessor', { name: 'A', secret: ledger.secret() }];
    const { outcomes } = ledger.commit([[NORTH, 'proposeMotion', motion], enrol], 'north');
    expect(outcomes[1].error).toBeInstanceOf(RotationDue);
  });
});
