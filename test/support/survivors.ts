// Searches a release for what must not be in it. It shares no code with the pseudonyms.

const NUMBERS = `uid valueId valueOid valueUuid subscriberId serialNumber lotNumber preAuthRef
  carrierHRF distinctIdentifier`.split(/\s+/);
const IDENTIFIERS = /identifier$|^(accession|requisition)$/i;
const CLINICAL_SYSTEM =
  /snomed|loinc|rxnorm|unitsofmeasure|\/sid\/(icd|cvx|ndc)|fhir\.de\/CodeSystem|113883\.6\./;

/** Each string and number, with its key, the object that has it, and that object's key. */
export function* leavesOf(value, key = '', parent?, parentKey = '') {
  if (Array.isArray(value)) for (const item of value) yield* leavesOf(item, key, parent, parentKey);
  else if (value?.constructor === Object) {
    for (const [name, item] of Object.entries(value)) yield* leavesOf(item, name, value, key);
  } else if (value !== null) yield { text: String(value), key, parent, parentKey };
}

/** Ids, numbers and UIDs, except those such as `1` or `asthma` that any text may hold by chance. */
export function secretsOf(resources) {
  const secrets = new Set();
  for (const { text, key, parent, parentKey } of leavesOf(resources)) {
    const isId = key === 'id' && 'resourceType' in parent;
    if (isId || NUMBERS.includes(key) || (key === 'value' && IDENTIFIERS.test(parentKey))) {
      secrets.add(text.trim().replace(/^urn:(oid|uuid):/, ''));
    }
    if (key === 'reference')
      secrets.add(
        text
          .replace(/\/_history.*/, '')
          .split(/[/:|#=]/)
          .at(-1),
      );
  }
  return [...secrets].filter((secret) => secret.length >= 5 && /\d/.test(secret));
}

/** Each secret that stands in the release, unless within a longer number, or as a clinical code. */
export function survivorsIn(released, secrets) {
  const byStart = new Map();
  for (const secret of secrets) {
    byStart.set(secret.slice(0, 5), [...(byStart.get(secret.slice(0, 5)) ?? []), secret]);
  }
  const found = new Set();
  for (const leaf of leavesOf(released)) {
    if (leaf.key === 'code' && CLINICAL_SYSTEM.test(leaf.parent.system ?? '')) continue;
    // The digits of a new id may spell a short number.
    const text = leaf.text.replace(/[\da-f]{32}/g, (id) => (secrets.includes(id) ? id : '*'));
    for (let at = 0; at + 5 <= text.length; at++) {
      for (const secret of byStart.get(text.slice(at, at + 5)) ?? []) {
        const edges = [text[at - 1] + secret[0], secret.at(-1) + text[at + secret.length]];
        if (!text.startsWith(secret, at) || edges.some((edge) => /^\d\d$/.test(edge))) continue;
        found.add(`${secret} in ${leaf.parentKey}.${leaf.key}: ${text.slice(0, 200)}`);
      }
    }
  }
  return [...found];
}
