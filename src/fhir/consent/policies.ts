// The codes of the broad consent of Germany's Medical Informatics Initiative (MII), and the names
// that gICS has for them.
import { textsAt } from '../resources/json.js';
import type { Resource } from '../resources/resource.js';
import { keysOf, type Coding } from './elements.js';
import { lookUp, type ConsentOptions } from './options.js';

const MII = '2.16.840.1.113883.3.1937.777.24';
const POLICIES = `${MII}.5.3`;

export const [MODULE, COLLECT, STORE, USE] = [1, 6, 7, 8];
export const [EARLIER_MODULE, STORE_EARLIER, USE_EARLIER] = [44, 45, 46];
/** Any policy on biosamples, insurers' data, contact and the like. */
const OTHER = 0;

/** The ending of a name differs between the versions of gICS's templates. */
const NAMES: readonly (readonly [RegExp, number])[] = [
  [/^PATDAT_erheben_speichern_nutzen$/i, MODULE],
  [/^MDAT_erheben$/i, COLLECT],
  [/^MDAT_speichern_verarbeiten$/i, STORE],
  [/^MDAT_wissenschaftlich_nutzen(_EU_DSGVO_(konform|NIVEAU))?$/i, USE],
  [/^PATDAT_retro(spektiv)?_verarbeiten_nutzen$/i, EARLIER_MODULE],
  [/^MDAT_retro(spektiv)?_speichern_verarbeiten$/i, STORE_EARLIER],
  [/^MDAT_retro(spektiv)?_wissenschaftlich_nutzen(_EU_DSGVO_(konform|NIVEAU))?$/i, USE_EARLIER],
  [/^(IDAT|BIOMAT|KKDAT|Rekontaktierung|MDAT_GECCO83)_/i, OTHER],
  [/^MDAT_(retro(spektiv)?_)?zusammenfuehren_|^(MDAT|PATDAT)_\w*(non|ohne)_EU/i, OTHER],
];

const GICS = /^https?:\/\/ths-greifswald\.de\/fhir\/CodeSystem\/gics\/Policy(?:\/(.+))?$/;

type Mapping = ConsentOptions['mapping'];

export const codingOf = (policy: number) => ({
  system: `urn:oid:${POLICIES}`,
  code: `${POLICIES}.${policy}`,
});

function numberOf({ system = '', code }: Coding): number | undefined {
  const isPolicy = system.replace(/^urn:oid:/, '') === POLICIES && code.startsWith(`${POLICIES}.`);
  const last = code.slice(POLICIES.length + 1);
  return isPolicy && /^\d+$/.test(last) ? Number(last) : undefined;
}

/** The last number of a policy's code, or undefined for any other code. */
export const policyOf = (coding: Coding, mapping: Mapping) =>
  numberOf(coding) ??
  lookUp(mapping?.policies, keysOf(coding)) ??
  NAMES.find(([name]) => name.test(coding.code))?.[1];

export const isOfGics = ({ system = '' }: Coding) => GICS.test(system);

/** Another domain of gICS, such as one study's, may have a policy of the same name. */
export function isOfBroadConsent(coding: Coding, mapping: Mapping): boolean {
  const [isGics, domain = 'MII'] = GICS.exec(coding.system ?? '') ?? [];
  const mapped = [mapping?.policies, mapping?.dataTypes].some(
    (table) => lookUp<unknown>(table, keysOf(coding)) !== undefined,
  );
  return numberOf(coding) !== undefined || mapped || (!!isGics && domain === 'MII');
}

/** The MII's printed forms that say something by themselves, by the last number of their OID. */
const TEMPLATES = {
  refusal: [2718, 2720, 2722, 4053, 4054],
  partialWithdrawal: [2719, 2721, 2723],
  forMinor: [3542, 3543, 3544],
};

export function isTemplate(consent: Resource, kind: keyof typeof TEMPLATES): boolean {
  const named = ['policy.uri', 'category.coding.code']
    .flatMap((path) => textsAt(consent, path))
    .map((text) => text.replace(/^urn:oid:/, ''));
  return TEMPLATES[kind].some((last) => named.includes(`${MII}.2.${last}`));
}
