import { z } from 'zod';
import { invalid } from '../errors.js';
import type { Calendar } from './calendar.js';
import { nodeId, perTree, ROOT, type Hierarchies, type Tree } from './hierarchy.js';
import type { Period } from './period.js';

export const EFFECTS = ['grant', 'revoke', 'block'] as const;
export type Effect = (typeof EFFECTS)[number];

/** A node of each tree, a period, and what narrows them further. */
export interface Scope extends Readonly<Record<Tree, string>> {
  readonly period: Period;
  readonly processor?: string;
  readonly asset?: string;
  /** Bounds the date of the data itself. */
  readonly dataPeriod?: Period;
}

export interface Rule extends Scope {
  readonly effect: Effect;
  readonly except: readonly Scope[];
  /** Its data periods are about when data was collected, and so also about when it was recorded. */
  readonly ofCollection?: true;
  /** Grants that are older than this revoke, and yet are exceptions to it. */
  readonly yieldsTo?: readonly Rule[];
}

export const opaqueId = z.string().min(1).max(128);

export const dateText = z
  .string()
  .max(40)
  .describe('A year, month, day or time in ISO 8601, such as 2027-03-31');

export const scopeInput = z.strictObject({
  ...perTree(() => nodeId.optional()),
  from: dateText.optional(),
  to: dateText.optional(),
  processor: opaqueId.optional(),
  asset: opaqueId.optional(),
  dataFrom: dateText.optional(),
  dataTo: dateText.optional(),
});
export type ScopeInput = z.output<typeof scopeInput>;

export const wording = z
  .strictObject({ text: z.string().min(1).max(16_000), language: z.string().min(2).max(35) })
  .describe('The words that the patient agreed to. They are kept, and decide nothing.');
export type Wording = z.output<typeof wording>;

/** Strict throughout: a misspelt field that was ignored would widen the rule. */
export const ruleInput = scopeInput.extend({
  effect: z.enum(EFFECTS),
  except: z.array(scopeInput).max(32).optional(),
  wording: wording.optional(),
});
export type RuleInput = z.output<typeof ruleInput>;

interface Setting {
  readonly hierarchies: Hierarchies;
  readonly calendar: Calendar;
  readonly now: number;
}

/** Checks what a patient wrote against the hierarchies, and fills in the defaults. */
export function readRule(input: RuleInput, setting: Setting): Rule {
  if (input.effect === 'grant' && input.purpose === undefined) {
    throw invalid('purpose', 'a grant must name its purpose, or say "any"');
  }
  if (input.effect === 'grant' && input.to === undefined) {
    throw invalid('to', 'a grant must name its end');
  }
  const { calendar, now } = setting;
  const except = (input.except ?? []).map((scope, index) => {
    const at = `except[${index}].`;
    const period = calendar.period([`${at}from`, `${at}to`], scope.from, scope.to);
    return readScope(scope, period, at, setting);
  });
  const scope = readScope(input, calendar.upcoming(now, input.from, input.to), '', setting);
  return { effect: input.effect, ...scope, except };
}

function readScope(input: ScopeInput, period: Period, at: string, setting: Setting): Scope {
  const { processor, asset, dataFrom, dataTo } = input;
  const dated = dataFrom !== undefined || dataTo !== undefined;
  return {
    ...perTree((tree) => setting.hierarchies[tree].node(input[tree] ?? ROOT, at + tree).id),
    period,
    processor,
    asset,
    dataPeriod: dated
      ? setting.calendar.period([`${at}dataFrom`, `${at}dataTo`], dataFrom, dataTo)
      : undefined,
  };
}
