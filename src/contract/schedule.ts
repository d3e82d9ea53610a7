import { hash } from 'node:crypto';
import type { Draft } from './draft.js';
import { institutionParty, isPatient, sortable } from './table.js';
import { tasks, type Task } from './tables.js';

/** Work that is due at once sorts first, and has a key that needs no time to find again. */
export const AT_ONCE = 0;

/** Each lane is a queue of its own, so that no other work can hold up an obligation. */
const LANE_OF = {
  review: 'obligations',
  role: 'obligations',
  study: 'obligations',
  label: 'labels',
  cohort: 'cohorts',
  remind: 'reminders',
  overdue: 'reminders',
  send: 'outbox',
} as const satisfies Record<Task['kind'], string>;
export type Lane = (typeof LANE_OF)[Task['kind']];

export const queueOf = (lane: Lane, member: string) => `${lane} ${institutionParty(member)}`;

const keyOf = (task: Task, at: number) =>
  sortable(at) + hash('sha256', JSON.stringify(task, Object.keys(task).sort())).slice(0, 32);

function patientOf(task: Task): string | undefined {
  if ('party' in task) return isPatient(task.party) ? task.party : undefined;
  return 'patient' in task ? task.patient : undefined;
}

/** Leaves work for a member's node to start at the given time. */
export function schedule(state: Draft, member: string, task: Task, at: number): void {
  const queue = queueOf(LANE_OF[task.kind], member);
  state.put(tasks, queue, keyOf(task, at), { ...task, at }, patientOf(task));
}

/** Whether it was still waiting. */
export function unschedule(state: Draft, member: string, task: Task, at: number): boolean {
  const key = keyOf(task, at);
  const queue = queueOf(LANE_OF[task.kind], member);
  if (!state.get(tasks, queue, key)) return false;
  state.remove(tasks, queue, key, patientOf(task));
  return true;
}
