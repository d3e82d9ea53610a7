// Consent documents, and the decisions that they come to.
import { Calendar } from '../../src/consent/calendar.js';
import { Decision } from '../../src/consent/decision.js';
import { DEFAULT_TREES } from '../../src/consent/default-trees.js';
import { Hierarchy, perTree } from '../../src/consent/hierarchy.js';
import { readRule } from '../../src/consent/rule.js';
import { readConsents } from '../../src/fhir/consent/documents.js';

const HL7 = 'http://terminology.hl7.org/CodeSystem';
const codings =
  (name) =>
  (...codes) =>
    codes.map((code) => ({ system: `${HL7}/${name}`, code }));
export const [purposes, confidentiality, sensitivity] = [
  'ActReason',
  'Confidentiality',
  'ActCode',
].map((name) => codings(`v3-${name}`));
export const classes = (...codes) =>
  codes.map((code) => ({ system: 'http://hl7.org/fhir/resource-types', code }));

export const recipient = (reference) => ({
  role: { coding: codings('v3-ParticipationType')('IRCP') },
  reference: { reference },
});

export const consent = (provision, more = {}) => ({
  resourceType: 'Consent',
  id: 'c1',
  status: 'active',
  patient: { reference: 'Patient/1' },
  dateTime: '2020-01-01',
  provision,
  ...more,
});

export const permit = (more = {}, ...provision) => ({
  type: 'permit',
  ...more,
  ...(provision[0] && { provision }),
});
export const deny = (more = {}, ...provision) => ({ ...permit(more, ...provision), type: 'deny' });

const MEMBERS = ['north', 'south'].map((id) => ({ id, parent: 'any' }));

/**
 * Reads a document, at the time `at`. `allows` then asks for a doctor of south who treats her,
 * about a diagnosis of 2022, unless told otherwise, and `despite` asks the same after a grant of
 * everything.
 */
export function reading(document, { at = '2026-01-01', trees = DEFAULT_TREES, ...options } = {}) {
  const hierarchies = perTree(
    (tree) => new Hierarchy(tree, tree === 'institution' ? MEMBERS : trees[tree]),
  );
  const setting = { hierarchies, calendar: new Calendar('UTC'), now: Date.parse(at) };
  const isBytes = typeof document === 'string' || Buffer.isBuffer(document);
  const files = [
    { name: 'file', bytes: Buffer.from(isBytes ? document : JSON.stringify(document)) },
  ];
  const { documents, problems, notes } = readConsents(
    files,
    { ...setting, ...options },
    (_, name) => [name],
  );
  const rules = documents.flatMap((one) => one.rules);

  const ask =
    (earlier) =>
    (question = {}) => {
      const { dataType = 'condition', date = '2022-06-01', id = 'x', when = at, ...who } = question;
      if (problems.length > 0) throw new Error(JSON.stringify(problems));
      const requester = {
        processor: 'p',
        role: 'doctor',
        institution: 'south',
        purpose: 'treatment',
        ...who,
      };
      const all = [...earlier, ...rules].map((rule) => readRule(rule, setting));
      const asset = {
        id,
        dataTypes: [dataType],
        date: date ? setting.calendar.span('date', date) : undefined,
      };
      return new Decision(hierarchies, all, requester, Date.parse(when)).allows(
        asset,
        Date.parse(when) + 1,
      );
    };
  const everything = { effect: 'grant', purpose: 'any', to: '9000' };
  const refused = problems.map(({ path, option }) => [path, option?.match(/--\w+/g)?.[0]]);
  return {
    documents,
    rules,
    problems,
    notes,
    refused,
    allows: ask([]),
    despite: ask([everything]),
  };
}
