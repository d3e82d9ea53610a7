import { expect, it } from 'vitest';
import { readDay } from './dates.js';

it.for([
  ...[
    '2027-03-31',
    '2027/3/31',
    '20270331',
    '31-03-2027',
    '3/31/2027',
    '31.3.2027',
    '31/03/2027 00:00',
  ],
  ...['31 March 2027', 'Mar 31st, 2027', '31-mrt-2027', '31. März 2027', '31 de marzo de 2027'],
])('reads %s', (text) => expect(readDay(text)).toBe('2027-03-31'));

it('reads a date that has two readings only by a rule', () => {
  expect(() => readDay('03/04/2027')).toThrow('may be 2027-04-03 or 2027-03-04; give --date-order');
  expect([readDay('03/04/2027', 'dmy'), readDay('03/04/2027', 'mdy')]).toEqual([
    '2027-04-03',
    '2027-03-04',
  ]);
  expect(['03.04.2027', '4/4/2027', '2027'].map((text) => readDay(text))).toEqual([
    '2027-04-03',
    '2027-04-04',
    '2027',
  ]);
});

it.for([
  ['31/03/27', 'four digits'],
  ['30-02-2027', 'not a day'],
  ['46477', 'not a date'],
  ['next spring', 'not a date'],
  ['2027-13', 'not a date'],
])('refuses %s', ([text, cause]) => expect(() => readDay(text)).toThrow(cause));

it('refuses a date that contradicts the order that was given', () => {
  expect(() => readDay('3/31/2027', 'dmy')).toThrow('as dmy');
});
