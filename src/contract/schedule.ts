import { hash } from 'node:crypto';
import type { Draft } from './draft.js';
import { institutionParty, sortable } from './table.js';
import { tasks, type Task } from './tables.js';

/** Work that is due at once sorts first, and has a key that needs no time to find again. */
export const AT_ONCE = 0;

const keyOf = (task: Task, at: number) =>
  sortable(at) + hash('sha256', JSON.stringify(task, Object.keys(task).sort())).slice(0, 32);

const patientOf = (task: Task) => (task.kind === 'review' ? task.patient : undefined);

/** Leaves work for a member's node to start at the given time. */
export function schedule(state: Draft, member: string, task: Task, at: number): void {
  state.put(tasks, institutionParty(member), keyOf(task, at), { ...task, at }, patientOf(task));
}

export function unschedule(state: Draft, member: string, task: Task, at: number): void {
  const key = keyOf(task, at);
  const group = institutionParty(member);
  if (state.get(tasks, group, key)) state.remove(tasks, group, key, patientOf(task));
}
