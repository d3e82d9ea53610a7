// One task for each patient, at the first moment that she must be told of something ending.
import { FOREVER } from '../../consent/period.js';
import type { Context } from '../core/context.js';
import { Table } from '../core/table.js';
import { schedule, unschedule } from '../core/tasks.js';
import { patients } from '../patients/tables.js';

export const nextReminders = Table.ofParty<number>('nextReminder', 'single');

/** `reminderSeconds` before the end, or halfway for something that is short. */
export const reminderTime = ({ consortium }: Context, createdAt: number, to: number) =>
  Math.max(to - consortium.limits.reminderSeconds * 1000, Math.ceil((createdAt + to) / 2));

/** Brings her task forward to this time, unless that has passed. */
export function planReminder(context: Context, patient: string, at: number): void {
  const planned = context.state.get(nextReminders, patient) ?? FOREVER;
  if (at >= context.now && at < planned) moveReminder(context, patient, at);
}

export function moveReminder({ state }: Context, patient: string, at: number): void {
  const { home = '' } = state.get(patients, patient) ?? {};
  const task = { kind: 'remind', patient } as const;
  const planned = state.get(nextReminders, patient) ?? FOREVER;
  if (planned < FOREVER) unschedule(state, home, task, planned);
  if (at < FOREVER) schedule(state, home, task, at);
  state.put(nextReminders, patient, '', at);
}
