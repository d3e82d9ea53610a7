import { expect, it } from 'vitest';
import { deflate, inflate } from './deflate.js';

const TEXT = '{"resourceType":"Observation","status":"final","subject":{"reference":"Patient/1"}}';

it('opens what is stored, which depends on the dictionary', () => {
  expect(inflate(Buffer.from('2310d318314c20040c81460200', 'hex')).toString()).toBe(TEXT);
  expect(deflate(Buffer.from(TEXT)).length).toBeLessThan(TEXT.length / 3);
});
