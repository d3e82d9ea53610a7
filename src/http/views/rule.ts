import { z } from 'zod';
import { perTree } from '../../consent/hierarchy.js';
import { EFFECTS, type Scope } from '../../consent/rule.js';
import type { StoredRule } from '../../contract/tables.js';
import { instant, iso, isoIfSet, periodFields, viewPeriod } from './time.js';

const scopeView = z.object({
  ...perTree(() => z.string()),
  ...periodFields,
  processor: z.string().optional(),
  asset: z.string().optional(),
  dataFrom: periodFields.from,
  dataTo: periodFields.to,
});

export const ruleView = z
  .object({
    id: z.string(),
    effect: z.enum(EFFECTS),
    status: z.enum(['scheduled', 'active', 'expired', 'withdrawn', 'lifted']),
    ...scopeView.shape,
    except: z.array(scopeView),
    createdAt: instant,
    deletedAt: instant.optional(),
  })
  .meta({ id: 'Rule' });
type RuleView = z.output<typeof ruleView>;

export function viewRule(rule: StoredRule, now: number): RuleView {
  return {
    id: rule.id,
    effect: rule.effect,
    status: statusOf(rule, now),
    ...viewScope(rule),
    except: rule.except.map(viewScope),
    createdAt: iso(rule.createdAt),
    deletedAt: isoIfSet(rule.deletedAt),
  };
}

function viewScope(scope: Scope): z.output<typeof scopeView> {
  const { from: dataFrom, to: dataTo } = viewPeriod(scope.dataPeriod);
  const { processor, asset, period } = scope;
  const nodes = perTree((tree) => scope[tree]);
  return { ...nodes, ...viewPeriod(period), processor, asset, dataFrom, dataTo };
}

function statusOf({ effect, period, deletedAt }: StoredRule, now: number): RuleView['status'] {
  if (deletedAt !== undefined) return effect === 'grant' ? 'withdrawn' : 'lifted';
  if (period.to <= now) return 'expired';
  return period.from > now ? 'scheduled' : 'active';
}
