// Standard output holds the result alone, in the form that was asked for. Remarks go to standard
// error. Names and labels are other people's text, so nothing passes that a terminal would obey.
import type { Command } from 'commander';
import { stringifyJson } from '../../input/json/json.js';
import { printable } from '../../input/printable.js';
import { globalsOf } from '../options/options.js';

/** Joiners are invisible too, but Persian and Indic names are misspelt without them. */
export const inert = (text: string) =>
  text.replace(/[^\u200c\u200d]+/gu, (run) => printable(run, Infinity));

/** The same JSON value, with what a terminal obeys written as escapes. */
const inertJson = (json: string) =>
  json.replace(/[\u007f-\u009f\u2028\u2029\p{Bidi_Control}]/gu, (control) => printable(control));

export interface View {
  /** The lines for people. */
  readonly text: () => readonly string[];
  /** The lines for `--quiet`: what a script would capture. By default there are none. */
  readonly quiet?: readonly string[];
}

/** Prints a result: `value` for `--json`, and otherwise its view. */
export function print(command: Command, value: unknown, view: View): void {
  const { json, quiet } = globalsOf(command);
  if (json) process.stdout.write(`${inertJson(stringifyJson(value))}\n`);
  else process.stdout.write(linesOf(quiet ? (view.quiet ?? []) : view.text()));
}

export function note(...lines: readonly string[]): void {
  process.stderr.write(linesOf(lines));
}

const linesOf = (lines: readonly string[]) => lines.map((line) => `${inert(line)}\n`).join('');

export const plural = (count: number, noun: string) => `${count} ${noun}${count === 1 ? '' : 's'}`;
