import { z } from 'zod';
import { readJsonFile } from '../../input/file.js';
import { formatField } from '../../input/schema.js';
import { KEY_BYTES } from '../../sealing/cipher.js';
import type { RootKeys } from '../../sealing/keyring.js';

const FORMAT = 1;

const rootKey = z
  .base64()
  .transform((text) => Buffer.from(text, 'base64'))
  .refine((key) => key.length === KEY_BYTES, `must be ${KEY_BYTES} bytes`);

export const consortiumKeys = z.array(rootKey);

/** A node that has not joined yet has no `consortium` keys. */
export const rootKeys = z.object({
  format: formatField(FORMAT),
  consortium: consortiumKeys,
  node: rootKey,
});

export const asText = (keys: readonly Buffer[]) => keys.map((key) => key.toString('base64'));

export function keyFileText({ consortium, node }: RootKeys): string {
  const file = { format: FORMAT, consortium: asText(consortium), node: node.toString('base64') };
  return `${JSON.stringify(file)}\n`;
}

export const readKeyFile = (path: string): Promise<RootKeys> => readJsonFile(path, rootKeys);
