import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { allowedAt, instantsOf } from '../../../test/support/consent-model.js';
import { expectValid } from '../../../test/support/fhir-validator.js';
import { END, SEED, situation, translate } from '../../../test/support/situations.js';
import { Calendar } from '../../consent/calendar.js';
import { Decision } from '../../consent/decision.js';
import { readRule } from '../../consent/rule.js';
import { readConsents } from './documents.js';
import { consentBundle } from './export.js';

const PATIENT = {
  name: 'Ada',
  home: 'north',
  identifiers: [{ system: 'urn:example', value: '1' }],
};

describe('exported rules', () => {
  it('are valid FHIR, and import back to the decisions of the model', () => {
    const seen = { true: 0, false: 0 };
    const property = fc.property(situation, (drawn) => {
      // A grant always has an end.
      const ended = (rule) =>
        rule.effect === 'grant' ? { ...rule, during: rule.during ?? [0, END] } : rule;
      const given = { ...drawn, rules: drawn.rules.map(ended) };
      const { hierarchies, rules, assets } = translate(given);
      const stored = rules.map((rule, index) => ({ ...rule, id: `r${index}`, createdAt: 0 }));
      const bundle = expectValid(consentBundle(hierarchies, PATIENT, stored));

      const setting = { hierarchies, calendar: new Calendar('Asia/Tokyo'), now: 0 };
      const bytes = Buffer.from(JSON.stringify({ ...bundle, entry: bundle.entry.toReversed() }));
      const { documents, problems } = readConsents([{ name: '', bytes }], setting, () => []);
      expect(problems).toEqual([]);
      const back = documents
        .sort((a, b) => a.date - b.date)
        .flatMap((document) => document.rules.map((rule) => readRule(rule, setting)));
      for (const instant of instantsOf([0, END])) {
        const decision = new Decision(hierarchies, back, given.requester, instant);
        for (const asset of assets) {
          const meant = allowedAt(given.trees, given.rules, given.requester, asset, instant);
          seen[meant] += 1;
          expect(decision.allows(asset, instant + 1)).toBe(meant);
        }
      }
    });
    fc.assert(property, { seed: SEED, numRuns: 300 });
    expect(Math.min(seen.true, seen.false)).toBeGreaterThan(1_000);
  });
});
