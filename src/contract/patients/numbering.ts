// What the consortium knows of numbering systems: which names mean one system, and in which a
// number is no one person's.
import type { Identifier } from '../core/inputs.js';
import type { Rows } from '../core/table.js';
import { consortia } from '../governance/tables.js';
import type { Numbering } from './inputs.js';
import { KNOWN_SPELLINGS } from './known-systems.js';

const NONE: Numbering = { aliases: [], shared: [] };
const OID = /^(?:urn:oid:)?([0-2](?:\.\d+)+)$/;

export const numberingOf = (rows: Rows) => rows.get(consortia, '')?.numbering ?? NONE;

/** HL7 v2 and CDA write an OID without the `urn:oid:` of FHIR. */
function withBareOid(name: string): string[] {
  const oid = OID.exec(name)?.[1];
  return oid === undefined ? [name] : [`urn:oid:${oid}`, oid];
}

const indexes = new WeakMap<Numbering, ReadonlyMap<string, readonly string[]>>();

/** Lists that have a name in common are one system. */
function indexOf({ aliases }: Numbering) {
  const index = new Map<string, readonly string[]>();
  for (const listed of [...KNOWN_SPELLINGS, ...aliases]) {
    const all = new Set(listed.flatMap(withBareOid).flatMap((name) => index.get(name) ?? name));
    for (const name of all) index.set(name, [...all]);
  }
  return index;
}

/** All names of a system, beginning with the one that is given. */
export function spellingsOf(rows: Rows, name: string): readonly string[] {
  const current = numberingOf(rows);
  const index = indexes.get(current) ?? indexOf(current);
  indexes.set(current, index);
  return [name, ...(index.get(name) ?? withBareOid(name)).filter((other) => other !== name)];
}

export const spelledOut = (rows: Rows, { system, value }: Identifier): Identifier[] =>
  spellingsOf(rows, system).map((name) => ({ system: name, value }));

export const sameSystem = (rows: Rows, a: Identifier, b: Identifier) =>
  a.system === b.system || spellingsOf(rows, a.system).includes(b.system);

export const sameIdentifier = (rows: Rows, a: Identifier, b: Identifier) =>
  a.value === b.value && sameSystem(rows, a, b);

export const isShared = (rows: Rows, { system }: Identifier) =>
  numberingOf(rows).shared.some((name) => spellingsOf(rows, name).includes(system));

const NO_NUMBER =
  /^([\W_]*|[0\W]+|[9\W]{6,}|x+|n\W?a|nan|nat|nil|none|null|undefined|unk|unknown|missing|tbd|n\.?v\.?t\.?|onbekend|geen|unbekannt|keine?|k\.?a\.?)$/;

/** What people and programs write where there is no number. */
export const isPlaceholder = ({ value }: Identifier) =>
  /^[ -~]*$/.test(value) && NO_NUMBER.test(value.toLowerCase().replace(/^[#<]|>$/g, ''));

/** Whether a number can lead to one person. */
export const isPersonal = (rows: Rows, one: Identifier) =>
  !isPlaceholder(one) && !isShared(rows, one);
