import { describe, expect, it } from 'vitest';
import { forMutations } from '../../test/support/mutations.js';
import { envelopeFor, Identity } from './identity.js';
import { keyringFrom, newKey } from './keyring.js';
import { follow, newRotation } from './rotation.js';

const consortium = [newKey()];
const member = () => keyringFrom({ consortium, node: newKey() });
const WRONG_KEY = { code: 'wrong-key' };

describe('an envelope', () => {
  const own = new Identity();

  it('opens for its recipient and purpose alone, and never when altered', async () => {
    const envelope = await envelopeFor(own.publicKey, 'this', Buffer.from('secret'));
    expect(String(await own.open('this', envelope))).toBe('secret');
    expect(await own.open('that', envelope)).toBeUndefined();
    expect(await new Identity().open('this', envelope)).toBeUndefined();
    await forMutations(Buffer.from(envelope, 'base64'), async (bytes) => {
      expect(await own.open('this', bytes.toString('base64'))).toBeUndefined();
    });
  });
});

describe('a rotation', () => {
  it('reaches its recipients, who still read the past, and no holder of the old key', async () => {
    const [one, other, out] = [member(), member(), member()];
    const before = one.segments.sealJson('a', 'before');
    const rotation = await newRotation(1, [one.identity.publicKey, other.identity.publicKey]);
    for (const keyring of [one, other]) await follow(keyring, [rotation]);
    const after = one.segments.sealJson('a', 'after');
    expect([before, after].map((sealed) => other.segments.openJson('a', sealed))).toEqual([
      'before',
      'after',
    ]);
    await expect(follow(out, [rotation])).rejects.toMatchObject(WRONG_KEY);
    expect(() => out.segments.openJson('a', after)).toThrow('epoch 1');
    out.epochs.add(1, consortium[0]);
    expect(() => out.segments.openJson('a', after)).toThrow('damaged');
  });

  it('cannot give two nodes different keys', async () => {
    const own = member();
    const [told, other] = await Promise.all(
      [1, 1].map((epoch) => newRotation(epoch, [own.identity.publicKey])),
    );
    await expect(follow(own, [{ ...told, check: other.check }])).rejects.toMatchObject(WRONG_KEY);
  });
});
