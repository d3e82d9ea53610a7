// A FHIR server on loopback that has the habits of real ones, a habit for each patient.
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { MRN } from './party.js';

export const searchset = (resources, more = {}) => ({
  ...{ resourceType: 'Bundle', type: 'searchset', ...more },
  entry: resources.map((resource) => ({ resource })),
});

export const outcome = (severity, code) => ({
  resourceType: 'OperationOutcome',
  issue: [{ severity, code }],
});

export async function serverWithHabits() {
  const charts = [];
  const own = { honours: () => true };

  function answerTo({ url: target, headers }) {
    if (!own.honours(headers.authorization)) return { status: 401 };
    const { pathname, searchParams: query } = new URL(target, url);
    const path = pathname.replace(/^\/r4\/?/, '');
    const chart = charts.find(({ herself: { id, identifier } }) =>
      [id, identifier[0].value].some((name) => target.includes(name)),
    );
    if (!chart) return { body: searchset([]) };
    const { herself, records, habit } = chart;
    const found = [herself, ...records].filter(({ resourceType }) => resourceType === path);
    const usual = path.endsWith('$everything')
      ? { status: 404 }
      : { body: path === `Patient/${herself.id}` ? herself : searchset(found) };
    return habit({ path, query, found, herself }) || usual;
  }

  const server = createServer((request, response) => {
    const { status = 200, headers, body = outcome('error', 'processing') } = answerTo(request);
    response.writeHead(status, headers).end(JSON.stringify(body));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${server.address().port}/r4`;

  return Object.assign(own, {
    url,
    /** A patient with two allergies and a weight. `habit` may answer in the server's place. */
    add(habit = () => false, { id = randomUUID(), base = '' } = {}) {
      const identifier = { system: MRN, value: randomUUID() };
      const herself = { resourceType: 'Patient', id, identifier: [identifier] };
      const her = { reference: `${base}Patient/${id}` };
      const record = (resourceType, text, more) => {
        return { resourceType, id: randomUUID(), code: { text }, ...more };
      };
      const records = [
        ...['Peanut', 'Latex'].map((text) => record('AllergyIntolerance', text, { patient: her })),
        record('Observation', 'Weight', { subject: her }),
      ];
      charts.push({ herself, records, habit });
      return { id, identifier };
    },
    close: () => void server.close().closeAllConnections(),
  });
}
