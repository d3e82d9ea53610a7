import type { RuleInput } from '../api/types.js';
import { IDENTITY, ROOT, SENSITIVE } from '../trees/tree.js';
import { TREES, type Vocabulary } from '../trees/vocabulary.js';

export interface Preset {
  readonly id: 'care-team' | 'care-anywhere' | 'cancer-research' | 'medical-research' | 'private';
  readonly rule: RuleInput;
  /** Whether she is asked if sensitive records are to be part of it. */
  readonly asksSensitive?: boolean;
}

export interface Answers {
  readonly to?: string;
  readonly sensitive?: boolean;
}

/** The presets that a consortium's trees have the nodes for. */
export function presetsFor(trees: Vocabulary['trees'], home: string | undefined): Preset[] {
  const care = { effect: 'grant', role: 'care-staff', purpose: 'care' } as const;
  const research = (purpose: string): RuleInput => ({
    effect: 'grant',
    role: 'research-staff',
    purpose,
    except: [{ dataType: SENSITIVE }, { dataType: IDENTITY }],
  });
  const all: Preset[] = [
    // Without a home it names no node, and so is left out rather than widened.
    { id: 'care-team', rule: { ...care, institution: home ?? '' }, asksSensitive: true },
    { id: 'care-anywhere', rule: care, asksSensitive: true },
    { id: 'cancer-research', rule: research('cancer-research') },
    { id: 'medical-research', rule: research('medical-research') },
    { id: 'private', rule: { effect: 'block', dataType: SENSITIVE } },
  ];
  return all.filter(({ rule }) => TREES.every((tree) => trees[tree].find(rule[tree] ?? ROOT)));
}

/** Sensitive records are left out unless she said yes to them. */
export function ruleFrom({ rule, asksSensitive }: Preset, { to, sensitive }: Answers): RuleInput {
  const except = asksSensitive && sensitive !== true ? [{ dataType: SENSITIVE }] : rule.except;
  return { ...rule, to, except };
}
