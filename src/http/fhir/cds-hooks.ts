// The CDS Hooks service that says whether a patient has consented. It speaks of no record.
import { z } from 'zod';
import { SENSITIVE } from '../../consent/default-trees.js';
import { ROOT, type Hierarchy } from '../../consent/hierarchy.js';
import { identifier } from '../../contract/core/inputs.js';
import { hierarchiesOf } from '../../contract/governance/consortium.js';
import { soleSubject } from '../../contract/patients/patients.js';
import { programs } from '../../contract/programs/tables.js';
import { invalid } from '../../errors.js';
import { labelledBy, namesResourceType, ordinaryTypesOf } from '../../fhir/consent/meanings.js';
import { isSensitive } from '../../fhir/labelling/data-type.js';
import { OWN } from '../../fhir/resources/systems.js';
import { route, type Call } from '../route.js';
import { termsOf } from './terms.js';

const HOOK = 'patient-consent-consult';

const identifiers = z.array(z.object(identifier.shape)).max(16);
const coding = z.object({ system: z.string(), code: z.string() });

const consultation = z.object({
  hook: z.literal(HOOK),
  hookInstance: z.string(),
  context: z.strictObject({
    patientId: identifiers.min(1),
    actor: identifiers.optional(),
    purposeOfUse: z.union([z.string(), z.array(z.string()).min(1).max(8)]).optional(),
    class: z.array(coding).min(1).max(200).optional(),
    category: z.unknown().optional(),
  }),
});
type Context = z.output<typeof consultation>['context'];

export const discoverServices = route({
  standard: 'cds-hooks',
  method: 'GET',
  path: '/cds-services',
  summary: 'The services of this node',
  callers: ['anonymous'],
  handle() {
    const description = 'Whether a patient lets the calling processor use her data for a purpose';
    return { services: [{ id: HOOK, hook: HOOK, title: 'Patient consent', description }] };
  },
});

export const consultConsent = route({
  standard: 'cds-hooks',
  method: 'POST',
  path: `/cds-services/${HOOK}`,
  summary: 'Whether she has consented',
  callers: ['processor'],
  body: consultation,
  async handle(call, { body: { context } }) {
    const { mirror, batcher } = call.node;
    const capacity = await capacityIn(call, context);
    const subject = soleSubject(mirror, context.patientId) ?? null;
    const dataTypes = dataTypesIn(hierarchiesOf(mirror).dataType, context);
    const all = [context.purposeOfUse]
      .flat()
      .map((purpose) => termsOf(call, { ...capacity, purpose }));
    const answers = await Promise.all(
      all.map((terms) => batcher.submit(call.me, 'consultConsent', { terms, subject, dataTypes })),
    );
    return { cards: [answers.every(({ permits }) => permits) ? PERMIT : DENY] };
  },
});

/** An actor may say which of the caller's roles is meant, and never name anyone else. */
async function capacityIn({ node, me }: Call, { actor = [] }: Context) {
  const named = (system: string) => actor.find((one) => one.system === system)?.value;
  const own = {
    [OWN.processor]: me.id,
    [OWN.role]: named(OWN.role),
    [OWN.institution]: named(OWN.institution),
  };
  const { actors = [] } = node.mirror.get(programs, me.id) ?? {};
  const isCaller = ({ system, value }: (typeof actor)[number]) =>
    (Object.hasOwn(own, system) && own[system] === value) ||
    actors.some((one) => one.system === system && one.value === value);
  if (actor.every(isCaller)) {
    return { role: named(OWN.role), institution: named(OWN.institution) };
  }
  await node.batcher.submit(me, 'recordForbidden', { action: 'consultConsent' });
  throw invalid(
    'context.actor',
    `the answer is for you alone: ${OWN.processor}|${me.id}`,
    'forbidden',
  );
}

/** Without a class, it asks about all her records. */
function dataTypesIn(tree: Hierarchy, { class: classes }: Context): string[] {
  const ordinary = () => tree.leavesUnder(ROOT).filter((id) => !isSensitive(tree, id));
  const leaves = classes?.flatMap((one, index) => {
    if (one.system === OWN.dataType) return tree.leavesUnder(one.code);
    if (namesResourceType(one))
      return ordinaryTypesOf(tree, one.code).flatMap((id) => tree.leavesUnder(id));
    const parts = labelledBy(one, 'outer');
    if (!parts) throw invalid(`context.class[${index}]`, 'no data type is known for it');
    return parts.flatMap(({ dataType = SENSITIVE }) =>
      dataType === ROOT ? ordinary() : tree.leavesUnder(dataType),
    );
  });
  return [...new Set(leaves ?? ordinary())];
}

const card = (decision: string, indicator: string, detail: string) => {
  return {
    summary: decision,
    detail,
    indicator,
    source: { label: 'Placet' },
    extension: { decision },
  };
};

const PERMIT = card('CONSENT_PERMIT', 'info', 'The patient has consented.');
/** Also for a patient who is not known. */
const DENY = card('CONSENT_DENY', 'critical', 'No consent covers all of this.');
