// Rules as R4 Consent resources, one for each, that read back to the same decisions.
import { PURPOSE_OF_USE } from '../../consent/default-trees.js';
import { ROOT, type Hierarchies, type Hierarchy } from '../../consent/hierarchy.js';
import type { Period } from '../../consent/period.js';
import type { Scope } from '../../consent/rule.js';
import { textOf } from '../../consent/scope.js';
import { identifiersOf } from '../../contract/patients/patients.js';
import type { Patient } from '../../contract/patients/tables.js';
import { decidedAt } from '../../contract/rules/chronology.js';
import type { StoredRule } from '../../contract/rules/tables.js';
import { BLOCK, concept, GAP, hl7, OWN } from '../resources/systems.js';
import { purposesFor, type Side } from './meanings.js';

const own = (system: string, value: string) => ({ identifier: { system, value } });

/** @param rules in the order in which they count */
export function consentBundle(trees: Hierarchies, patient: Patient, rules: readonly StoredRule[]) {
  // The dates alone must give that order, also for rules that were made in one batch.
  let later = Infinity;
  const dated = rules.toReversed().map((rule) => {
    later = Math.min(decidedAt(rule), later - 1);
    return { fullUrl: `${OWN.rule}:${rule.id}`, resource: consentOf(trees, patient, rule, later) };
  });
  const entry = dated.length > 0 ? dated.reverse() : undefined;
  return { resourceType: 'Bundle', type: 'collection', entry };
}

function consentOf(trees: Hierarchies, patient: Patient, rule: StoredRule, date: number) {
  const grants = rule.effect === 'grant';
  const contained: object[] = [];
  const termsOf = (scope: Scope, permits: boolean) => ({
    type: permits ? 'permit' : 'deny',
    ...conditionsOf(trees, scope, permits ? 'inner' : 'outer', contained),
  });
  const root = termsOf(rule, grants);
  // A reader that passes over the mark denies more than she did, and must not be able to permit
  // more.
  const mark = { [grants ? 'extension' : 'modifierExtension']: [{ url: GAP, valueBoolean: true }] };
  const gaps = rule.except.map((scope) => ({ ...mark, ...termsOf(scope, !grants) }));
  return {
    resourceType: 'Consent',
    id: rule.id,
    contained: contained.length > 0 ? contained : undefined,
    identifier: [{ system: OWN.rule, value: rule.id }],
    status: 'active',
    scope: concept(hl7('consentscope'), 'patient-privacy'),
    category: [concept('http://loinc.org', '59284-0')],
    patient: { identifier: identifiersOf(patient)[0], display: patient.name },
    dateTime: textOf(date),
    organization: [own(OWN.institution, patient.home)],
    sourceAttachment: rule.wording && {
      contentType: 'text/plain; charset=utf-8',
      data: Buffer.from(rule.wording.text).toString('base64'),
    },
    policy: [{ uri: 'urn:placet:policy' }],
    provision: {
      extension: rule.effect === 'block' ? [{ url: BLOCK, valueBoolean: true }] : undefined,
      ...root,
      provision: gaps.length > 0 ? gaps : undefined,
    },
  };
}

function conditionsOf(trees: Hierarchies, scope: Scope, side: Side, contained: object[]) {
  const { role, institution, processor, purpose, dataType, asset } = scope;
  const unless = <T>(id: string | undefined, value: (id: string) => T) =>
    id === undefined || id === ROOT ? undefined : value(id);
  // Several actors would mean any of them. One PractitionerRole means all three at once.
  const who = {
    practitioner: unless(processor, (id) => own(OWN.processor, id)),
    organization: unless(institution, (id) => own(OWN.institution, id)),
    code: unless(role, (id) => [concept(OWN.role, id)]),
  };
  const id = `actor-${contained.length + 1}`;
  const isNamed = Object.values(who).some((one) => one !== undefined);
  if (isNamed) contained.push({ resourceType: 'PractitionerRole', id, ...who });
  const recipient = concept(hl7('v3-ParticipationType'), 'IRCP');
  return {
    period: periodOf(scope.period),
    actor: isNamed ? [{ role: recipient, reference: { reference: `#${id}` } }] : undefined,
    purpose: unless(purpose, (node) => [purposeCoding(trees.purpose, node, side)]),
    class: unless(dataType, (code) => [{ system: OWN.dataType, code }]),
    dataPeriod: scope.dataPeriod && periodOf(scope.dataPeriod),
    data: unless(asset, (one) => [{ meaning: 'instance', reference: own(OWN.asset, one) }]),
  };
}

/** HL7's code where that means just this node. */
function purposeCoding(tree: Hierarchy, id: string, side: Side) {
  const standard = tree.node(id).codes.find((coding) => {
    const [part] = purposesFor(tree, coding, side) ?? [];
    return coding.system === PURPOSE_OF_USE && part?.purpose === id && !part.holes?.length;
  });
  return standard ?? { system: OWN.purpose, code: id };
}

function periodOf({ from, to }: Period) {
  const [start, end] = [textOf(from), textOf(to) && textOf(to - 1)];
  return (start ?? end) === undefined ? undefined : { start, end };
}
