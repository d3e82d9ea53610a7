import { z } from 'zod';
import { perTree } from '../../consent/hierarchy.js';
import { EFFECTS, wording, type Scope } from '../../consent/rule.js';
import { patients } from '../../contract/patients/tables.js';
import { rulesOf } from '../../contract/rules/rules.js';
import { standingRules } from '../../contract/rules/standing.js';
import type { StoredRule } from '../../contract/rules/tables.js';
import type { Mirror } from '../../service/storage/mirror.js';
import type { Call } from '../route.js';
import { nameOfProcessor, viewParty } from './people.js';
import { instant, iso, isoIfSet, periodFields, viewPeriod } from './time.js';

const scopeView = z.object({
  ...perTree(() => z.string()),
  ...periodFields,
  processor: z.string().optional(),
  processorName: z.string().optional(),
  asset: z.string().optional(),
  dataFrom: periodFields.from,
  dataTo: periodFields.to,
});

export const ruleView = z
  .object({
    id: z.string(),
    effect: z.enum(EFFECTS),
    status: z.enum(['scheduled', 'active', 'expired', 'withdrawn', 'lifted', 'replaced']),
    ...scopeView.shape,
    except: z.array(scopeView),
    wording: wording.optional(),
    document: z
      .object({ date: instant, enteredBy: z.string() })
      .optional()
      .describe('Set when an institution entered it on your behalf'),
    madeBy: z
      .object({ name: z.string(), delegation: z.string() })
      .optional()
      .describe('Set when a proxy or guardian made it'),
    study: z.object({ id: z.string(), version: z.number().int() }).optional(),
    createdAt: instant,
    deletedAt: instant.optional(),
  })
  .meta({ id: 'Rule' });
type RuleView = z.output<typeof ruleView>;

const standing = new WeakMap<Call, Map<string, StoredRule>>();

/** With the exceptions, and the end, that her other rules and her age give it. */
function asItCounts(call: Call, stored: StoredRule): StoredRule {
  const { node, me, sight } = call;
  const { mirror } = node;
  let known = standing.get(call);
  if (!known) {
    const patient = mirror.get(patients, me.id);
    const rules = rulesOf(mirror, me.id).filter((rule) => sight.seesRule(rule));
    const all = patient ? standingRules(mirror, patient, mirror.now(), { rules }) : [];
    standing.set(call, (known = new Map(all.map((rule) => [rule.id, rule]))));
  }
  const { period, except } = known.get(stored.id) ?? stored;
  return sight.withoutHiddenExceptions({ ...stored, period, except }, stored.except.length);
}

export function viewRule(call: Call, rule: StoredRule): RuleView {
  const wording = call.sight.seesWordingOf(rule) ? rule.wording : undefined;
  return viewRuleAsMade(call.node.mirror, { ...asItCounts(call, rule), wording });
}

export function viewRuleAsMade(mirror: Mirror, rule: StoredRule): RuleView {
  return {
    id: rule.id,
    effect: rule.effect,
    status: statusOf(rule, mirror.now()),
    ...viewScope(mirror, rule),
    except: rule.except.map((scope) => viewScope(mirror, scope)),
    wording: rule.wording,
    document: rule.document && {
      date: iso(rule.document.date),
      enteredBy: rule.document.enteredBy,
    },
    madeBy: rule.madeBy && {
      name: viewParty(mirror, { kind: 'patient', id: rule.madeBy.delegate }).name,
      delegation: rule.madeBy.delegation,
    },
    study: rule.study,
    createdAt: iso(rule.createdAt),
    deletedAt: isoIfSet(rule.deletedAt),
  };
}

function viewScope(mirror: Mirror, scope: Scope): z.output<typeof scopeView> {
  const { from: dataFrom, to: dataTo } = viewPeriod(scope.dataPeriod);
  const { processor, asset, period } = scope;
  const nodes = perTree((tree) => scope[tree]);
  const processorName = nameOfProcessor(mirror, processor);
  return { ...nodes, ...viewPeriod(period), processor, processorName, asset, dataFrom, dataTo };
}

function statusOf(rule: StoredRule, now: number): RuleView['status'] {
  const { effect, period, deletedAt, replacedBy, superseded, study } = rule;
  if (replacedBy ?? (superseded && study)) return 'replaced';
  if (deletedAt !== undefined) return effect === 'grant' ? 'withdrawn' : 'lifted';
  if (period.to <= now) return 'expired';
  return period.from > now ? 'scheduled' : 'active';
}
