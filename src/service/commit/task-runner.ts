import { OPERATOR } from '../../contract/core/caller.js';
import { speaksFor } from '../../contract/core/context.js';
import { sortable } from '../../contract/core/table.js';
import { AT_ONCE, queueOf, tasks, type Lane, type Task } from '../../contract/core/tasks.js';
import { consortia } from '../../contract/governance/tables.js';
import type { Logger } from '../log.js';
import type { Sender } from '../notices/sender.js';
import type { Cohorts } from '../release/cohorts.js';
import type { Mirror } from '../storage/mirror.js';
import type { Relabeller } from '../whole-record/relabeller.js';
import type { Batcher } from './batcher.js';

const POLL_MS = 200;
const RETRY_MS = 2_000;
const PLACES: Record<Lane, number> = {
  obligations: 64,
  labels: 8,
  cohorts: 4,
  reminders: 32,
  outbox: 16,
};
const STEP = { weight: 50 };

interface Parts {
  readonly member: string;
  readonly mirror: Mirror;
  readonly batcher: Batcher;
  readonly cohorts: Cohorts;
  readonly sender: Sender;
  readonly relabeller: Relabeller;
  readonly log: Logger;
}

interface Queue {
  readonly lane: Lane;
  readonly running: Map<string, Promise<void>>;
  pausedUntil: number;
}

/** Starts the work that the contract has left for this node, when it falls due. */
export class TaskRunner {
  readonly #queues = (Object.keys(PLACES) as Lane[]).map((lane): Queue => ({
    lane,
    running: new Map(),
    pausedUntil: 0,
  }));
  readonly #timer = setInterval(() => {
    this.wake();
  }, POLL_MS).unref();
  readonly #stopping = new AbortController();

  constructor(private readonly parts: Parts) {}

  wake(): void {
    for (const queue of this.#queues) this.#wake(queue);
  }

  /** How long the oldest task that was set for a time has been due, in milliseconds. */
  get delay(): number {
    const { mirror } = this.parts;
    const due = this.#queues
      .flatMap(({ lane }) => this.#queuesOf(lane))
      .flatMap((queue) => {
        const [first] = mirror.scan(tasks, queue, sortable(AT_ONCE + 1));
        return first ? mirror.now() - first[1].at : [];
      });
    return Math.max(0, ...due);
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    clearInterval(this.#timer);
    await Promise.all(this.#queues.flatMap(({ running }) => [...running.values()]));
  }

  #wake(queue: Queue): void {
    if (this.#stopping.signal.aborted || Date.now() < queue.pausedUntil) return;
    try {
      this.#startDue(queue);
    } catch (error) {
      this.#pause(queue, error);
    }
  }

  #startDue(queue: Queue): void {
    const { mirror } = this.parts;
    const { lane, running } = queue;
    const now = mirror.now();
    for (const group of this.#queuesOf(lane)) {
      for (const [key, task] of mirror.scan(tasks, group)) {
        if (task.at > now || running.size >= PLACES[lane]) break;
        // A key is a time and then the task, and a task that is under way may be moved in time.
        const name = key.slice(-32);
        if (running.has(name)) continue;
        const done = this.#perform(task)
          .then(undefined, (error: unknown) => {
            this.#pause(queue, error);
          })
          .then(() => {
            running.delete(name);
            if (running.size === 0) this.#wake(queue);
          });
        running.set(name, done);
      }
    }
  }

  #queuesOf(lane: Lane): string[] {
    const { mirror, member } = this.parts;
    const { members = [] } = mirror.get(consortia, '') ?? {};
    return members.filter((one) => speaksFor(member, one)).map((one) => queueOf(lane, one));
  }

  async #perform(task: Task): Promise<unknown> {
    const { batcher, cohorts, sender } = this.parts;
    const { signal } = this.#stopping;
    switch (task.kind) {
      case 'review':
        return batcher.submit(OPERATOR, 'reviewHoldings', { patient: task.patient });
      case 'label':
        return this.parts.relabeller.perform(task.patient, task.holder);
      case 'remind':
        return batcher.submit(OPERATOR, 'remindPatient', { patient: task.patient });
      case 'overdue': {
        const { processor, obligation } = task;
        return batcher.submit(OPERATOR, 'noteOverdue', { processor, obligation });
      }
      case 'role': {
        const { processor, role, institution } = task;
        return batcher.submit(
          OPERATOR,
          'continueRevocation',
          { processor, role, institution },
          STEP,
        );
      }
      case 'study':
        return batcher.submit(OPERATOR, 'sweepStudy', { study: task.study }, STEP);
      case 'cohort':
        return cohorts.run(task.processor, task.access, signal);
      case 'send':
        return sender.send(task.party, signal);
    }
  }

  #pause(queue: Queue, error: unknown): void {
    queue.pausedUntil = Date.now() + RETRY_MS;
    this.parts.log.warn({ err: error }, 'a task failed and will be tried again');
  }
}
