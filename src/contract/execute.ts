import { createCipheriv } from 'node:crypto';
import { z } from 'zod';
import { PlacetError } from '../errors.js';
import { parseInput } from '../input/schema.js';
import { actorOf, caller, isAccount, partyOf, type Account } from './core/caller.js';
import {
  Context,
  ForeignCaller,
  Refusal,
  RotationDue,
  speaksFor,
  type Run,
  type Transaction,
} from './core/context.js';
import { Draft, type Effects } from './core/draft.js';
import { compound, type Rows } from './core/table.js';
import { receipts } from './core/tables.js';
import { actingFor } from './delegations/delegations.js';
import { consortiumOf, homeOf } from './governance/consortium.js';
import { consortia } from './governance/tables.js';
import { tellFound } from './patients/found.js';
import { patients } from './patients/tables.js';
import { LabelsOutdated } from './records/labelling.js';
import { signature } from './signing/inputs.js';
import * as transactions from './transactions.js';

export type TransactionName = keyof typeof transactions;
export type InputOf<Name extends TransactionName> = z.input<(typeof transactions)[Name]['input']>;
export type ResultOf<Name extends TransactionName> = ReturnType<(typeof transactions)[Name]['run']>;

const commandSchema = z.strictObject({
  name: z.enum(Object.keys(transactions) as TransactionName[]),
  caller,
  input: z.unknown(),
  signature: signature.optional(),
  idempotency: z.strictObject({ key: z.string(), fingerprint: z.string() }).optional(),
});
export type Command = z.output<typeof commandSchema>;

export const batchSchema = z.strictObject({
  member: z.string(),
  time: z.number().int(),
  /** 32 secret bytes in hex. Every id and key that the batch makes follows from them. */
  seed: z.hex().length(64),
  commands: z.array(commandSchema),
});
export type Batch = z.output<typeof batchSchema>;

export type Outcome = { readonly result: unknown } | { readonly error: unknown };

export interface Execution {
  readonly outcomes: readonly Outcome[];
  /** For each command, the parties that it depends on. */
  readonly parties: readonly ReadonlySet<string>[];
  readonly effects: Effects | undefined;
}

export const isForeign = (outcome: Outcome) =>
  'error' in outcome && outcome.error instanceof ForeignCaller;

/** Runs a batch. The same rows and the same batch always give the same execution. */
export function execute(rows: Rows, batch: Batch): Execution {
  const run = runOf(rows, batch);
  const { state } = run;
  const outcomes: Outcome[] = [];
  const parties: ReadonlySet<string>[] = [];
  for (const command of batch.commands) {
    parties.push(state.track());
    outcomes.push(outcomeOf(run, command));
  }
  return { outcomes, parties, effects: state.finish() };
}

/** Shows how commands would fare, one by one, without making a batch of them. */
export function* rehearse(rows: Rows, { commands, ...batch }: Batch): Generator<Outcome> {
  const run = runOf(rows, batch);
  // The real commands would wait for the new key, and then run.
  run.state.put(consortia, '', '', { ...consortiumOf(rows), rotationDue: false });
  for (const command of commands) {
    run.state.track();
    yield outcomeOf(run, command);
  }
}

function runOf(rows: Rows, { time, member, seed }: Omit<Batch, 'commands'>): Run {
  return { state: new Draft(rows), now: time, member, newId: idsFrom(seed) };
}

function outcomeOf(run: Run, command: Command): Outcome {
  const { caller, name, signature } = command;
  const context = new Context(run, isAccount(caller) ? actorOf(caller) : caller, name, signature);
  const { beforeRotation }: Transaction = transactions[command.name];
  try {
    if (!beforeRotation && run.state.get(consortia, '')?.rotationDue) throw new RotationDue();
    authenticate(context);
  } catch (error) {
    return { error };
  }
  return isAccount(caller) && caller.by
    ? attemptFor(caller, context, command)
    : attempt(context, command);
}

/**
 * Her trail gets the whole entry. The delegate's, which outlives her erasure, gets none of hers.
 */
function attemptFor(ward: Account, own: Context, command: Command): Outcome {
  const { delegable }: Transaction = transactions[command.name];
  const delegation = ward.by?.delegation ?? '';
  try {
    const acting = delegable && actingFor(own.state, own.me, delegation, own.now, delegable);
    if (acting?.id !== ward.id || acting.kind !== ward.kind) {
      throw new PlacetError('forbidden', 'A delegate cannot do this');
    }
  } catch (error) {
    recordRefusal(own, error);
    return { error };
  }
  const outcome = attempt(new Context(own, ward, own.action, own.signature), command);
  const refused = 'error' in outcome ? ({ outcome: 'refused' } as const) : {};
  if (delegable !== 'look') own.record({ action: 'actAsDelegate', delegation, ...refused });
  return outcome;
}

function attempt(context: Context, command: Command): Outcome {
  try {
    const result = context.state.attempt(() => perform(context, command));
    tellFound(context);
    return { result };
  } catch (error) {
    if (!(error instanceof LabelsOutdated)) recordRefusal(context, error);
    return { error };
  }
}

function recordRefusal(context: Context, error: unknown): void {
  const reason = error instanceof PlacetError ? error.code : 'internal';
  const { note, patient } = error instanceof Refusal ? error : { note: {}, patient: undefined };
  const refused = { ...note, outcome: 'refused', reason } as const;
  context.record(refused);
  tellFound(context, reason);
  if (patient !== undefined && context.state.get(patients, patient)) context.tell(patient, refused);
}

function authenticate({ state, caller, member }: Context): void {
  if (!isAccount(caller)) return;
  const home = homeOf(state, caller);
  if (home === undefined) throw new PlacetError('unauthenticated', 'This account is gone');
  if (!speaksFor(member, home)) throw new ForeignCaller();
}

function perform(context: Context, command: Command): unknown {
  const { state, caller } = context;
  const transaction: Transaction = transactions[command.name];
  if (!transaction.callers.includes(caller.kind)) {
    throw new PlacetError('forbidden', `Only for a ${transaction.callers.join(' or ')}`);
  }
  const input = parseInput(transaction.input, command.input);
  if (!command.idempotency) return transaction.run(context, input);

  const { key, fingerprint } = command.idempotency;
  // A key sent without a token is scoped by its request, which has the invitation in it.
  const group = compound(isAccount(caller) ? partyOf(caller) : fingerprint, key);
  const receipt = state.get(receipts, group);
  if (!receipt) {
    const result = transaction.run(context, input);
    const kept = transaction.repeat ? transaction.repeat.keep(result) : result;
    const owner = caller.kind === 'patient' ? caller.id : state.solePatient;
    state.put(receipts, group, '', { fingerprint, kept }, owner);
    return result;
  }
  if (receipt.fingerprint !== fingerprint) {
    throw new PlacetError('idempotency-key-reused', 'Idempotency-Key: used for another request');
  }
  return transaction.repeat ? transaction.repeat.run(context, String(receipt.kept)) : receipt.kept;
}

/** Ids are successive 128-bit blocks of the AES-CTR key stream under the seed. */
function idsFrom(seed: string): () => string {
  const stream = createCipheriv('aes-256-ctr', Buffer.from(seed, 'hex'), Buffer.alloc(16));
  const zeros = Buffer.alloc(16);
  return () => stream.update(zeros).toString('hex');
}
