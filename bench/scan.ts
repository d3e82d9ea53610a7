import { Decision } from '../src/consent/decision.js';
import { hierarchiesOf } from '../src/contract/governance/consortium.js';
import { liveRules } from '../src/contract/rules/tables.js';
import { DataFolder } from '../src/service/storage/folder.js';
import { Replica } from '../src/service/storage/replica.js';
import { INSTITUTION, type Site } from './embedded-node.js';
import { expectCount } from './hospital.js';
import { millisecondsFor } from './load.js';

const REQUESTER = {
  processor: '',
  role: 'researcher',
  institution: INSTITUTION,
  purpose: 'cancer-research',
};
const LAB_RESULT = { id: '', dataTypes: ['lab-result'] };

/** The paper's listing 2 decides every patient. This does only that: no HTTP, and no audit. */
export async function paperScan(site: Site, matches: number): Promise<number> {
  const folder = new DataFolder(site);
  const replica = await Replica.open(folder, await folder.readKeyring());
  const { mirror, keys } = replica;
  const [trees, now] = [hierarchiesOf(mirror), mirror.now()];
  try {
    return await millisecondsFor(async () => {
      let found = 0;
      for await (const patient of keys.patients()) {
        const decision = new Decision(trees, mirror.list(liveRules, patient), REQUESTER, now);
        if (decision.allows(LAB_RESULT, now + 1)) found += 1;
      }
      expectCount('matches in the scan', found, matches);
    });
  } finally {
    await replica.close();
  }
}
