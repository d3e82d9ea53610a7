import { hash } from 'node:crypto';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { create } from 'tar';
import { KEY_COLLECTION } from './world-state.js';

export interface PackageOptions {
  readonly label: string;
  /** Where the peer reaches the node's chaincode port. */
  readonly address: string;
  /** By which the peer checks the node. */
  readonly tlsRoots: Buffer;
  /** By which the node checks the peer. The package holds this key, so keep it private. */
  readonly client: { readonly certificate: Buffer; readonly key: Buffer };
}

/** A chaincode-as-a-service package: no code, only how one member's peer reaches its node. */
export async function packageChaincode({ label, address, tlsRoots, client }: PackageOptions) {
  const connection = {
    address,
    // Short, so that the other members soon pass over a node that is down.
    dial_timeout: '2s',
    tls_required: true,
    client_auth_required: true,
    root_cert: tlsRoots.toString(),
    client_cert: client.certificate.toString(),
    client_key: client.key.toString(),
  };
  const code = await tarOf({ 'connection.json': JSON.stringify(connection) });
  const metadata = JSON.stringify({ type: 'ccaas', label });
  const bytes = await tarOf({ 'metadata.json': metadata, 'code.tar.gz': code });
  return { bytes, packageId: `${label}:${hash('sha256', bytes)}` };
}

/** The collection that the chaincode's definition must name, for the members' MSP ids. */
export const collectionsFor = (mspIds: readonly string[]) => [
  {
    name: KEY_COLLECTION,
    policy: `OR(${mspIds.map((id) => `'${id}.member'`).join(',')})`,
    // Every endorser makes the key itself, so a majority of peers has it without any push.
    requiredPeerCount: 0,
    maxPeerCount: mspIds.length - 1,
    blockToLive: 0,
    memberOnlyRead: true,
    memberOnlyWrite: true,
  },
];

async function tarOf(files: Record<string, string | Buffer>): Promise<Buffer> {
  const cwd = await mkdtemp(join(tmpdir(), 'placet-package-'));
  try {
    for (const [name, content] of Object.entries(files)) {
      await writeFile(join(cwd, name), content, { mode: 0o644 });
    }
    const file = join(cwd, 'archive');
    await create({ cwd, file, gzip: true, portable: true, noMtime: true }, Object.keys(files));
    return await readFile(file);
  } finally {
    await rm(cwd, { recursive: true, force: true });
  }
}
