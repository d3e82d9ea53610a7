// A patient's rules, explained to her. Nothing here changes anything or gives any content.
import { z } from 'zod';
import type { AssetFacts } from '../../consent/decision.js';
import { columnOf, type Situation } from '../../consent/grid.js';
import { nodeId, perTree, ROOT } from '../../consent/hierarchy.js';
import { differences } from '../../consent/preview.js';
import { opaqueId, readRule, ruleInput } from '../../consent/rule.js';
import { identifier } from '../../contract/core/inputs.js';
import { institutionParty } from '../../contract/core/table.js';
import { madeUnder } from '../../contract/delegations/delegations.js';
import { calendarOf, consortiumOf, hierarchiesOf } from '../../contract/governance/consortium.js';
import { identifiersOf } from '../../contract/patients/patients.js';
import { patients } from '../../contract/patients/tables.js';
import { checkMark, marked } from '../../contract/records/marks.js';
import { assets } from '../../contract/records/tables.js';
import { consentOf } from '../../contract/rules/decide.js';
import { findRule, noSuchRule, rulesOf } from '../../contract/rules/rules.js';
import type { StoredRule } from '../../contract/rules/tables.js';
import { processors, staff } from '../../contract/staff/tables.js';
import { invalid, PlacetError } from '../../errors.js';
import { fold } from '../../fhir/labelling/words.js';
import { inSlices, mapInSlices } from '../../input/give-way.js';
import { trailOf } from '../../service/storage/trail.js';
import { listOf, listPage, pageQuery } from '../paging.js';
import { byId, route, type Call } from '../route.js';
import { nameOfProcessor, partyView, viewParty } from '../views/people.js';
import { ruleView, viewRule } from '../views/rule.js';
import { editionOf } from '../views/study.js';
import { instant, iso } from '../views/time.js';

/** How far back the audit trail is read for people whom she may want to name. */
const CONTACT_ENTRIES = 2_000;

/** As far as the caller may see it. */
function situationOf(
  { node: { mirror }, me, sight }: Call,
  change = (rules: StoredRule[]) => rules,
) {
  const [patient, now] = [mirror.get(patients, me.id), mirror.now()];
  if (!patient) throw new PlacetError('unauthenticated', 'This account is gone');
  const seen = (all: readonly StoredRule[]) => all.filter((rule) => sight.seesRule(rule));
  const shown = (all: readonly StoredRule[]) =>
    all.map((one) => sight.withoutHiddenExceptions(one));
  const { rules, vetoes } = consentOf(mirror, patient, now, {
    rules: change(seen(rulesOf(mirror, me.id))),
  });
  return {
    hierarchies: hierarchiesOf(mirror),
    rules: shown(rules),
    vetoes: vetoes.map((other) => shown(seen(other.rules))),
    // What her records refer to goes with them, and is not counted.
    assets: mirror
      .list(assets, me.id)
      .filter((asset) => !asset.companion && sight.seesVersion(asset))
      .map((asset) => sight.withoutLabels(asset)),
    now,
  };
}

/** One of her rules, also a past one. */
function ownRule({ node, me, sight }: Call, id: string): StoredRule {
  const rule = findRule(node.mirror, me.id, id);
  if (rule && sight.seesRule(rule)) return rule;
  throw noSuchRule();
}

export const getGrid = route({
  method: 'POST',
  path: '/consents/grid',
  summary: 'Who can see what now, and which rules decide that',
  callers: ['patient'],
  delegable: 'look',
  body: z.strictObject({
    purpose: nodeId,
    institution: nodeId.default(ROOT),
    roles: z.array(nodeId).min(1).max(16),
    dataTypes: z.array(nodeId).min(1).max(64),
  }),
  answer: z.object({
    cells: z.array(
      z.object({
        role: z.string(),
        dataType: z.string(),
        shared: z.enum(['all', 'some', 'none']).describe('Also of data that is added later'),
        rules: z.array(z.string()).describe('Those that decide some part of it'),
        uncovered: z.boolean().describe('Whether no rule covers some part of it'),
      }),
    ),
  }),
  async handle(call, { body: { roles, dataTypes, ...asked } }) {
    await call.node.mirror.load(assets, call.me.id);
    const situation = situationOf(call);
    const { sight } = call;
    // A cell that they may not see is left out.
    const shown = dataTypes.filter((dataType) => sight.seesType(dataType));
    const cells = [];
    for (const role of roles.filter((role) => sight.seesScope({ role, ...asked }))) {
      for (const cell of await inSlices(columnOf(situation, { role, ...asked }, shown))) {
        cells.push({ ...cell, role, rules: cell.rules.map(({ id }) => id) });
      }
    }
    return { cells };
  },
});

const change = z.union([
  z.strictObject({ add: ruleInput }),
  z.strictObject({ delete: opaqueId }),
  z.strictObject({ asset: opaqueId, mark: nodeId.nullable() }),
]);

const tally = z.object({
  count: z.number().int(),
  dataTypes: z.array(z.object({ dataType: z.string(), count: z.number().int() })),
});

export const previewChange = route({
  method: 'POST',
  path: '/consents/preview',
  summary: 'Who would gain or lose which of your assets by a rule, a deletion or a mark',
  description: 'Wider audiences come first. For each person, the last one that they are in holds.',
  callers: ['patient'],
  delegable: 'look',
  body: change,
  answer: z.object({
    at: instant.describe('Now, or when the rule begins'),
    changes: z.array(
      z.object({
        role: z.string(),
        institution: z.string(),
        purpose: z.string(),
        processor: z.string().optional(),
        processorName: z.string().optional(),
        gains: tally,
        loses: tally,
        keeps: tally,
      }),
    ),
  }),
  async handle(call, { body }) {
    await call.node.mirror.load(assets, call.me.id);
    const before = situationOf(call);
    const { after, scope } = propose(call, before, body);
    const all = await inSlices(differences(before, after, scope));
    const changes = await mapInSlices(all, ({ audience, gains, loses, keeps }) => ({
      ...audience,
      processorName: nameOfProcessor(call.node.mirror, audience.processor),
      gains: tallyOf(gains),
      loses: tallyOf(loses),
      keeps: tallyOf(keeps),
    }));
    return { at: iso(after.now), changes };
  },
});

function propose(
  call: Call,
  before: ReturnType<typeof situationOf>,
  body: z.output<typeof change>,
) {
  const { mirror } = call.node;
  const { hierarchies, now } = before;
  if ('asset' in body) {
    if (!mirror.get(assets, call.me.id, body.asset) || !call.sight.seesAsset(body.asset)) {
      throw invalid('asset', 'you have no asset with this id', 'not-found');
    }
    const mark = body.mark === null ? undefined : checkMark(hierarchies.dataType, body.mark);
    const all = before.assets.map((one) => (one.id === body.asset ? marked(one, mark) : one));
    return { after: { ...before, assets: all }, scope: perTree(() => ROOT) };
  }
  const setting = { hierarchies, calendar: calendarOf(mirror), now };
  const rule =
    'add' in body
      ? madeUnder(mirror, call.me, { ...readRule(body.add, setting), id: '', createdAt: now })
      : ownRule(call, body.delete);
  const { rules } = situationOf(call, (all) =>
    'add' in body ? [...all, rule] : all.filter(({ id }) => id !== rule.id),
  );
  const after: Situation = { ...before, rules, now: Math.max(now, rule.period.from) };
  return { after, scope: rule };
}

function tallyOf(some: readonly AssetFacts[]): z.output<typeof tally> {
  const counts = new Map<string, number>();
  for (const dataType of some.flatMap(({ dataTypes }) => dataTypes)) {
    counts.set(dataType, (counts.get(dataType) ?? 0) + 1);
  }
  const dataTypes = Array.from(counts, ([dataType, count]) => ({ dataType, count }));
  return { count: some.length, dataTypes: dataTypes.sort((a, b) => b.count - a.count) };
}

export const getConsentReceipt = route({
  method: 'GET',
  path: '/consents/:id/receipt',
  summary: 'One of your rules, also a past one, with the wording that you agreed to',
  callers: ['patient'],
  delegable: 'look',
  params: byId,
  answer: z.object({
    rule: ruleView,
    patient: z.object({ name: z.string(), identifiers: z.array(identifier).readonly() }),
    institution: partyView,
    timeZone: z.string(),
    issuedAt: instant,
  }),
  handle(call, { params }) {
    const { mirror } = call.node;
    const { me } = call;
    const patient = mirror.get(patients, me.id);
    const { name = '', home = ROOT } = patient ?? {};
    const rule = ownRule(call, params.id);
    const joined = rule.effect === 'grant' ? rule.study : undefined;
    const edition = joined && editionOf(mirror, joined.id, joined.version);
    const wording = edition ? { text: edition.text, language: edition.language } : rule.wording;
    return {
      rule: viewRule(call, { ...rule, wording }),
      patient: { name, identifiers: patient ? identifiersOf(patient) : [] },
      institution: viewParty(mirror, { kind: 'institution', id: home }),
      timeZone: consortiumOf(mirror).timeZone,
      issuedAt: iso(mirror.now()),
    };
  },
});

export const listContacts = route({
  method: 'GET',
  path: '/contacts',
  summary: 'The processors in your latest audit entries, whom a rule can name',
  callers: ['patient'],
  delegable: 'read',
  answer: listOf(partyView),
  handle({ node: { mirror }, me, sight }) {
    const ids = new Set<string>();
    let read = 0;
    for (const [, entry] of trailOf(mirror, me.id, '', true)) {
      const { processor, actor } = entry;
      const id = actor?.kind === 'processor' ? actor.id : processor;
      if (id !== undefined && sight.seesEntry(entry)) ids.add(id);
      if (++read === CONTACT_ENTRIES) break;
    }
    return { items: Array.from(ids, (id) => viewParty(mirror, { kind: 'processor', id })) };
  },
});

export const searchStaff = route({
  method: 'GET',
  path: '/directory',
  summary: 'The people who hold a role at an institution, by name, for a rule to name one',
  callers: ['patient'],
  delegable: 'look',
  query: pageQuery.extend({ institution: nodeId, name: z.string().trim().min(2).max(512) }),
  answer: listOf(partyView.extend({ roles: z.array(z.string()) })),
  handle(call, { query }) {
    const { mirror } = call.node;
    const institution = hierarchiesOf(mirror).institution.leaf(query.institution).id;
    return listPage(call, query, {
      path: '/directory',
      table: staff,
      group: institutionParty(institution),
      view(id) {
        const { name = '', roles: held = [] } = mirror.get(processors, id) ?? {};
        const roles = held.filter((one) => one.institution === institution).map(({ role }) => role);
        const isMeant = roles.length > 0 && fold(name).includes(fold(query.name));
        return isMeant ? { kind: 'processor' as const, id, name, roles } : undefined;
      },
    });
  },
});
