import type { z } from 'zod';
import { Calendar } from '../../consent/calendar.js';
import { ROOT, type Hierarchies } from '../../consent/hierarchy.js';
import { PlacetError } from '../../errors.js';
import type { Power } from '../delegations/tables.js';
import { consortiumOf, hierarchiesOf } from '../governance/consortium.js';
import type { Consortium } from '../governance/tables.js';
import { post } from '../notices/outbox.js';
import type { Signature } from '../signing/inputs.js';
import { journals, type Entry } from './audit.js';
import { actorOf, isAccount, partyOf, type Account, type Caller } from './caller.js';
import type { Draft } from './draft.js';

/** What a transaction says in an audit entry. The context knows the rest. */
export type Note = Partial<Omit<Entry, 'id' | 'time'>>;

/** A refusal with more to record than its code, and perhaps a patient who must hear of it. */
export class Refusal extends PlacetError {
  constructor(
    error: PlacetError,
    readonly note: Note,
    readonly patient?: string,
  ) {
    super(error.code, error.message);
  }
}

/** The submitting member spoke for someone else's person. Such a batch is never endorsed. */
export class ForeignCaller extends PlacetError {
  constructor() {
    super('forbidden', "A node may submit only for its own institution's people");
  }
}

/** The command was not run, since a key that someone may no longer have would seal it. */
export class RotationDue extends PlacetError {
  constructor() {
    super('unavailable', "The consortium's key is being changed; try again");
  }
}

/** What all commands of a batch share. */
export interface Run {
  readonly state: Draft;
  readonly now: number;
  /** The member that submitted. An embedded node is every member, and says {@link ROOT}. */
  readonly member: string;
  readonly newId: () => string;
}

export const speaksFor = (member: string, institution: string) =>
  member === ROOT || member === institution;

/** All that a transaction may know or touch. */
export class Context {
  readonly state: Draft;
  readonly now: number;
  readonly member: string;
  readonly newId: () => string;
  /** The patients of whom the caller learns, by the answer, that they are enrolled. */
  readonly found = new Set<string>();

  constructor(
    run: Run,
    readonly caller: Caller,
    readonly action: string,
    readonly signature?: Signature,
  ) {
    this.state = run.state;
    this.now = run.now;
    this.member = run.member;
    this.newId = run.newId;
  }

  get account(): Account {
    if (!isAccount(this.caller)) throw new Error('This caller has no account');
    return this.caller;
  }

  /** The caller's id: a patient's or processor's, or an institution's node in its tree. */
  get me(): string {
    return this.account.id;
  }

  get consortium(): Consortium {
    return consortiumOf(this.state);
  }

  get hierarchies(): Hierarchies {
    return hierarchiesOf(this.state);
  }

  get calendar(): Calendar {
    return new Calendar(this.consortium.timeZone);
  }

  /** Writes to the caller's own audit trail. */
  record(note: Note = {}): void {
    if (isAccount(this.caller)) this.tell(partyOf(this.caller), note);
  }

  /** Writes to a party's audit trail, which also makes it a message. Returns the entry's key. */
  tell(party: string, note: Note = {}): string {
    const account = isAccount(this.caller) ? this.caller : undefined;
    const entry: Entry = {
      id: this.newId(),
      time: this.now,
      action: this.action,
      outcome: 'allowed',
      actor: account && actorOf(account),
      delegation: party === account?.id ? account.by?.delegation : undefined,
      ...note,
    };
    const key = this.state.append(journals, party, entry);
    post(this, party, key, entry);
    return key;
  }
}

export interface Transaction<Input extends z.ZodType = z.ZodType, Result = unknown> {
  readonly callers: readonly Caller['kind'][];
  readonly input: Input;
  /** A proxy or guardian may do it for her. */
  readonly delegable?: Power;
  /** It may run while a rotation is due. */
  readonly beforeRotation?: true;
  /** Throws a PlacetError to refuse, which undoes its writes and is recorded for the caller. */
  run(context: Context, input: z.output<Input>): Result;
  /** For a result that must not simply be handed out again when a request is repeated. */
  readonly repeat?: {
    keep(result: Result): string;
    run(context: Context, kept: string): Result;
  };
}

export const transaction = <Input extends z.ZodType, Result>(
  definition: Transaction<Input, Result>,
) => definition;
