import { randomUUID } from 'node:crypto';
import { MRN } from './party.js';

export const newIdentifier = () => ({ system: MRN, value: randomUUID() });

export const times = (count, make) => Promise.all(Array.from({ length: count }, (_, i) => make(i)));

/** An answer's status with its problem code, such as `403 access-denied`. */
export async function verdict(call) {
  const { status, body } = await call;
  return status < 400 ? `${status}` : `${status} ${body?.code}`;
}

/**
 * A patient of north, whose data a nurse of east has added, and a doctor of south.
 *
 * @param records by name, a data type or `{dataType, date}`; the content is `{name}`
 */
export async function scene({ north, south, east }, records = { note: 'document' }) {
  const [patient, doctor, nurse] = await Promise.all([
    north.enrolPatient(),
    south.enrolProcessor('doctor'),
    east.enrolProcessor('nurse'),
  ]);
  const added = Object.entries(records).map(async ([name, record]) => {
    const { dataType, ...more } = record.dataType ? record : { dataType: record };
    return [name, (await nurse.add(patient, dataType, { name }, more)).id];
  });
  const ids = Object.fromEntries(await Promise.all(added));

  /** The names of the records that a new request lists and delivers. */
  async function seenBy(processor, terms?) {
    const access = await processor.request(patient, terms);
    const lines = await processor.download(access);
    if (lines.length !== access.assets.length) throw new Error('The list and the download differ');
    return lines.map(({ name }) => name).sort();
  }
  return { patient, doctor, nurse, ids, seenBy };
}
