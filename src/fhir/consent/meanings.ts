// What other vocabularies' codes come to in the consortium's trees. They seldom fit exactly, so
// each is read from one of two sides: `inner` takes in nothing that the code does not, and `outer`
// leaves out nothing that it takes in. Undefined means that there is no such reading.
import {
  OBSERVATION_CATEGORIES,
  PURPOSE_OF_USE,
  RESOURCE_TYPES,
  SENSITIVE,
  VERY_RESTRICTED,
} from '../../consent/default-trees.js';
import { ROOT, type Hierarchy } from '../../consent/hierarchy.js';
import type { Scope } from '../../consent/rule.js';
import { DEFAULT_CODE_TABLE } from '../labelling/code-table.js';
import { R4_TYPES } from '../resources/resource-types.js';
import { OWN } from '../resources/systems.js';
import type { Coding } from './elements.js';

export type Side = 'inner' | 'outer';

/** One way to meet a condition. Only an inner one has holes. */
export interface Part extends Partial<Scope> {
  readonly holes?: readonly Partial<Scope>[];
}

/** HL7 nests these under treatment. Consent to treatment does not include them. */
const EMERGENCY = ['ETREAT', 'BTG', 'ERTREAT'];

/** Documents still use the addresses from before R4, and OIDs. */
const isIn = ({ system = '' }: Coding, name: string, oid: number) =>
  new RegExp(`(hl7\\.org/.*v3[-/]${name}|113883\\.5\\.${oid})$`).test(system);

export function purposesFor(tree: Hierarchy, coding: Coding, side: Side): Part[] | undefined {
  const { code, system = '' } = coding;
  if (system === OWN.purpose) return tree.find(code) && [{ purpose: code }];
  const isHl7 = isIn(coding, 'ActReason', 8);
  const node = tree.findByCode({ system: isHl7 ? PURPOSE_OF_USE : system, code });
  if (!node) return undefined;
  if (side === 'outer') {
    // HL7's treatment takes in coordination and checks, which a tree may keep beside it.
    const isCare = isHl7 && code === 'TREAT' && node.parent !== ROOT;
    return [{ purpose: isCare ? (node.parent ?? ROOT) : node.id }];
  }
  const holes = (EMERGENCY.includes(code) ? [] : EMERGENCY)
    .flatMap((one) => tree.findByCode({ system: PURPOSE_OF_USE, code: one }) ?? [])
    .filter(({ id }) => tree.contains(node.id, id));
  return [{ purpose: node.id, holes: holes.map(({ id }) => ({ purpose: id })) }];
}

/** Labels that take in all of a category. Others, such as HIV, are only part of theirs. */
const WHOLE: Partial<Record<string, string[]>> = {
  PSY: ['mental-health'],
  MH: ['mental-health'],
  BH: ['mental-health', 'substance-use'],
  ETH: ['substance-use'],
  SUD: ['substance-use'],
  GDIS: ['genetic'],
};

export function labelledBy(coding: Coding, side: Side): Part[] | undefined {
  const { code } = coding;
  if (isIn(coding, 'Confidentiality', 25)) {
    if (side === 'outer') return [{ dataType: /^[RV]$/.test(code) ? SENSITIVE : ROOT }];
    if (code === 'N') return [{ holes: [{ dataType: SENSITIVE }] }];
    if (code === 'R') return [{ dataType: SENSITIVE, holes: [{ dataType: VERY_RESTRICTED }] }];
    return code === 'V' ? [{ dataType: VERY_RESTRICTED }] : undefined;
  }
  if (!isIn(coding, 'ActCode', 4)) return undefined;
  const touched = Object.entries(DEFAULT_CODE_TABLE.categories)
    .filter(([, { securityLabels }]) => side === 'outer' && securityLabels?.includes(code))
    .map(([category]) => category);
  if (side === 'outer' && code === 'SEX') touched.push('reproductive-health');
  const types = new Set([...touched, ...(Object.hasOwn(WHOLE, code) ? (WHOLE[code] ?? []) : [])]);
  return types.size > 0 ? [...types].map((dataType) => ({ dataType })) : undefined;
}

export const namesResourceType = ({ system = '', code }: Coding) =>
  /^http:\/\/hl7\.org\/fhir\/(resource|fhir)-types$/.test(system) && R4_TYPES.has(code);

/** @param beside the other classes of the same provision, which may fill a data type together */
export function classedAs(tree: Hierarchy, coding: Coding, side: Side, beside: readonly Coding[]) {
  const { system, code } = coding;
  if (system === OWN.dataType) return tree.find(code) && [{ dataType: code }];
  if (!namesResourceType(coding)) return undefined;
  const ordinary = ordinaryTypesOf(tree, code);
  // A sensitive record has lost its ordinary type, and may be of this class too.
  if (side === 'outer') return [...ordinary, SENSITIVE].map((dataType) => ({ dataType }));
  const listed = new Set(beside.filter(namesResourceType).map((one) => one.code));
  const filled = ordinary.filter(
    (id) => tree.node(id).leaf && classesOf(tree, id).every((one) => listed.has(one)),
  );
  return filled.length > 0 ? filled.map((dataType) => ({ dataType })) : undefined;
}

/** Under which a resource of this type can be filed, before labelling. */
export function ordinaryTypesOf(tree: Hierarchy, type: string): string[] {
  const having = (name: string) =>
    tree.nodes.map(({ id }) => id).filter((id) => classesOf(tree, id).includes(name));
  return having(having(type).length > 0 ? type : 'Resource');
}

const classesOf = (tree: Hierarchy, id: string) =>
  tree.node(id).codes.flatMap(({ system, code }) => {
    if (system === OBSERVATION_CATEGORIES) return 'Observation';
    return system === RESOURCE_TYPES ? code : [];
  });
