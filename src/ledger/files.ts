// Writing to disk so that it is there after a power cut, and saying why when it is not.
import { open, rename, rm, type FileHandle } from 'node:fs/promises';
import { constants } from 'node:os';
import { dirname } from 'node:path';
import { PlacetError } from '../errors.js';

export const OWNER_ONLY = 0o600;

export async function writeAt(file: FileHandle, bytes: Buffer, position: number): Promise<void> {
  // A disk that is filling up takes part of a write, and refuses only the next.
  for (let done = 0; done < bytes.length;) {
    done += (await file.write(bytes, done, bytes.length - done, position + done)).bytesWritten;
  }
}

/** Shorter than `length` where the file ends. */
export async function readAt(file: FileHandle, length: number, position: number): Promise<Buffer> {
  const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(length), 0, length, position);
  return buffer.subarray(0, bytesRead);
}

/** Never overwrites. */
export async function createFile(path: string, content: Buffer | string): Promise<void> {
  const file = await open(path, 'wx', OWNER_ONLY);
  try {
    await file.writeFile(content);
    await file.sync();
  } finally {
    await file.close();
  }
  await syncFolder(dirname(path));
}

export async function syncFolder(path: string): Promise<void> {
  if (process.platform === 'win32') return;
  const folder = await open(path, 'r');
  await folder.sync().finally(() => folder.close());
}

/** Opens a file that a data folder cannot do without. */
export async function openRequired(path: string, flags: 'r' | 'r+'): Promise<FileHandle> {
  try {
    return await open(path, flags);
  } catch (cause) {
    if (codeOf(cause) !== 'ENOENT') throw cause;
    throw new PlacetError('damaged', `${path} is missing`, { cause });
  }
}

/** After a crash the file is the old one or the new one, whole. */
export async function replaceFile(path: string, content: Buffer | string): Promise<void> {
  const draft = `${path}.new`;
  await rm(draft, { force: true });
  await createFile(draft, content);
  await rename(draft, path);
  await syncFolder(dirname(path));
}

export const codeOf = (error: unknown) =>
  error instanceof Error && 'code' in error ? error.code : undefined;

const { ENOSPC, EDQUOT, EFBIG, EIO } = constants.errno;
/** Node names the cause; LMDB gives its number, and EIO for a write that was cut short. */
const NO_ROOM = new Set<unknown>(['ENOSPC', 'EDQUOT', 'EFBIG', ENOSPC, EDQUOT, EFBIG, EIO]);
// Windows has no EDQUOT.
NO_ROOM.delete(undefined);

export const isOutOfRoom = (error: unknown) => NO_ROOM.has(codeOf(error));

export function storageError(cause: unknown): PlacetError {
  if (cause instanceof PlacetError) return cause;
  return isOutOfRoom(cause)
    ? new PlacetError('storage-full', "The node's disk is full, or takes no more", { cause })
    : new PlacetError('unavailable', 'The node could not write to its disk', { cause });
}
