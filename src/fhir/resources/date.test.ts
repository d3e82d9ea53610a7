import { expect, it } from 'vitest';
import { dateOf } from './date.js';

it.each([
  [{ onsetDateTime: '2001', recordedDate: '2020-01-01' }, '2001', '2001'],
  [{ period: { start: '2020-01-01', end: '2020-02' } }, '2020-01-01', '2020-02'],
  [{ period: { start: '2020-01-01' } }, '2020-01-01', undefined],
  [{ start: '2020-01-01T10:00:00Z', created: '2019' }, '2020-01-01T10:00:00Z', undefined],
  [{ item: [{ servicedDate: '2021' }, { servicedDate: '2019' }] }, '2019', '2021'],
  [{ item: [{ servicedDate: '2021-06' }, { servicedDate: '2021' }] }, '2021', '2021'],
  [{ effectivePeriod: { start: '2020', _end: { extension: [] } } }, '2020', undefined],
  [{ item: [{ servicedDate: '2021' }, { servicedPeriod: { start: '2019' } }] }, '2019', undefined],
  [
    { effectiveTiming: { event: ['2020'], repeat: { boundsPeriod: { start: '2020' } } } },
    '2020',
    undefined,
  ],
  [
    { authoredOn: '2019', occurrenceTiming: { repeat: { boundsPeriod: { start: '2020' } } } },
    '2019',
    undefined,
  ],
])('dates %j', (elements, from, to) => {
  expect(dateOf({ resourceType: 'Basic', ...elements })).toEqual({ from, to });
});

it.each([
  { resourceType: 'Patient', birthDate: '1980-01-01' },
  { resourceType: 'Observation', meta: { lastUpdated: '2020-01-01T00:00:00Z' } },
  { resourceType: 'Observation', effectiveDateTime: 'yesterday', issued: '2020-01-01' },
  { resourceType: 'Encounter', period: { end: '2020' } },
])('leaves %j undated', (resource) => expect(dateOf(resource)).toBeUndefined());
