// A document's provisions as one tree, whose root is what holds where none of them applies.
import { PURPOSE_OF_USE } from '../../consent/default-trees.js';
import type { Period } from '../../consent/period.js';
import { GAP, hl7 } from '../resources/systems.js';
import { codingsOf, provision, type Consent, type Decision, type Provision } from './elements.js';
import type { Reading } from './reading.js';

export interface Clause {
  readonly path: string;
  /** Undefined for a root that says nothing. */
  readonly type: Decision | undefined;
  readonly terms: Provision;
  /** Outermost first. */
  readonly ancestors: readonly Clause[];
  /** Set for what a policy of the MII comes to: it is about research, within these periods. */
  readonly research?: {
    readonly period?: Period;
    readonly dataPeriod?: Period;
    /** The data period ends where her earliest period of collection begins, if that is sooner. */
    readonly beforeCollection?: true;
  };
}

export const hasExtension = ({ extension = [], modifierExtension = [] }: Provision, url: string) =>
  [...extension, ...modifierExtension].some((one) => one.url === url);

const OPPOSITE = { permit: 'deny', deny: 'permit' } as const;

/**
 * Each clause before those that it holds.
 *
 * @param base what holds outside the provisions, unless the document says so itself
 */
export function clausesOf(reading: Reading, path: string, consent: Consent, base?: Decision) {
  const isR5 = [consent.subject, consent.decision, consent.date].some((one) => one !== undefined);
  const root = { path, type: baseOf(reading, path, consent, isR5, base), terms: termsOf(consent) };
  const clauses: Clause[] = [];

  function visit(clause: Clause, nested: readonly unknown[] = []): void {
    clauses.push(clause);
    const isR4Root = !isR5 && clause.ancestors.length === 0;
    for (const [index, value] of nested.entries()) {
      const at = `${clause.path}.provision${isR4Root && nested.length === 1 ? '' : `[${index}]`}`;
      const terms = reading.parse(at, provision, value);
      if (!terms) continue;
      const type = isR5
        ? alternated(reading, at, terms, clause)
        : stated(reading, at, terms, isR4Root);
      for (const { url } of terms.modifierExtension ?? []) {
        if (url !== GAP) reading.refuse(`${at}.modifierExtension`, `${url} changes its meaning`);
      }
      visit({ path: at, type, terms, ancestors: [...clause.ancestors, clause] }, terms.provision);
    }
  }

  visit({ ...root, ancestors: [] }, consent.provision);
  return clauses;
}

/** In R5 each level is an exception to the one above. */
function alternated(reading: Reading, at: string, terms: Provision, { type: above }: Clause) {
  const type = above && OPPOSITE[above];
  if (terms.type && type && terms.type !== type) {
    reading.refuse(`${at}.type`, `R5 has no such element, and its place makes this a ${type}`);
  }
  return type;
}

function stated(reading: Reading, at: string, terms: Provision, isRoot: boolean) {
  const type = terms.type ?? (isRoot ? reading.setting.root : undefined);
  if (type) return type;
  const option = isRoot ? '--root permit, or --root deny' : undefined;
  reading.refuse(`${at}.type`, 'it does not say whether it permits or denies', option);
  return undefined;
}

function baseOf(reading: Reading, path: string, consent: Consent, isR5: boolean, base?: Decision) {
  const rules = codingsOf(consent.policyRule).map(({ code }) => code);
  const optsOut = rules.some((code) => /^OPTOUTE?$/.test(code));
  const type = consent.decision ?? (optsOut ? 'deny' : base);
  if (type) return type;
  if (isR5 || !consent.provision) {
    const element = isR5 ? 'decision' : 'provision';
    const option = '--base permit, or --base deny';
    reading.refuse(`${path}.${element}`, 'it does not say what she decided', option);
  } else if (rules.includes('OPTIN')) {
    const message = 'Placet cannot read the policy that she opts in to, so that grants nothing';
    reading.note(`${path}.policyRule`, message, '--base permit');
  }
  return undefined;
}

/** R5 has them among its categories. */
export const scopesOf = ({ scope, category = [] }: Consent) =>
  codingsOf(scope, ...category).flatMap(({ system, code }) =>
    system === hl7('consentscope') ? code : [],
  );

/** The conditions that a document puts on all its provisions. */
function termsOf(consent: Consent): Provision {
  const { period, grantee } = consent;
  const isResearch = scopesOf(consent).includes('research');
  return {
    period,
    purpose: isResearch ? [{ system: PURPOSE_OF_USE, code: 'HRESCH' }] : undefined,
    actor: grantee?.map((reference) => ({ reference })),
  };
}
