import { describe, expect, it } from 'vitest';
import { DEFAULT_TREES } from '../../../src/consent/default-trees.js';
import { Hierarchy, perTree } from '../../../src/consent/hierarchy.js';
import * as en from '../i18n/en/index.js';
import { createWords } from '../i18n/words.js';
import { createVocabulary } from '../trees/vocabulary.js';
import { presetsFor, ruleFrom } from './presets.js';
import { caveatsOf, describeRule, wordingOf } from './sentences.js';
import { isPause } from './terms.js';

function vocabulary(own = {}) {
  const trees = { ...DEFAULT_TREES, institution: [{ id: 'north', parent: 'any' }], ...own };
  const hierarchies = perTree((tree) => new Hierarchy(tree, trees[tree]).nodes);
  return createVocabulary(createWords('en-GB', en), hierarchies, 'Europe/Amsterdam');
}
const words = vocabulary();
const told = (rule) => wordingOf(describeRule(words, rule));
const GRANT = { effect: 'grant', role: 'doctor', purpose: 'treatment' };

describe('a rule in words', () => {
  it("ends on its last day in the consortium's zone, or at its hour", () => {
    expect(told({ ...GRANT, to: '2030-12-31T23:00:00.000Z' })).toContain('31 December 2030.');
    expect(told({ ...GRANT, to: '2030-06-15T12:30:00.000Z' })).toMatch(/June 2030 at \d\d:\d\d/);
  });

  it('says that a wide grant includes sensitive records, unless all are left out for all', () => {
    const includes = (except) => /That includes.*sensitive/.test(told({ ...GRANT, except }));
    expect(includes([])).toBe(true);
    expect(includes([{ dataType: 'genetic' }])).toBe(true);
    expect(includes([{ dataType: 'sensitive', institution: 'north' }])).toBe(true);
    expect(includes([{ dataType: 'sensitive' }])).toBe(false);
  });

  it('says that keeping diagnoses private keeps sensitive ones back too', () => {
    expect(told({ effect: 'block', dataType: 'condition' })).toContain('kept back too');
    expect(told({ effect: 'block', dataType: 'genetic' })).not.toContain('kept back');
  });

  it('warns when another rule undoes what this one seems to promise', () => {
    const [revoke, careful] = [
      { effect: 'revoke' },
      { ...GRANT, except: [{ dataType: 'genetic' }] },
    ];
    expect(caveatsOf(words, revoke, [GRANT, revoke])).toEqual([]);
    expect(caveatsOf(words, revoke, [revoke, GRANT])).toEqual([en.messages['rule.sharedAgain']]);
    expect(caveatsOf(words, careful, [GRANT])).toEqual([en.messages['rule.sharedElsewhere']]);
  });

  it('tells the refusals that the node lists among the exceptions of a grant', () => {
    const refusal = { purpose: 'diabetes-research', from: '2020-01-01T10:00:00.000Z' };
    const revoke = { effect: 'revoke', status: 'active', ...refusal };
    const broad = { effect: 'grant', status: 'active', purpose: 'research', except: [refusal] };
    expect(told(broad)).toContain('This does not apply to requests for diabetes research.');
    expect(caveatsOf(words, revoke, [revoke, broad])).toEqual([]);
    expect(told({ ...broad, except: [{ ...refusal, from: '2999-01-01' }] })).toContain('2999');
    expect(describeRule(words, { ...broad, except: [{ from: refusal.from }] }).notes).toEqual([
      en.messages['rule.overridden'],
    ]);
  });

  it("uses a consortium's own label for an id that the defaults have too", () => {
    const own = vocabulary({ role: [{ id: 'doctor', parent: 'any', label: 'Dentist' }] });
    expect(describeRule(own, GRANT).sentence).toMatch(/^People in the role “Dentist”/);
  });
});

describe('the presets', () => {
  it('are left out where the trees lack their nodes, and never widened', () => {
    const { trees } = vocabulary({ role: [{ id: 'doctor', parent: 'any' }] });
    expect(presetsFor(trees, 'north').map(({ id }) => id)).toEqual(['private']);
    expect(presetsFor(words.trees, undefined).map(({ id }) => id)).not.toContain('care-team');
  });

  it('leave sensitive records out without a yes', () => {
    const [careTeam] = presetsFor(words.trees, 'north');
    expect(ruleFrom(careTeam, {}).except).toEqual([{ dataType: 'sensitive' }]);
    expect(ruleFrom(careTeam, { sensitive: true }).except).toBeUndefined();
  });
});

it('calls only a block of everything, without an end, a pause', () => {
  const pause = { ...perTree(() => 'any'), effect: 'block', status: 'active', except: [] };
  const narrower = [{ role: 'nurse' }, { to: '2030' }, { except: [{}] }, { effect: 'revoke' }];
  expect(isPause(pause)).toBe(true);
  expect(narrower.filter((change) => isPause({ ...pause, ...change }))).toEqual([]);
});
