// Against a mock of the files that Linux documents for configfs-tsm, not against a kernel.
import { basename } from 'node:path';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { attesterWith } from './tsm.js';

const kernel = vi.hoisted(() => ({}));
vi.mock('node:fs/promises', () => ({
  mkdir: async () => void (kernel.entries += 1),
  rmdir: async () => void (kernel.entries -= 1),
  writeFile: async (path, bytes) => {
    Object.assign(kernel, { [basename(path)]: bytes, generation: kernel.generation + 1 });
  },
  readFile: async (path) => {
    if (basename(path) === 'outblob') return Buffer.concat([Buffer.from('about '), kernel.inblob]);
    return Buffer.from(basename(path) === 'auxblob' ? '' : `${kernel[basename(path)]}\n`);
  },
}));

describe('a report from the kernel', () => {
  const binding = Buffer.from('this key');
  const report = Buffer.from('about this key').toString('base64');
  beforeEach(
    () => void Object.assign(kernel, { entries: 0, generation: 0, provider: 'sev_guest' }),
  );

  it('is about the binding, and is of the kind of its provider', async () => {
    const attest = attesterWith({ certificates: 'pem', collateral: 'json' });
    expect(await attest(binding)).toEqual({ kind: 'snp', report, certificates: 'pem' });
    Object.assign(kernel, { generation: 0, provider: 'tdx_guest' });
    expect(await attest(binding)).toEqual({ kind: 'tdx', report, collateral: 'json' });
    expect(kernel.entries).toBe(0);
  });

  it.for([
    [{ generation: 1 }, 'Another process'],
    [{ provider: 'tdx_guest' }, '--collateral'],
    [{ provider: 'arm_cca_guest' }, 'knows no arm_cca_guest'],
  ])('is refused with %j', async ([state, cause]) => {
    Object.assign(kernel, state);
    await expect(attesterWith({})(binding)).rejects.toThrow(cause);
    expect(kernel.entries).toBe(0);
  });
});
