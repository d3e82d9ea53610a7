import { whileServing, withSite } from './embedded-node.js';
import { identifierOf } from './hospital.js';
import { inTurn, millisecondsFor, percentile, spread } from './load.js';
import { enrolAll } from './population.js';
import { best, type Row, type Scenario } from './scenario.js';

const TURNS = 100;
const SYLLABLES = 'ba dé fi gö ka lu mi no pa ri sü te va wo ye zi'.split(' ');

const wordOf = (number: number, length: number) =>
  Array.from({ length }, (_, at) => inTurn(SYLLABLES, number >> (4 * at))).join('');

/** 256 given names and 4,096 family names, so that each is common. */
const nameOf = (index: number) => [wordOf(spread(index, 257), 2), wordOf(index, 3)] as const;

const SEARCHES = {
  number: (index: number) => identifierOf(index).value,
  'family name': (index: number) => nameOf(index)[1],
  'both names, reversed': (index: number) => nameOf(index).toReversed().join(', ').toUpperCase(),
  // It has the candidates of a common name read, and none of them fits.
  'a name that nobody has': (index: number) => `${nameOf(index)[1]}x`,
};

export const search: Scenario = {
  name: 'search',
  title: 'finding a patient at the desk',
  figures: (rows) => ({ searchMs: best(rows, 'p99 ms') }),
  run: ({ quick }) =>
    withSite(async (site) => {
      const patients = quick ? 20_000 : 1_000_000;
      await enrolAll(site, patients, (index) => nameOf(index).join(' '));
      return whileServing(site, async ({ hospital: { client } }) => {
        const rows: Row[] = [];
        for (const [at, [by, textFor]] of Object.entries(SEARCHES).entries()) {
          const times: number[] = [];
          for (let turn = at * TURNS; times.length < TURNS; turn++) {
            const ask = async () => {
              const { items } = await client.searchPatients({
                search: textFor(spread(turn, patients)),
              });
              if (items.length > 0 === by.includes('nobody'))
                throw new Error(`A search by ${by} is wrong`);
            };
            times.push(await millisecondsFor(ask));
          }
          rows.push({
            patients,
            by,
            'median ms': percentile(times, 50),
            'p99 ms': percentile(times, 99),
          });
        }
        return rows;
      });
    }),
};
