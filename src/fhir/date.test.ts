import { expect, it } from 'vitest';
import { dateOf } from './date.js';

it.each([
  [{ onsetDateTime: '2001', recordedDate: '2020-01-01' }, '2001', '2001'],
  [{ period: { start: '2020-01-01', end: '2020-02' } }, '2020-01-01', '2020-02'],
  [{ period: { start: '2020-01-01' } }, '2020-01-01', '2020-01-01'],
  [
    { start: '2020-01-01T10:00:00Z', created: '2019' },
    '2020-01-01T10:00:00Z',
    '2020-01-01T10:00:00Z',
  ],
  [{ item: [{ servicedDate: '2021' }, { servicedDate: '2019' }] }, '2019', '2021'],
])('dates %j', (elements, from, to) => {
  expect(dateOf({ resourceType: 'Basic', ...elements })).toEqual({ from, to });
});

it.each([
  { resourceType: 'Patient', birthDate: '1980-01-01' },
  { resourceType: 'Observation', meta: { lastUpdated: '2020-01-01T00:00:00Z' } },
  { resourceType: 'Observation', effectiveDateTime: 'yesterday', issued: '2020-01-01' },
  { resourceType: 'Encounter', period: { end: '2020' } },
])('leaves %j undated', (resource) => expect(dateOf(resource)).toBeUndefined());
