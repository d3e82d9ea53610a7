import { randomBytes } from 'node:crypto';
import { ROOT } from '../../consent/hierarchy.js';
import { OPERATOR } from '../../contract/core/caller.js';
import { Rows } from '../../contract/core/table.js';
import { execute, type InputOf } from '../../contract/execute.js';
import { Log } from '../../ledger/embedded/log.js';
import { keyringFrom, newRootKeys } from '../../sealing/keyring.js';
import { PlacetNode } from '../node.js';
import { DataFolder, type Location } from '../storage/folder.js';
import { treesOf, type Charter } from './charter.js';

export interface Founded {
  readonly institutions: Record<string, { token: string }>;
}

/** Makes the data folder and key file of a new consortium on the embedded ledger. */
export async function found(location: Location, charter: Charter): Promise<Founded> {
  const input = foundingInput(charter);
  const folder = new DataFolder(location);
  const keys = newRootKeys();
  const keyring = keyringFrom(keys);
  await folder.create(keys);
  await Log.create(folder.path('ledger'), keyring);
  const node = await PlacetNode.open(location, keyring);
  try {
    await node.batcher.submit(OPERATOR, 'foundConsortium', {
      ...input,
      nodeKey: keyring.identity.publicKey,
      labelledBy: node.records.labellingDigest,
    });
    const issued = input.members.map(
      async (member) => [member, { token: await issueToken(node, member) }] as const,
    );
    const institutions = Object.fromEntries(await Promise.all(issued));
    await folder.complete(keyring);
    return { institutions };
  } finally {
    await node.close();
  }
}

async function issueToken(node: PlacetNode, institution: string): Promise<string> {
  const input = { institution, token: node.handles.newToken() };
  const { sealedToken } = await node.batcher.submit(OPERATOR, 'issueInstitutionToken', input);
  return node.handles.reveal(sealedToken);
}

/** The founding command, tried on an empty state so that a bad charter leaves nothing behind. */
function foundingInput(charter: Charter): InputOf<'foundConsortium'> {
  const { institutions, timeZone = 'UTC', limits = {}, demo } = charter;
  const input = {
    members: [...institutions],
    timeZone,
    limits,
    demo,
    trees: treesOf(charter),
  };
  const commands = [{ name: 'foundConsortium' as const, caller: OPERATOR, input }];
  const seed = randomBytes(32).toString('hex');
  const [outcome] = execute(new NoRows(), { member: ROOT, time: 0, seed, commands }).outcomes;
  if (outcome && 'error' in outcome) throw outcome.error;
  return input;
}

class NoRows extends Rows {
  override at = () => undefined;
  override scan = () => [];
}
