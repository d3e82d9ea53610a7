import { constants } from 'node:os';
import { describe, expect, it } from 'vitest';
import { failure } from '../../test/support/disk.js';
import { PlacetError } from '../errors.js';
import { problemOf } from '../http/problem.js';
import { storageError, writeAt } from './files.js';

describe('storageError', () => {
  it.for(['ENOSPC', 'EDQUOT', 'EFBIG'])('makes %s a 507, from Node and from LMDB', (name) => {
    for (const cause of [failure(name), failure(constants.errno[name])]) {
      expect(storageError(cause).cause).toBe(cause);
      expect(problemOf(storageError(cause))).toMatchObject({ status: 507, code: 'storage-full' });
    }
  });

  it.for(['EIO', 'EROFS', undefined])('does not call %s a full disk', (name) => {
    const problem = problemOf(storageError(failure(name)));
    expect(problem).toMatchObject({ status: 503, code: 'unavailable' });
  });

  it('keeps an error that already has its cause', () => {
    const error = new PlacetError('damaged', 'It is');
    expect(storageError(error)).toBe(error);
  });
});

describe('writeAt', () => {
  it('goes on where a write was cut short', async () => {
    const disk = Buffer.alloc(12, '.');
    const write = async (bytes, from, length, position) => ({
      bytesWritten: bytes.copy(disk, position, from, from + Math.min(length, 3)),
    });
    await writeAt({ write }, Buffer.from('abcdefgh'), 2);
    expect(disk.toString()).toBe('..abcdefgh..');
  });
});
