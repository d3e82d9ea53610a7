// A child, and those who act for her.
import { scene } from './scene.js';

/** The birth date of someone who turned this age a month ago. */
export function aged(years) {
  const date = new Date(Date.now() - 30 * 86_400_000);
  date.setUTCFullYear(date.getUTCFullYear() - years);
  return date.toISOString().slice(0, 10);
}

/** A patient of east, whom north records as her guardian. */
export async function guardianOf({ north, east }, { identifier }, birthDate, more = {}) {
  const adult = await east.enrolPatient();
  const body = { patient: identifier, guardian: adult.identifier, birthDate, ...more };
  const { id } = await north.post('/delegations', body);
  return Object.assign(adult.under(id), { adult, delegation: id });
}

export async function proxyOf({ east }, patient, more = {}) {
  const adult = await east.enrolPatient();
  const { id, code } = await patient.post('/delegations', { name: 'Son', to: '2090', ...more });
  await adult.post('/delegations/accept', { code });
  return Object.assign(adult.under(id), { adult, delegation: id });
}

/** As {@link scene}, with a mother and a father. */
export async function family(world, years, records?) {
  const cast = await scene(world, records);
  const mother = await guardianOf(world, cast.patient, aged(years));
  const father = await guardianOf(world, cast.patient, aged(years));
  return { ...cast, mother, father, shared: () => cast.seenBy(cast.doctor, { to: undefined }) };
}
