// Takes in an office's files: consent documents, and tables of people, trees and consents on paper.
import { randomBytes } from 'node:crypto';
import pLimit from 'p-limit';
import type { Account } from '../../contract/core/caller.js';
import { CONFIDENTIAL_WARNINGS, type Entered } from '../../contract/documents/outcome.js';
import { rehearse, type ResultOf } from '../../contract/execute.js';
import { patients } from '../../contract/patients/tables.js';
import { isRefusal, PlacetError } from '../../errors.js';
import { giveWay, mapInSlices } from '../../input/give-way.js';
import type { Batcher } from '../commit/batcher.js';
import type { NodeLimits } from '../settings.js';
import type { Replica } from '../storage/replica.js';
import { deskOf, type Desk } from './desk.js';
import { problemOf, reportOn, type OfficeReport, type Plan, type Step } from './plan.js';

const AT_ONCE = 128;
const LISTED = 1_000;

/** For the outcomes that change less than the file says. */
const NOTES: Partial<Record<string, string>> = {
  conflicting: 'someone with a wholly different name has this number, so the row is passed over',
  shutOut: 'this person was shut out, so the row is passed over',
  beforeErasure: 'it is from before she was erased, and grants nothing',
};

type Result = ResultOf<Step['name']>;

interface Done {
  readonly step: Step;
  readonly result: Result;
}

const inFileOrder = new Intl.Collator('en', { numeric: true });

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
  async take(
    caller: Account,
    dryRun: boolean,
    planOf: (desk: Desk) => Plan | Promise<Plan>,
  ): Promise<OfficeReport> {
    const { member, limits, replica } = this;
    const { mirror } = replica;
    const plan = await planOf(deskOf(replica, caller.id, limits));
    const { steps, problems, notes } = plan;

    const commands = steps.map(({ name, input }) => ({ name, input, caller }));
    const seed = randomBytes(32).toString('hex');
    const rehearsal = rehearse(mirror, { member, time: mirror.now(), seed, commands });
    let done: Done[] = [];
    for (const step of steps) {
      const outcome = rehearsal.next().value as { result: Result } | { error: unknown };
      if ('result' in outcome) done.push({ step, result: discreet(outcome.result) });
      else if (isRefusal(outcome.error)) problems.push(problemOf(step, outcome.error));
      else throw outcome.error;
      const note = 'result' in outcome && NOTES[wordFor(outcome.result)];
      if (note) notes.push({ path: step.place(), message: note });
      await giveWay();
    }

    const applied = problems.length === 0 && !dryRun;
    if (applied) {
      done = await this.#carryOut(caller, steps);
      await plan.finish?.();
    } else {
      await this.#noteCheck(caller, steps.length, done);
    }
    return {
      applied,
      ...(problems.length === 0 ? summaryOf(done, plan) : { outcomes: {}, documents: [] }),
      problems: problems.slice(0, LISTED),
      notes: notes.slice(0, LISTED),
      unlisted: {
        problems: Math.max(0, problems.length - LISTED),
        notes: Math.max(0, notes.length - LISTED),
      },
    };
  }

  /** The report shows who is enrolled at another member, so each of those is told. */
  async #noteCheck(caller: Account, count: number, done: readonly Done[]): Promise<void> {
    const { mirror } = this.replica;
    const isAnothers = (id: string) => (mirror.get(patients, id)?.home ?? caller.id) !== caller.id;
    const all = await mapInSlices(done, ({ result }) => patientsIn(result).filter(isAnothers));
    const found = all.flat();
    do {
      await this.batcher.submit(caller, 'checkFile', { count, found: found.splice(0, AT_ONCE) });
    } while (found.length > 0);
  }

  async #carryOut(caller: Account, steps: readonly Step[]): Promise<Done[]> {
    const inTurn = pLimit(AT_ONCE);
    const bulk = this.batcher.pace.job();
    const submit = async (step: Step): Promise<Done> => {
      const { name, input, place } = step;
      try {
        const result = await this.batcher.submit(caller, name, input, { weight: 2, bulk });
        return { step, result };
      } catch (error) {
        inTurn.clearQueue();
        if (!(error instanceof PlacetError)) throw error;
        const cause = `${place()}: ${error.message}. Part of the file may be in; import it again`;
        // Not a refusal, since a refusal changes nothing.
        throw new PlacetError(error.code === 'storage-full' ? error.code : 'unavailable', cause);
      }
    };
    return Promise.all(steps.map((step) => inTurn(submit, step)));
  }
}

const isEntered = (result: Result): result is Entered =>
  typeof result !== 'string' && 'warnings' in result;

function patientsIn(result: Result): string[] {
  if (typeof result === 'string') return [];
  if ('conflict' in result) return result.with.map(({ patient }) => patient);
  return 'patient' in result ? [result.patient] : [];
}

/** A rehearsal leaves nothing in her trail, so it must not tell of her own rules. */
function discreet(result: Result): Result {
  if (!isEntered(result)) return result;
  const warnings = result.warnings.filter((code) => !CONFIDENTIAL_WARNINGS.includes(code));
  return { ...result, warnings };
}

function summaryOf(all: readonly Done[], { passedOver = [] }: Plan) {
  const done = all.filter(({ step }) => !step.isRepeat);
  const outcomes: OfficeReport['outcomes'] = {};
  const words = [
    ...done.map(({ result }) => wordFor(result)),
    ...passedOver.map((one) => one.outcome),
  ];
  for (const word of words) outcomes[word] = (outcomes[word] ?? 0) + 1;
  const documents = [
    ...done.flatMap(({ step, result }) =>
      isEntered(result) ? reportOn(step.place(), step.form, result) : [],
    ),
    ...passedOver.flatMap(({ path, outcome, isDocument }) =>
      isDocument ? reportOn(path, undefined, outcome) : [],
    ),
  ];
  return { outcomes, documents: documents.sort((a, b) => inFileOrder.compare(a.path, b.path)) };
}

function wordFor(result: Result): string {
  if (typeof result === 'string') return result;
  if (isEntered(result)) return result.outcome;
  if ('conflict' in result) return 'conflicting';
  if ('adopted' in result) return result.adopted ? 'imported' : 'proposed';
  return ('enrolled' in result ? result.enrolled : result.changed) ? 'imported' : 'unchanged';
}
