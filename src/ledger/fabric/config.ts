import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { z } from 'zod';
import { nodeId } from '../../consent/hierarchy.js';
import { invalid } from '../../errors.js';
import { readJsonFile } from '../../input/file.js';

const address = z.string().regex(/^\S+:\d{1,5}$/, 'must be host:port');

const pemFile = (folder: string) =>
  z.string().transform((path, context) => {
    try {
      const content = readFileSync(resolve(folder, path));
      if (content.includes('-----BEGIN ')) return content;
      context.addIssue({ code: 'custom', message: `${path} is not in PEM form` });
    } catch {
      context.addIssue({ code: 'custom', message: `${path} cannot be read` });
    }
    return z.NEVER;
  });

const schemaWith = (file: ReturnType<typeof pemFile>) =>
  z.strictObject({
    /** The member that this node is. It must be among `members`. */
    institution: nodeId,
    channel: z.string().default('placet'),
    /** An MSP identity of the member, which signs transactions. */
    identity: z.strictObject({ certificate: file, key: file }),
    peer: z.strictObject({ address, serverName: z.string().optional() }),
    /** What the node shows to its peer and to other nodes, from the member's TLS authority. */
    tls: z.strictObject({ certificate: file, key: file }),
    chaincode: z.strictObject({
      name: z.string().default('placet'),
      listen: address,
      packageId: z.string().optional(),
    }),
    /** Where other members' nodes fetch content from this one. */
    delivery: z.strictObject({ listen: address }),
    members: z
      .array(z.strictObject({ institution: nodeId, mspId: z.string(), tlsRoots: file, address }))
      .min(1),
    maxSkewSeconds: z.number().positive().max(300).default(15),
    commitSeconds: z.number().positive().max(3_600).default(30),
  });

type Schema = ReturnType<typeof schemaWith>;
export type FabricConfigFile = z.input<Schema>;
export type Member = z.output<Schema>['members'][number];
export type FabricConfig = z.output<Schema> & { readonly self: Member };

/** Reads a node's place in a Fabric network. Paths in the file are relative to it. */
export async function readFabricConfig(path: string): Promise<FabricConfig> {
  const config = await readJsonFile(path, schemaWith(pemFile(dirname(path))));
  for (const field of ['institution', 'mspId'] as const) {
    if (new Set(config.members.map((member) => member[field])).size < config.members.length) {
      throw invalid(`${path}: members`, `two have the same ${field}`);
    }
  }
  const self = config.members.find(({ institution }) => institution === config.institution);
  if (!self) throw invalid(`${path}: institution`, 'is not among the members');
  return { ...config, self };
}
