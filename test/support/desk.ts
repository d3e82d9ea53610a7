// North's consent office.
import { randomUUID } from 'node:crypto';
import { extractText } from 'unpdf';
import { care } from '../../src/service/desk/examples/care.js';
import { research } from '../../src/service/desk/examples/research.js';
import { pdfOf, printed } from './pdf.js';
import { scene } from './scene.js';

export const STROKES = {
  strokes: [
    [
      [10, 10],
      [90, 60],
    ],
  ],
};

export const daysAgo = (days) =>
  new Date(Date.now() - days * 86_400_000).toISOString().slice(0, 10);

export const onPaper = (more = {}) => ({
  day: daysAgo(0),
  scan: pdfOf([printed(randomUUID())]),
  ...more,
});

/** No two signatures are alike. */
export const onTablet = (more = {}) => ({
  signature: { strokes: [...STROKES.strokes, [[Math.random(), Math.random()]]] },
  ...more,
});

export async function textOf({ bytes }) {
  const { text } = await extractText(new Uint8Array(bytes), { mergePages: true });
  // It goes by glyphs, and gives a control character for a mark that a font draws apart.
  return text.replace(/[\s\p{Cc}]+/gu, ' ');
}

const staffs = new WeakMap();

/** Two clerks and a privacy officer, once for each consortium. */
export function staffOf({ north }) {
  const hire = async () => ({
    clerk: await north.enrolAdministrator('clerk'),
    colleague: await north.enrolAdministrator('clerk'),
    officer: await north.enrolAdministrator('privacy-officer'),
  });
  return staffs.get(north) ?? staffs.set(north, hire()).get(north);
}

/** An example form under an id of its own, and what the desk does with it. */
export async function formOf(world, example = care, more = {}) {
  const staff = await staffOf(world);
  const definition = { ...example, id: randomUUID(), ...more };
  const { id } = await world.north.post('/forms', definition);
  const path = `/forms/${id}`;
  const filled = ({ identifier }, parts, how = onTablet()) => ({
    ...{ patient: identifier, version: 1, parts },
    ...how,
  });
  const standing = ({ identifier }) => staff.clerk.post(`${path}/status`, { patient: identifier });
  return {
    ...{ ...staff, id, path, definition, filled, standing },
    take: (...args) => staff.clerk.post(`${path}/take`, filled(...args)),
    sign: (patient, parts, rest = {}) =>
      patient.post(`${path}/sign`, { version: 1, parts, signature: { name: 'Me' }, ...rest }),
    act: (who, signed, act, body) => who.post(`/forms/signed/${signed.id}/${act}`, body),
    pass: (signed) =>
      staff.colleague.post(`/forms/signed/${signed.id}/check`, { finding: 'passed' }),
    status: async (patient) => (await standing(patient)).status,
  };
}

const RECORDS = { note: 'document', mood: 'mental-health' };

/** As {@link scene}, with the care form. `shared` is what her doctor gets. */
export async function careScene(world, more = {}, records = RECORDS) {
  const [cast, form] = await Promise.all([scene(world, records), formOf(world, care, more)]);
  return { ...cast, form, shared: () => cast.seenBy(cast.doctor, { to: undefined }) };
}

/** With a result of last year and one of tomorrow. `shared` is what a cohort has. */
export async function researchScene(world, more = {}) {
  const dated = (days) => ({ dataType: 'lab-result', date: daysAgo(days) });
  const [cast, form, researcher] = await Promise.all([
    scene(world, { old: dated(365), new: dated(-1) }),
    formOf(world, research, more),
    world.south.enrolProcessor('researcher'),
  ]);
  const terms = { purpose: 'cancer-research', to: undefined };
  const shared = async () => {
    const lines = await researcher.download(await researcher.cohort(terms));
    return lines.map(({ name }) => name).sort();
  };
  return { ...cast, form, researcher, terms, shared };
}
