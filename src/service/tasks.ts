import { setImmediate } from 'node:timers/promises';
import { OPERATOR } from '../contract/caller.js';
import { consortiumOf, hierarchiesOf } from '../contract/consortium.js';
import { audienceKey } from '../contract/rules.js';
import { institutionParty } from '../contract/table.js';
import { accesses, consortia, grantsByAudience, tasks } from '../contract/tables.js';
import type { Access, Task } from '../contract/tables.js';
import { speaksFor } from '../contract/transaction.js';
import type { Batcher } from './batcher.js';
import type { Logger } from './log.js';
import type { Mirror } from './mirror.js';

const POLL_MS = 200;
const RETRY_MS = 2_000;
const TASKS_AT_ONCE = 64;
/** Cohorts get few of the places, so that they cannot hold up obligations. */
const COHORTS_AT_ONCE = 4;
const CANDIDATES_PER_PAGE = 100;

/** Starts the work that the contract has left for this node, when it falls due. */
export class TaskRunner {
  readonly #running = new Map<string, { kind: Task['kind']; done: Promise<void> }>();
  readonly #timer = setInterval(() => {
    this.wake();
  }, POLL_MS).unref();
  #pausedUntil = 0;
  #stopped = false;

  constructor(
    private readonly member: string,
    private readonly mirror: Mirror,
    private readonly batcher: Batcher,
    private readonly log: Logger,
  ) {}

  wake(): void {
    if (this.#stopped || Date.now() < this.#pausedUntil) return;
    try {
      if (this.mirror.get(consortia, '')) this.#startDue();
    } catch (error) {
      this.#pause(error);
    }
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    clearInterval(this.#timer);
    await Promise.all([...this.#running.values()].map(({ done }) => done));
  }

  #startDue(): void {
    const now = this.mirror.now();
    const { members } = consortiumOf(this.mirror);
    for (const member of members.filter((one) => speaksFor(this.member, one))) {
      for (const [key, task] of this.mirror.scan(tasks, institutionParty(member))) {
        if (task.at > now || this.#running.size >= TASKS_AT_ONCE) break;
        if (this.#running.has(key) || (task.kind === 'cohort' && this.#hasEnoughCohorts)) continue;
        const done = this.#perform(task)
          .catch((error: unknown) => {
            this.#pause(error);
          })
          .finally(() => {
            this.#running.delete(key);
            if (this.#running.size === 0) this.wake();
          });
        this.#running.set(key, { kind: task.kind, done });
      }
    }
  }

  get #hasEnoughCohorts(): boolean {
    const cohorts = [...this.#running.values()].filter(({ kind }) => kind === 'cohort');
    return cohorts.length >= COHORTS_AT_ONCE;
  }

  async #perform(task: Task): Promise<void> {
    if (task.kind === 'review') {
      await this.batcher.submit(OPERATOR, 'reviewHoldings', { patient: task.patient });
    } else if (task.kind === 'role') {
      const { processor, role, institution } = task;
      const holder = { processor, role, institution };
      await this.batcher.submit(OPERATOR, 'continueRevocation', holder, { weight: 50 });
    } else {
      await this.#runCohort(task.processor, task.access);
    }
  }

  /** After a restart this begins again; the contract passes over those whom it has decided. */
  async #runCohort(processor: string, id: string): Promise<void> {
    const access = this.mirror.get(accesses, processor, id);
    const decide = (candidates: string[], last: boolean) =>
      this.batcher.submit(
        OPERATOR,
        'decideCohort',
        { processor, access: id, candidates, last },
        { weight: candidates.length + 1 },
      );
    const page: string[] = [];
    for (const found of access ? candidatePages(this.mirror, access) : []) {
      page.push(...found);
      if (page.length < CANDIDATES_PER_PAGE) await setImmediate();
      else if ((await decide(page.splice(0), false)).done) return;
      if (this.#stopped) return;
    }
    await decide(page, true);
  }

  #pause(error: unknown): void {
    this.#pausedUntil = Date.now() + RETRY_MS;
    this.log.warn({ err: error }, 'a task failed and will be tried again');
  }
}

/** Patients with a grant that might cover the access. Those without one are never looked at. */
function* candidatePages(mirror: Mirror, access: Access): Generator<string[]> {
  const { requester, dataType: asked, period } = access;
  const { role, institution, purpose, dataType } = hierarchiesOf(mirror);
  const audiences = purpose
    .lineage(requester.purpose)
    .flatMap((purpose) =>
      role
        .lineage(requester.role)
        .flatMap((role) =>
          institution
            .lineage(requester.institution)
            .flatMap((institution) =>
              [undefined, requester.processor].map((processor) =>
                audienceKey({ purpose, role, institution, processor }),
              ),
            ),
        ),
    );
  const related = (id: string) => dataType.contains(id, asked) || dataType.contains(asked, id);
  for (const audience of audiences) {
    for (const page of mirror.pages(grantsByAudience, audience, CANDIDATES_PER_PAGE)) {
      yield page
        .filter((grant) => grant.to > period.from && related(grant.dataType))
        .map((grant) => grant.patient);
    }
  }
}
