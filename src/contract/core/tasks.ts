// Work that a node starts by itself.
import { hash } from 'node:crypto';
import type { Appointment } from '../staff/tables.js';
import type { Draft } from './draft.js';
import { institutionParty, isPatient, sortable, Table } from './table.js';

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

export type Task =
  | { readonly kind: 'review'; readonly patient: string }
  | { readonly kind: 'label'; readonly patient: string; readonly holder: string }
  | { readonly kind: 'remind'; readonly patient: string }
  | { readonly kind: 'overdue'; readonly processor: string; readonly obligation: string }
  | { readonly kind: 'study'; readonly study: string }
  | { readonly kind: 'send'; readonly party: string }
  | { readonly kind: 'cohort'; readonly processor: string; readonly access: string }
  | ({ readonly kind: 'role'; readonly processor: string } & Appointment);
/** By lane and by the member that must act, in the order in which they fall due. */
export const tasks = Table.lookup<Task & { at: number }>('task', 'ordered');
