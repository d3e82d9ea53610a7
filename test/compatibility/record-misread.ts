// Has release 0.1.0 read the forms of misread-forms.ts, and keeps its data folder:
//
//   npx tsx test/compatibility/record-misread.ts CHECKOUT-OF-0.1.0
import { rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { create } from 'tar';
import { bundle } from '../support/fhir-records.js';
import { Party } from '../support/party.js';
import { scratch } from '../support/scratch.js';
import { cohortOf, enter, FORMS, RECORDS } from './misread-forms.js';

const { serve } = await import(resolve(process.argv[2], 'src/http/serve.ts'));
const { found } = await import(resolve(process.argv[2], 'src/service/founding.ts'));

const folder = scratch();
const data = join(folder.path, 'data');
const { institutions } = await found({ data }, { institutions: ['north'] });
const { url, close } = await serve({ data, port: 0 });
const north = Object.assign(new Party(url, institutions.north.token), { id: 'north' });
await north.post('/imports?source=ehr', bundle(...RECORDS));
for (const document of Object.values(FORMS).flat()) {
  const { applied, problems } = await enter(north, document);
  if (!applied) throw new Error(JSON.stringify(problems));
}
const researcher = await north.enrolProcessor('researcher');
const cohort = await cohortOf(researcher);
await close();

// It is most of the size, and a node makes it anew.
rmSync(join(data, 'mirror'), { recursive: true });
const tokens = { north: north.token, researcher: researcher.token };
writeFileSync(join(folder.path, 'expected.json'), JSON.stringify({ tokens, cohort }));
const file = join(import.meta.dirname, 'misread-forms.tgz');
await create({ file, cwd: folder.path, gzip: true, portable: true }, [
  'data',
  'data.key',
  'expected.json',
]);
folder.remove();
