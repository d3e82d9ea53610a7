import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { withEmbeddedNode, type EmbeddedNode } from './embedded-node.js';
import { downloadCohort, expectCount, identifierOf, visit, type Processor } from './hospital.js';
import { bytesIn } from './resources.js';
import { figuresIn, type Row, type Scenario } from './scenario.js';
import { longRecord, resultAt, wholeRecords, whyNoRecords, type Bundle } from './whole-records.js';

const KEY = randomBytes(32);
const VISITS = 20;
const ADDITIONS = 15;
/** Long enough for the mirror to reach the disk. */
const SETTLE_MS = 500;

async function timed<T>(work: () => Promise<T>): Promise<[seconds: number, result: T]> {
  const start = performance.now();
  const result = await work();
  return [(performance.now() - start) / 1000, result];
}

/** The least that an import could do: parse, seal each resource, and flush each Bundle. */
async function importFloor(folder: string, bundles: readonly Buffer[]): Promise<Buffer[]> {
  const file = await open(join(folder, 'floor'), 'w');
  const all: Buffer[] = [];
  for (const bytes of bundles) {
    const sealed = (JSON.parse(bytes.toString()) as Bundle).entry.map(({ resource }) => {
      const iv = randomBytes(12);
      const cipher = createCipheriv('aes-256-gcm', KEY, iv);
      const body = [cipher.update(JSON.stringify(resource)), cipher.final()];
      return Buffer.concat([iv, cipher.getAuthTag(), ...body]);
    });
    await file.writev(sealed);
    await file.datasync();
    all.push(...sealed);
  }
  await file.close();
  return all;
}

/** The least that a cohort could do: open, parse and write each resource. */
async function cohortFloor(folder: string, sealed: readonly Buffer[]): Promise<void> {
  const file = await open(join(folder, 'floor'), 'w');
  for (let at = 0; at < sealed.length; at += 1_000) {
    const lines = sealed.slice(at, at + 1_000).map((one) => {
      const decipher = createDecipheriv('aes-256-gcm', KEY, one.subarray(0, 12));
      const text = decipher.setAuthTag(one.subarray(12, 28)).update(one.subarray(28)).toString();
      decipher.final();
      return `${JSON.stringify(JSON.parse(text))}\n`;
    });
    await file.write(lines.join(''));
  }
  await file.close();
}

const importInto = ({ hospital }: EmbeddedNode, bundles: readonly Buffer[]) =>
  hospital.client.importRecords(
    bundles.map((bytes, at) => ({ name: `${at}.json`, open: () => [bytes] })),
  );

async function growthOf({ data }: EmbeddedNode, work: () => Promise<unknown>): Promise<number> {
  await sleep(SETTLE_MS);
  const before = bytesIn(data);
  await work();
  await sleep(SETTLE_MS);
  return bytesIn(data) - before;
}

/** Each by another doctor, so that none finds the rows of an earlier visit to write over. */
async function bytesPerVisit(node: EmbeddedNode, index: number, least: number) {
  const doctors: Processor[] = [];
  while (doctors.length < VISITS) doctors.push(await node.hospital.enrolProcessor('doctor'));
  const bytes = await growthOf(node, async () => {
    for (const doctor of doctors) {
      if ((await visit(doctor, index)) < least) throw new Error('A download lacks records');
    }
  });
  return bytes / VISITS;
}

async function wholeRecordRows(node: EmbeddedNode, patients: number): Promise<Row[]> {
  const { hospital, folder } = node;
  const bundles = wholeRecords(patients);
  await importFloor(folder, bundles);
  const [floor, sealed] = await timed(() => importFloor(folder, bundles));
  const rateOf = (figure: string, count: number, seconds: number, floorSeconds = floor) => {
    const [ours, least] = [count / seconds, sealed.length / floorSeconds];
    return { figure, value: ours / least, 'per second': ours, 'floor per second': least };
  };

  let first = 0;
  const bytes = await growthOf(node, async () => {
    const [seconds, report] = await timed(() => importInto(node, bundles));
    expectCount('resources stored', report.stored, report.resources - report.noPatient);
    first = seconds;
  });
  const [again, report] = await timed(() => importInto(node, bundles));
  expectCount('resources stored again', report.stored, 0);

  for (let index = 0; index < patients; index++) await hospital.shareAll(identifierOf(index));
  const researcher = await hospital.enrolProcessor('researcher');
  const [cohort, lines] = await timed(() => downloadCohort(researcher));
  if (lines < report.unchanged) throw new Error('The cohort lacks records');
  const [opening] = await timed(() => cohortFloor(folder, sealed));

  const sizes = bundles.map((bytes) => (JSON.parse(bytes.toString()) as Bundle).entry.length);
  const most = Math.max(...sizes);
  const imported = sealed.reduce((sum, { length }) => sum + length - 28, 0);
  return [
    rateOf('importVsFloor', sealed.length, first),
    rateOf('reimportVsFloor', sealed.length, again),
    rateOf('cohortVsFloor', lines, cohort, opening),
    { figure: 'folderVsJson', value: bytes / imported },
    { figure: 'visitBytes', value: await bytesPerVisit(node, sizes.indexOf(most), most / 2) },
  ];
}

async function longRecordRows(node: EmbeddedNode, results: number): Promise<Row[]> {
  const { hospital } = node;
  const [short, long] = [1e6, 1e6 + 1];
  await importInto(node, [longRecord(short, 20), longRecord(long, results)]);
  await hospital.shareAll(identifierOf(long));
  const { client } = await hospital.enrolProcessor('doctor');
  const times = new Map<number, number[]>([short, long].map((index) => [index, []]));
  for (let turn = 0; turn < ADDITIONS; turn++) {
    for (const [index, all] of times) {
      const patient = identifierOf(index);
      const asset = { patient, dataType: 'vital-signs', content: resultAt(-turn) };
      all.push((await timed(() => client.addDataAsset(asset)))[0]);
    }
  }
  const [few = 0, many = 0] = [...times.values()].map(
    (all) => all.sort((a, b) => a - b)[ADDITIONS >> 1],
  );
  return [
    { figure: 'additionGrowth', value: many / few },
    { figure: 'longVisitBytes', value: await bytesPerVisit(node, long, results) },
  ];
}

export const records: Scenario = {
  name: 'records',
  title: 'whole records: importing, a cohort, visits and disk, beside floors',
  whyNot: whyNoRecords,
  figures: figuresIn,
  run: ({ quick }) =>
    withEmbeddedNode(async (node) => [
      ...(await wholeRecordRows(node, quick ? 30 : 180)),
      ...(await longRecordRows(node, quick ? 1_000 : 20_000)),
    ]),
};
