import { createPrivateKey, X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { z } from 'zod';
import { nodeId } from '../../consent/hierarchy.js';
import { invalid } from '../../errors.js';
import { readJsonFile } from '../../input/file.js';
import { parseInput } from '../../input/schema.js';

const address = z.string().refine((text) => {
  const port = Number(/^[^\s/]+:(\d+)$/.exec(text)?.[1]);
  return port > 0 && port < 65_536;
}, 'must be host:port');

/** A path, which becomes the content of the file once `parse` has accepted it. */
const pemFile = (folder: string, what: string, parse: (pem: Buffer) => unknown) =>
  z.string().transform((path, context) => {
    let problem = 'cannot be read';
    try {
      const content = readFileSync(resolve(folder, path));
      problem = `is not ${what} in PEM form`;
      parse(content);
      if (content.includes('-----BEGIN ')) return content;
    } catch {
      // The cause is in `problem`.
    }
    context.addIssue({ code: 'custom', message: `${path} ${problem}` });
    return z.NEVER;
  });

const certificates = (folder: string) =>
  pemFile(folder, 'a certificate', (pem) => new X509Certificate(pem));

const keyPair = (folder: string) =>
  z
    .strictObject({
      certificate: certificates(folder),
      key: pemFile(folder, 'an unencrypted private key', createPrivateKey),
    })
    .refine(
      ({ certificate, key }) =>
        new X509Certificate(certificate).checkPrivateKey(createPrivateKey(key)),
      { path: ['key'], error: 'does not belong to the certificate' },
    );

const schemaIn = (folder: string) =>
  z.strictObject({
    /** The member that this node is. It must be among `members`. */
    institution: nodeId,
    channel: z.string().default('placet'),
    /** An MSP identity of the member, which signs transactions. */
    identity: keyPair(folder),
    peer: z.strictObject({ address, serverName: z.string().optional() }),
    /** What the node shows to its peer and to other nodes, from the member's TLS authority. */
    tls: keyPair(folder),
    chaincode: z.strictObject({
      name: z.string().default('placet'),
      listen: address,
      packageId: z.string().optional(),
    }),
    /** Where other members' nodes fetch content from this one. */
    delivery: z.strictObject({ listen: address }),
    members: z
      .array(
        z.strictObject({
          institution: nodeId,
          mspId: z.string().regex(/^[\w.-]+$/, 'must be an MSP id, such as Org1MSP'),
          tlsRoots: certificates(folder),
          address,
        }),
      )
      .min(1),
    maxSkewSeconds: z.number().positive().max(300).default(15),
    commitSeconds: z.number().positive().max(3_600).default(30),
  });

type Schema = ReturnType<typeof schemaIn>;
export type FabricConfigFile = z.input<Schema>;
export type Member = z.output<Schema>['members'][number];
export type FabricConfig = z.output<Schema> & { readonly self: Member };

/** Reads a node's place in a Fabric network. Paths in the file are relative to it. */
export async function readFabricConfig(path: string): Promise<FabricConfig> {
  const config = await readJsonFile(path, schemaIn(dirname(path)));
  for (const field of ['institution', 'mspId'] as const) {
    if (new Set(config.members.map((member) => member[field])).size < config.members.length) {
      throw invalid(`${path}: members`, `two have the same ${field}`);
    }
  }
  const self = config.members.find(({ institution }) => institution === config.institution);
  if (!self) throw invalid(`${path}: institution`, 'is not among the members');
  return { ...config, self };
}

export const readKeyPair = (paths: FabricConfigFile['tls']) => parseInput(keyPair('.'), paths);

export function parseAddress(field: string, text: string): string {
  if (!address.safeParse(text).success) throw invalid(field, 'must be host:port');
  return text;
}
