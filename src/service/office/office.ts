// Takes in an office's files: consent documents, and tables of people, trees and consents on paper.
import { randomBytes } from 'node:crypto';
import pLimit from 'p-limit';
import type { Account } from '../../contract/caller.js';
import { calendarOf, hierarchiesOf } from '../../contract/consortium.js';
import { rehearse, type ResultOf } from '../../contract/execute.js';
import { isRefusal, PlacetError } from '../../errors.js';
import type { Setting } from '../../fhir/consent/reading.js';
import { giveWay } from '../../input/give-way.js';
import type { Batcher } from '../batcher.js';
import type { Erasures } from '../identity/erasures.js';
import { HeldBack } from '../identity/held-back.js';
import type { Mirror } from '../mirror.js';
import type { Replica } from '../replica.js';
import type { NodeLimits } from '../settings.js';
import type { OfficeReport, Plan, Step } from './plan.js';

const AT_ONCE = 128;
const LISTED = 1_000;

/** For the outcomes that change less than the file says. */
const NOTES: Partial<Record<string, string>> = {
  conflicting: 'someone with a wholly different name has this number, so the row is passed over',
  beforeErasure: 'it is from before she was erased, and grants nothing',
};

/** What a plan is made against. */
export interface Desk extends Setting {
  readonly mirror: Mirror;
  readonly erasures: Erasures;
  readonly heldBack: HeldBack;
  readonly institution: string;
  readonly limits: NodeLimits;
}

export class Office {
  constructor(
    private readonly member: string,
    private readonly replica: Replica,
    private readonly batcher: Batcher,
    private readonly limits: NodeLimits,
  ) {}

  /**
   * The contract first runs the whole plan on a draft, so a bad file changes nothing. If the node
   * fails halfway, the same file finishes the work.
   */
  async take(caller: Account, dryRun: boolean, planOf: (desk: Desk) => Plan | Promise<Plan>) {
    const { member, limits, replica } = this;
    const { mirror, erasures } = replica;
    const calendar = calendarOf(mirror);
    const setting = { hierarchies: hierarchiesOf(mirror), calendar, now: mirror.now() };
    const {
      steps,
      problems,
      notes,
      passedOver = [],
    } = await planOf({
      ...setting,
      mirror,
      erasures,
      heldBack: new HeldBack(replica.notes, caller.id),
      limits,
      institution: caller.id,
    });

    const commands = steps.map(({ name, input }) => ({ name, input, caller }));
    const seed = randomBytes(32).toString('hex');
    const rehearsal = rehearse(mirror, { member, time: mirror.now(), seed, commands });
    let results: unknown[] = [];
    for (const step of steps) {
      const outcome = rehearsal.next().value as { result: unknown } | { error: unknown };
      if ('result' in outcome) results.push(outcome.result);
      else if (isRefusal(outcome.error)) problems.push(problemOf(step, outcome.error));
      else throw outcome.error;
      const note = 'result' in outcome && NOTES[wordFor(outcome.result as ResultOf<Step['name']>)];
      if (note) notes.push({ path: step.place(), message: note });
      await giveWay();
    }

    const applied = problems.length === 0 && !dryRun;
    if (applied) results = await this.#carryOut(caller, steps);
    else await this.batcher.submit(caller, 'checkFile', { count: steps.length });
    const outcomes: OfficeReport['outcomes'] = {};
    const words = [...results.map((one) => wordFor(one as ResultOf<Step['name']>)), ...passedOver];
    for (const word of problems.length === 0 ? words : [])
      outcomes[word] = (outcomes[word] ?? 0) + 1;
    return {
      applied,
      outcomes,
      problems: problems.slice(0, LISTED),
      notes: notes.slice(0, LISTED),
    };
  }

  async #carryOut(caller: Account, steps: readonly Step[]): Promise<unknown[]> {
    const inTurn = pLimit(AT_ONCE);
    const submit = ({ name, input, place }: Step) =>
      this.batcher
        .submit(caller, name, input, { weight: 2, bulk: true })
        .catch((error: unknown) => {
          inTurn.clearQueue();
          if (!(error instanceof PlacetError)) throw error;
          const cause = `${place()}: ${error.message}. Part of the file may be in; import it again`;
          // Not a refusal, since a refusal changes nothing.
          throw new PlacetError(error.code === 'storage-full' ? error.code : 'unavailable', cause);
        });
    return Promise.all(steps.map((step) => inTurn(submit, step)));
  }
}

function problemOf({ place }: Step, { message }: PlacetError) {
  return { path: place(/^(\w+)[^ ]*: /.exec(message)?.[1], message), message };
}

function wordFor(result: ResultOf<Step['name']>): string {
  if (typeof result === 'string') return result;
  if ('conflict' in result) return 'conflicting';
  if ('adopted' in result) return result.adopted ? 'imported' : 'proposed';
  return ('enrolled' in result ? result.enrolled : result.changed) ? 'imported' : 'unchanged';
}
