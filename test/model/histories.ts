// Histories as plain data, each made from its seed alone, and the shrinking of one that fails.
import { BIRTH_DATES } from './oracle/world.js';

/** Mulberry32. A library's generators would cost as much as running the history does. */
function diceOf(seed) {
  let state = Math.imul(seed, 0x9e3779b1);
  const next = () => {
    state = (state + 0x6d2b79f5) | 0;
    let bits = Math.imul(state ^ (state >>> 15), state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  };
  const below = (count) => Math.floor(next() * count);
  return {
    below,
    oneOf: (...all) => all[below(all.length)],
    /** Otherwise undefined, which every step reads as its plainest choice. */
    maybe: (chance, ...all) => (next() < chance ? all[below(all.length)] : undefined),
  };
}

function stepsOf({ below, oneOf, maybe }, has) {
  const isPlain = has('plain');
  const scope = (often) => ({
    role: maybe(often, 'care-staff', 'doctor', 'nurse'),
    institution: maybe(often, 'south', 'south', 'north'),
    purpose: isPlain
      ? maybe(often, 'care', 'treatment', 'research')
      : maybe(0.4, 'care', 'research', ...(has('studies') ? ['study', 'study'] : ['treatment'])),
    dataType: maybe(0.35, 'clinical', 'sensitive', 'condition', 'medication'),
    processor: maybe(often * 0.7, 0, 1),
    asset: maybe(often * 0.7, 0, 2),
    data: maybe(often * 0.5, [-10, -5]),
    start: maybe(often, 1, 2),
    hours: maybe(often * 1.5, 1, 3),
  });
  const rule = (effect, often = isPlain ? 0.3 : 0.08) => ({
    effect,
    ...scope(often),
    except: maybe(0.25, true) && scope(0.3),
  });
  const by = () => (isPlain ? undefined : has('delegates') ? maybe(0.6, 0, 0, 1, 1, 2) : undefined);
  const pick = () => ({ pick: below(60) });
  const form = () => ({
    key: oneOf(0, 0, 1, 2),
    revision: below(5),
    status: maybe(0.3, 'inactive', 'mistaken'),
    daysAgo: maybe(0.4, 0, 0, 1, 4000),
    stepsAgo: below(8),
    signer: maybe(0.5, 'patient', 'other'),
    stranger: maybe(0.08, true),
    names: maybe(0.7, true),
    rules: oneOf(...[['grant'], ['grant'], ['revoke'], ['revoke', 'grant']]).map((effect) =>
      rule(effect === 'revoke' ? (maybe(0.1, 'block') ?? effect) : effect, 0.05),
    ),
  });
  const filling = () => ({
    says: maybe(0.3, 'refusal', 'withdrawal'),
    parts: maybe(0.7, ['genes'], ['research'], ['genes', 'research']),
    lacksCore: maybe(0.08, true),
    daysAgo: maybe(0.5, 0, 0, 1, 4000),
    forHer: maybe(0.2, true),
  });
  const signing = () => ({ isChecked: maybe(0.4, true), inPortal: maybe(0.3, true), by: by() });
  const latest = () => ({ pick: oneOf(0, 0, 0, 1, 2) });
  const delegation = () => ({
    hours: maybe(0.3, 1, 3),
    only: maybe(0.15, 'read', 'decide'),
    dataTypes: maybe(0.15, ['clinical']),
  });
  const terms = () => ({
    nurse: maybe(0.25, true),
    hours: maybe(0.4, 1, 2, 4),
    study: has('studies') ? maybe(0.5, true) : undefined,
    fetch: maybe(0.7, true),
  });
  const effect = () => oneOf('grant', 'grant', 'grant', 'grant', 'revoke', 'revoke', 'block');

  /** By theme: each kind of step, with its weight and what it needs. */
  return {
    always: {
      rule: [9, () => ({ ...rule(effect()), by: isPlain ? maybe(0.3, 0) : by() })],
      delete: [3, () => ({ ...pick(), by: by() })],
      wait: [3, () => ({})],
      request: [4, terms],
      download: [2, pick],
    },
    asking: {
      ask: [1, () => ({ ...terms(), dataType: scope(0).dataType, declines: maybe(0.2, true) })],
      cohort: [1, terms],
      reappoint: [1, () => ({ nurse: maybe(0.4, true) })],
    },
    studies: {
      join: [3, () => ({ parts: maybe(0.6, ['genes'], ['drugs'], ['genes', 'drugs']), by: by() })],
      leave: [2, () => ({ by: by() })],
    },
    emergencies: {
      emergency: [2, () => ({ fetch: maybe(0.7, true) })],
      optOut: [2, () => ({ undo: maybe(0.55, true), by: by() })],
      policy: [1, pick],
    },
    forms: { form: [10, form], again: [3, pick], enrol: [1, () => ({})] },
    desk: {
      sign: [7, () => ({ ...filling(), ...signing() })],
      pass: [4, () => ({ ...latest(), isAuthor: maybe(0.1, true) })],
      fault: [1, latest],
      invalidate: [2, latest],
      correct: [2, () => ({ ...latest(), ...filling(), isUndoing: maybe(0.3, true) })],
      stop: [1, () => ({})],
      resume: [1, () => ({})],
    },
    delegates: {
      guardian: [2, () => ({ ...delegation(), father: maybe(0.5, true) })],
      proxy: [1, delegation],
      dismiss: [2, pick],
      request: [2, () => ({ fetch: true })],
      delete: [1, () => ({ ...pick(), by: below(3) })],
      view: [2, () => ({ ...pick(), by: below(3) })],
    },
    merges: {
      merge: [3, () => ({ other: oneOf(0, 0, 1, 1, 2, 3) })],
      unmerge: [3, pick],
      link: [1, () => ({ other: oneOf(0, 0, 1, 1, 2, 3) })],
      unlink: [1, pick],
      add: [1, pick],
    },
    endings: {
      retract: [1, pick],
      erase: [1, () => ({ delegate: maybe(0.3, 'mother', 'father') })],
      die: [2, () => ({ delegate: maybe(0.4, 'mother', 'father') })],
      enrol: [2, () => ({})],
      leaver: [1, () => ({ member: maybe(0.5, 'east', 'east', 'east', 'south') })],
    },
  };
}

const THEMES = 'asking studies emergencies forms desk delegates merges endings'.split(' ');
/** Here the promises leave no room, and the run fails at any doubt. */
const PLAIN = ['plain', 'asking', 'studies', 'emergencies'];

/** Each has only some themes, so that their steps meet often, and a narrow one has little else. */
export function historyOf(seed) {
  const dice = diceOf(seed);
  const { below, oneOf, maybe } = dice;
  const isPlain = below(5) === 0;
  const isNarrow = !isPlain && below(2) === 0;
  const some = isNarrow
    ? [oneOf('merges', 'merges', 'forms', 'desk'), oneOf('delegates', ...THEMES), oneOf(...THEMES)]
    : THEMES.filter(() => below(100) < 45);
  const themes = isPlain ? PLAIN : some;
  const has = (theme) => themes.includes(theme);
  const byTheme = stepsOf(dice, has);
  const kinds = ['always', ...themes, ...(isNarrow ? themes : [])]
    .flatMap((theme) => Object.entries(byTheme[theme] ?? {}))
    .flatMap(([kind, [weight, make]]) => Array(weight).fill([kind, make]));

  const others = has('merges') ? [1, 1, 1, 2, 3] : [1, 2, 3, 3];
  const chance = has('merges') ? 0.5 : has('forms') || has('endings') ? 0.25 : 0;
  const steps = Array.from({ length: 10 + below(22) }, () => {
    const [kind, make] = kinds[below(kinds.length)];
    return { kind, who: maybe(chance, ...others), atOnce: maybe(0.15, true), ...make() };
  });
  // By chance alone, two records would seldom have said much before they are merged.
  const ruleOf = (who) => ({ kind: 'rule', who, ...byTheme.always.rule[1]() });
  if (has('merges') && below(3) === 0) steps.unshift(...[0, 1, 0, 1].map(ruleOf));
  if (has('forms') && below(8) === 0) {
    const refusal = { ...byTheme.forms.form[1](), kind: 'form', who: 3, status: 'inactive' };
    steps.unshift(refusal, { kind: 'enrol' }, { ...byTheme.forms.form[1](), kind: 'form', who: 3 });
  }
  if (isPlain) steps.unshift({ kind: 'guardian', hours: 3 });
  else if (has('delegates'))
    steps.unshift({ kind: 'guardian' }, { kind: 'guardian', father: true });
  const age = isPlain ? 'child' : oneOf('adult', 'teenager', ...Object.keys(BIRTH_DATES));
  return { age, isPlain, hasStudies: has('studies'), steps };
}

/** Drops steps, and then their parts, for as long as it still fails. */
export function shrink(history, fails) {
  let best = JSON.parse(JSON.stringify(history));
  const tryOut = (steps) => fails({ ...best, steps }) && (best = { ...best, steps });
  for (let before; before !== best;) {
    before = best;
    for (let at = best.steps.length - 1; at >= 0; at--) tryOut(best.steps.toSpliced(at, 1));
    for (const at of best.steps.keys()) {
      while ([...simpler(best.steps[at])].some((step) => tryOut(best.steps.with(at, step))));
    }
  }
  return best;
}

const NEEDED = ['kind', 'effect', 'rules', 'revision', 'key'];

function* simpler(value) {
  if (typeof value !== 'object') return;
  if (Array.isArray(value)) {
    for (const at of value.keys()) yield value.toSpliced(at, 1);
    for (const [at, one] of value.entries())
      for (const less of simpler(one)) yield value.with(at, less);
    return;
  }
  for (const [name, one] of Object.entries(value)) {
    const { [name]: dropped, ...rest } = value;
    if (!NEEDED.includes(name)) yield rest;
    if (!name.startsWith('data')) for (const less of simpler(one)) yield { ...value, [name]: less };
  }
}
