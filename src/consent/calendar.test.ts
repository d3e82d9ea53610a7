import { Settings } from 'luxon';
import { afterEach, describe, expect, it } from 'vitest';
import { Calendar, isTimeZone } from './calendar.js';
import { FOREVER } from './period.js';

const amsterdam = new Calendar('Europe/Amsterdam');
const at = Date.parse;
const between = (from, to) => ({ from: at(from), to: at(to) });

describe('the span of a date', () => {
  it.each([
    ['Europe/Amsterdam', '2027', '2026-12-31T23:00Z', '2027-12-31T23:00Z'],
    ['Europe/Amsterdam', '2027-03', '2027-02-28T23:00Z', '2027-03-31T22:00Z'],
    ['Europe/Amsterdam', '2028-02', '2028-01-31T23:00Z', '2028-02-29T23:00Z'],
    ['Europe/Amsterdam', '2027-03-28', '2027-03-27T23:00Z', '2027-03-28T22:00Z'],
    ['Europe/Amsterdam', '2027-10-31', '2027-10-30T22:00Z', '2027-10-31T23:00Z'],
    ['Asia/Kathmandu', '2027-12-31', '2027-12-30T18:15Z', '2027-12-31T18:15Z'],
    ['Pacific/Kiritimati', '2027-01-01', '2026-12-31T10:00Z', '2027-01-01T10:00Z'],
    ['America/Sao_Paulo', '2018-11-04', '2018-11-04T03:00Z', '2018-11-05T02:00Z'],
    ['America/Sao_Paulo', '2018-11-03', '2018-11-03T03:00Z', '2018-11-04T03:00Z'],
    ['America/Sao_Paulo', '2018-02-17', '2018-02-17T02:00Z', '2018-02-18T03:00Z'],
    ['UTC', '9999', '9999-01-01T00:00Z', '+010000-01-01T00:00Z'],
  ])('in %s, %s runs from %s to %s', (zone, text, from, to) => {
    expect(new Calendar(zone).span('to', text)).toEqual(between(from, to));
  });

  describe('where midnight comes twice', () => {
    afterEach(() => {
      Settings.now = () => Date.now();
      Settings.resetCaches();
    });

    it.each(['2024-01-15', '2024-07-15'])('starts at the first, on a node started %s', (today) => {
      Settings.now = () => at(today);
      Settings.resetCaches();
      const havana = new Calendar('America/Havana');
      expect(havana.span('to', '2023-11-04').to).toBe(at('2023-11-05T04:00Z'));
      expect(havana.span('from', '2023-11-05')).toEqual(
        between('2023-11-05T04:00Z', '2023-11-06T05:00Z'),
      );
    });
  });
});

describe('a time', () => {
  it.each([
    ['2027-07-01T12:00', '2027-07-01T10:00Z'],
    ['2027-07-01T12:00:30.250Z', '2027-07-01T12:00:30.250Z'],
    ['2027-10-31T02:30:00+02:00', '2027-10-31T00:30Z'],
    ['2027-10-31T02:30:00+01:00', '2027-10-31T01:30Z'],
  ])('%s is the instant %s', (text, instant) => {
    expect(amsterdam.span('to', text)).toEqual(between(instant, instant));
  });

  it.each(['2027-03-28T02:30', '2027-10-31T02:30'])('%s needs its offset', (text) => {
    expect(() => amsterdam.span('to', text)).toThrow(/^to: .*add its UTC offset/);
  });

  it.each([
    ...['', 'tomorrow', '27', '20270331', '2027-3-1', '31-03-2027', '2027-W10', ' 2027', '2027\n'],
    ...['2027-02-29', '2027-13', '2027-00', '2027-03-31T25:00Z', '2027-03-31T10:00+15:00'],
  ])('%j is refused with the name of its field', (text) => {
    expect(() => amsterdam.span('dataTo', text)).toThrow(/^dataTo: /);
  });
});

describe('the period of a rule or request', () => {
  const now = at('2027-06-15T12:00Z');

  it('starts now and never ends, unless it says otherwise', () => {
    expect(amsterdam.upcoming(now)).toEqual({ from: now, to: FOREVER });
  });

  it('may end today, and may be one day', () => {
    expect(amsterdam.upcoming(now, undefined, '2027-06-15').to).toBe(at('2027-06-15T22:00Z'));
    expect(amsterdam.upcoming(now, '2027-07-01', '2027-07-01')).toEqual(
      between('2027-06-30T22:00Z', '2027-07-01T22:00Z'),
    );
  });

  it.each(['2027-06-14', '2027-06-15T12:00Z'])('has ended if it runs to %s', (to) => {
    expect(() => amsterdam.upcoming(now, '2020', to)).toThrow(/already ended/);
  });

  it.each([
    ['2029', '2028'],
    ['2028-01-01T10:00Z', '2028-01-01T10:00Z'],
  ])('cannot run from %s to %s', (from, to) => {
    expect(() => amsterdam.upcoming(now, from, to)).toThrow('to: must be later than from');
  });
});

describe('the date of data', () => {
  it('is never empty, and encloses ends that are given backwards', () => {
    expect(amsterdam.dataDate('date', '2020-01-01T10:00Z', '2020-01-01T10:00Z')).toEqual(
      between('2020-01-01T10:00Z', '2020-01-01T10:00:00.001Z'),
    );
    expect(amsterdam.dataDate('date', '2021', '2020')).toEqual(
      between('2019-12-31T23:00Z', '2021-12-31T23:00Z'),
    );
  });
});

it('knows a time zone by its IANA name only', () => {
  expect(['Europe/Amsterdam', 'UTC', 'Amsterdam', 'local', ''].filter(isTimeZone)).toEqual([
    'Europe/Amsterdam',
    'UTC',
  ]);
});
