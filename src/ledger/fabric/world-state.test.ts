import { randomBytes } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { forMutations, outcomeOf } from '../../../test/support/mutations.js';
import { keyringFrom, newRootKeys, PatientKey } from '../../sealing/keyring.js';
import { openProposal, sealProposal } from './proposal.js';
import { pack, privateKeyName, segmentsIn, unwrapKey, wrapKey } from './world-state.js';

const keyring = keyringFrom(newRootKeys());

describe('what a node reads from Fabric, when it is damaged', () => {
  it('a pack gives other segments, which will not open, or says that it is cut short', () => {
    const segments = [5, 40].map((size) => {
      return { name: 'ab'.repeat(32), markers: [], segment: Buffer.alloc(size, size) };
    });
    expect(segmentsIn('a0', pack(segments))).toEqual(segments);
    return forMutations(pack(segments), async (bytes) => {
      const outcome = await outcomeOf(() => expect(segmentsIn('a0', bytes)).not.toEqual(segments));
      expect(['ok', 'damaged']).toContain(outcome);
    });
  });

  it("a patient's key is refused", () => {
    const wrapped = wrapKey(keyring, 'pat_a', new PatientKey(randomBytes(32)));
    const unwrap = (bytes) => unwrapKey(keyring, privateKeyName(keyring, 'pat_a'), bytes);
    expect(unwrap(wrapped)[0]).toBe('pat_a');
    return forMutations(wrapped, async (bytes) => {
      expect(['damaged', 'wrong-key']).toContain(await outcomeOf(() => unwrap(bytes)));
    });
  });

  it('a proposal is declined', () => {
    const batch = { member: 'north', time: 1, seed: '0'.repeat(64), commands: [] };
    const sealed = sealProposal(keyring, { batch, height: 1, digest: '' });
    expect(openProposal(keyring, sealed).batch).toEqual(batch);
    return forMutations(sealed, (bytes) => {
      expect(() => openProposal(keyring, bytes)).toThrow(/^placet:(unreadable|behind)$/);
    });
  });
});
