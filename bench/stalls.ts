import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { utils, write } from '@e965/xlsx';
import { PlacetClient } from '../src/client/index.js';
import { whileServing, withSite, type EmbeddedNode } from './embedded-node.js';
import { downloadCohort, identifierOf, visit } from './hospital.js';
import { best, type Row, type Scenario } from './scenario.js';
import { longRecord, resultAt } from './whole-records.js';

const DAY = 86_400_000;
const daysAgo = (days: number) => new Date(Date.UTC(2022, 5) - days * DAY).toISOString();

/** The longest that another caller waits for `/healthz` while `work` runs. */
async function watch(url: string, request: string, work: () => Promise<unknown>): Promise<Row> {
  const start = performance.now();
  const over = work().then(() => true);
  let longest = 0;
  do {
    const asked = performance.now();
    await (await fetch(`${url}/healthz`)).text();
    longest = Math.max(longest, performance.now() - asked);
  } while (!(await Promise.race([over, sleep(10, false)])));
  return { request, seconds: (performance.now() - start) / 1000, 'longest wait ms': longest };
}

/** Bodies are made beforehand, so that this process holds up no call of its own. */
function poster(url: string, token: string, path: string, body: string | object) {
  const bytes = Buffer.from(typeof body === 'string' ? body : JSON.stringify(body));
  const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json' };
  return async () => {
    const answer = await fetch(`${url}/v1${path}`, { method: 'POST', headers, body: bytes });
    const text = await answer.text();
    if (!answer.ok) throw new Error(`${path}: ${text}`);
  };
}

function wideWorkbook(rows: number): Buffer {
  const sheet = utils.aoa_to_sheet([['identifier', 'name']]);
  for (let row = 2; row < rows; row++) {
    utils.sheet_add_aoa(sheet, [[`W-${row}`, 'Ann']], { origin: `A${row}` });
    utils.sheet_add_aoa(sheet, [['x']], { origin: `XFD${row}` });
  }
  return write(utils.book_new(sheet), { type: 'buffer', compression: true }) as Buffer;
}

function files({ hospital: { url }, token }: EmbeddedNode, scale: number) {
  const table = (bytes: Buffer) =>
    poster(url, token, '/imports/tables/patients', {
      ...{ system: 'urn:placet:bench:table', dryRun: true },
      content: bytes.toString('base64'),
    });
  const rows = Array.from({ length: 99_990 * scale }, (_, at) => `T-${at + 1_000};Ann ${at}`);
  const div = `<div xmlns="http://www.w3.org/1999/xhtml">${'<b>'.repeat(60_000)}</div>`;
  const xml = Buffer.from(`<Consent xmlns="http://hl7.org/fhir"><text>${div}</text></Consent>`);
  return {
    'a table at its limit': table(Buffer.from(['identifier;name', ...rows].join('\n'))),
    'a workbook with cells in the last column': table(wideWorkbook(2_000 * scale)),
    'deeply nested XML': poster(url, token, '/imports/consents', {
      files: [{ name: 'a.xml', content: xml.toString('base64') }],
    }),
  };
}

async function herRequests({ hospital }: EmbeddedNode, scale: number) {
  const { url } = hospital;
  const patient = identifierOf(0);
  const token = await hospital.invite(patient);
  const her = new PlacetClient({ url, token });
  const addRule = (rule: number) => {
    const except = Array.from({ length: 32 }, (_, at) => 2 * (32 * rule + at)).map((days) => ({
      dataFrom: daysAgo(days + 1),
      dataTo: daysAgo(days),
    }));
    return her.updateConsent({ effect: 'grant', purpose: 'any', to: '2099', except });
  };
  for (let rule = 0; rule < 10; rule++) await addRule(rule);
  const trees = await her.getHierarchies();
  const leaves = (tree: 'role' | 'dataType') =>
    trees[tree].flatMap(({ id, leaf }) => (leaf ? id : []));
  const doctor = await hospital.enrolProcessor('doctor');
  const readings = '{"t":1,"v":72},'.repeat(2_000_000 * scale);
  return {
    'a download of her long record': () => visit(doctor, 0),
    'her trail after it': () => her.listAudit().toArray(),
    'her grid over ten rules with exceptions': poster(url, token, '/consents/grid', {
      ...{ purpose: 'care', roles: leaves('role').slice(0, 14) },
      dataTypes: leaves('dataType'),
    }),
    'an upload of 30 MB': poster(
      url,
      token,
      '/assets/own',
      `{"dataType":"other","content":[${readings}{}]}`,
    ),
    'a cohort with her in it': async () =>
      downloadCohort(await hospital.enrolProcessor('researcher')),
    'her next 290 rules, each with 32 exceptions': async () => {
      for (let rule = 10; rule < 300 * scale; rule++) await addRule(rule);
    },
    'a download under them': () => visit(doctor, 0),
    'her revocation': () => her.updateConsent({ effect: 'revoke', purpose: 'any' }),
    'the obligation that follows': () => doctor.client.listObligations().toArray(),
    'her erasure': () => her.erasePatient({ confirm: true }),
  };
}

/** Each is one record, of a patient who has no other. */
function largeRecords(scale: number) {
  const letter = (contentType: string, bytes: Buffer) => ({
    resourceType: 'DocumentReference',
    content: [{ attachment: { contentType, data: bytes.toString('base64') } }],
  });
  const { code, valueQuantity } = resultAt(0);
  return {
    'a scan of 30 MB': letter('image/png', randomBytes(30e6 * scale)),
    'a letter of 5 MB': letter(
      'text/html',
      Buffer.from('<p>She walks daily.</p>'.repeat(22e4 * scale)),
    ),
    'a result with 20,000 parts': {
      ...resultAt(0),
      component: Array.from({ length: 20_000 * scale }, () => ({ code, valueQuantity })),
    },
  };
}

/** Imports one record of hers and adds another, and then gives both to a doctor and to a cohort. */
async function lifeOf({ hospital }: EmbeddedNode, index: number, name: string, large: object) {
  const patient = identifierOf(index);
  const her = { resourceType: 'Patient', id: `large-${index}`, identifier: [patient] };
  const record = { ...large, subject: { reference: `Patient/${her.id}` } };
  const bytes = Buffer.from(
    [her, { ...record, id: her.id }].map((one) => JSON.stringify(one)).join('\n'),
  );
  const doctor = await hospital.enrolProcessor('doctor');
  const asset = { patient, dataType: 'document', content: record };
  return {
    [`${name}: its import`]: () =>
      hospital.client.importRecords([{ name: 'a.ndjson', open: () => [bytes] }]),
    [`${name}: adding another`]: poster(hospital.url, doctor.token, '/assets', asset),
    [`${name}: a download`]: async () => {
      await hospital.shareAll(patient);
      await visit(doctor, index);
    },
    [`${name}: a cohort`]: async () => downloadCohort(await hospital.enrolProcessor('researcher')),
  };
}

export const stalls: Scenario = {
  name: 'stalls',
  title: 'how long one heavy request holds up other callers',
  figures: (rows) => ({ longestStallMs: best(rows, 'longest wait ms') }),
  run: ({ quick, show }) =>
    withSite(async (site) => {
      const scale = quick ? 0.1 : 1;
      const rows: Row[] = [];
      const measure = async (url: string, all: Record<string, () => Promise<unknown>>) => {
        for (const [name, work] of Object.entries(all))
          rows.push(show(await watch(url, name, work)));
      };
      await whileServing(site, (node) => {
        const { url, client } = node.hospital;
        const bytes = longRecord(0, 20_000 * scale);
        const importing = () => client.importRecords([{ name: 'a.json', open: () => [bytes] }]);
        return measure(url, {
          'an import of 20,000 records of hers': importing,
          ...files(node, scale),
        });
      });
      // On a new process, which has none of her rows in memory.
      await whileServing(site, async (node) =>
        measure(node.hospital.url, await herRequests(node, scale)),
      );
      await whileServing(site, async (node) => {
        for (const [at, [name, record]] of Object.entries(largeRecords(scale)).entries())
          await measure(node.hospital.url, await lifeOf(node, at + 1, name, record));
      });
      return rows;
    }),
};
