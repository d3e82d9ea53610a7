// The lines of a receipt and of a dossier.
import { LRUCache } from 'lru-cache';
import { journals, type Entry } from '../../contract/core/audit.js';
import { statementOf } from '../../contract/forms/signed-forms.js';
import type { SignedForm } from '../../contract/forms/tables.js';
import { obligationLists, obligations } from '../../contract/obligations/tables.js';
import { listOf, ReleaseBook } from '../../contract/records/releases.js';
import { findRule } from '../../contract/rules/rules.js';
import { ruleKeys, type StoredRule } from '../../contract/rules/tables.js';
import { PlacetError } from '../../errors.js';
import { FORMAT, type Heading, type Proof } from '../../evidence/document.js';
import { leafOf, prover, publicText } from '../../sealing/entry-tree.js';
import { batches, type Mirror } from '../../service/storage/mirror.js';
import { authorsOf } from '../../service/storage/trail.js';
import type { Call } from '../route.js';
import { viewAccount } from './account.js';
import { viewEntry } from './entry.js';
import { viewObligation } from './obligation.js';
import { viewRuleAsMade } from './rule.js';
import { iso } from './time.js';
import { topicOf } from './topic.js';

const ROWS_AT_ONCE = 200;

function headingOf(call: Call, placet: Heading['placet']): Heading {
  const { mirror, keyring, ledgerKind: ledger } = call.node;
  const { kind, id, name, institution, identifiers } = viewAccount(call);
  const reach = { ledger, height: mirror.checkpoint.position?.height ?? 0 };
  const issue = { signer: keyring.identity.publicKey, issuedAt: iso(mirror.now()) };
  return {
    placet,
    format: FORMAT,
    ...issue,
    ...reach,
    owner: { kind, id, name, institution, identifiers },
  };
}

/** Entries of one batch lie together, so its tree is kept for the next. */
function proverIn(mirror: Mirror): (entry: Entry) => Proof {
  const trees = new LRUCache<string, ReturnType<typeof prover>>({ max: 4 });
  return (entry) => {
    const text = publicText(entry);
    const decided = entry.release && listOf(new ReleaseBook(mirror).decided(entry.release));
    for (const { root, block, tree } of mirror.list(batches, String(entry.time))) {
      const siblingsOf = trees.get(root) ?? prover(tree);
      trees.set(root, siblingsOf);
      const siblings = siblingsOf(leafOf(text))?.map((one) => one.toString('hex'));
      if (siblings) return { entry: text, siblings, root, block, decided };
    }
    throw new PlacetError('damaged', 'The mirror has an entry of no batch; run `placet rebuild`');
  };
}

export const receiptOf = (call: Call, entry: Entry) => [
  headingOf(call, 'receipt'),
  { shown: viewEntry(call, entry), proof: proverIn(call.node.mirror)(entry) },
];

/** @param pages the digest of the PDF that it goes with */
export function receiptOfForm(call: Call, signed: SignedForm, pages: string) {
  const { mirror } = call.node;
  const entry = signed.entry && mirror.get(journals, signed.entry.party, signed.entry.key);
  if (!entry)
    throw new PlacetError(
      'conflict',
      'Its proof went with a record that was erased; enter it anew',
    );
  const proof = { ...proverIn(mirror)(entry), statement: statementOf(mirror, signed) };
  const owner = { kind: 'patient', name: signed.patient.name };
  return [{ ...headingOf(call, 'receipt'), owner, pages }, { proof }];
}

export function* dossierOf(call: Call): Generator<object> {
  const { mirror } = call.node;
  const patient = call.me.id;
  yield headingOf(call, 'dossier');
  for (const record of authorsOf(mirror, patient).toReversed()) yield* accessesOf(call, record);
  for (const page of mirror.pages(obligationLists, patient, ROWS_AT_ONCE)) {
    for (const { processor, id } of page) {
      const obligation = mirror.get(obligations, processor, id);
      if (obligation) yield { deletion: viewObligation(call, obligation) };
    }
  }
}

/**
 * A record's trail is in ledger order, so following it gives the rules as each decision met them.
 */
function* accessesOf(call: Call, patient: string): Generator<object> {
  const { mirror } = call.node;
  const prove = proverIn(mirror);
  const live = new Map<string, StoredRule>();
  const placeOf = (id = '') => mirror.get(ruleKeys, patient, id) ?? '';
  for (const page of mirror.pages(journals, patient, ROWS_AT_ONCE)) {
    for (const entry of page) {
      const topic = topicOf(entry);
      if (topic === 'data' || (topic === 'account' && entry.fingerprint === undefined)) continue;
      const line = { shown: viewEntry(call, entry), proof: prove(entry) };
      const { rule: id, rules = [], ended = [], action } = entry;
      const isMade = ['updateConsent', 'acceptRequest'].includes(action);
      const added = isMade && id !== undefined ? [id] : rules;
      for (const gone of action === 'deleteConsent' ? [id] : ended) live.delete(placeOf(gone));
      // Another person's rules leave her record when a merge is undone.
      const made = added.flatMap((one) => findRule(mirror, patient, one) ?? []);
      for (const rule of made) live.set(placeOf(rule.id), rule);
      yield {
        ...line,
        rules: made.length > 0 ? made.map((rule) => viewRuleAsMade(mirror, rule)) : undefined,
        rulesInForce: topic === 'access' ? inForce(live, entry) : undefined,
      };
    }
  }
}

/** A rule that is earlier in the ledger, and began when it was made, is never in the future. */
const inForce = (byPlace: Map<string, StoredRule>, { time }: Entry) =>
  [...byPlace]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([, rule]) => rule)
    .filter(({ period, createdAt }) => period.from <= Math.max(time, createdAt) && time < period.to)
    .map(({ id }) => id);
