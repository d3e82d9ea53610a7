// The parts of a sentence about a scope: who, what, why and when.
import { ROOT } from '../trees/tree.js';
import type { Vocabulary } from '../trees/vocabulary.js';
import type { Scope } from './terms.js';

export interface Wording extends Vocabulary {
  /** What to call one of the patient's records. */
  readonly recordName?: (asset: string) => string | undefined;
}

export const joined = (...parts: (string | false | undefined)[]) => parts.filter(Boolean).join(' ');

export function who({ t, label, phrase }: Wording, scope: Scope): string {
  const { role = ROOT, processor, processorName } = scope;
  if (processor === undefined) return phrase('role', role);
  const name = processorName ?? t('scope.somePerson');
  return role === ROOT ? name : t('scope.personAs', { name, role: label('role', role) });
}

export function what(words: Wording, scope: Scope): string {
  const { t, phrase, label } = words;
  const { dataType = ROOT, asset, dataFrom, dataTo } = scope;
  const dates = span(words, dataFrom, dataTo);
  const dated = dates && t('scope.dated', { dates });
  if (asset === undefined) return joined(phrase('dataType', dataType), dated);
  const name = words.recordName?.(asset);
  return joined(
    name === undefined ? t('scope.someRecord') : t('scope.record', { name }),
    dataType !== ROOT && t('scope.recordOfType', { type: label('dataType', dataType) }),
    dated,
  );
}

/** Empty for a period with no ends. */
export function span({ t, firstDay, lastDay }: Wording, from?: string, to?: string): string {
  return joined(
    from !== undefined && t('scope.from', { day: firstDay(from) }),
    to !== undefined && t('scope.until', { day: lastDay(to) }),
  );
}

/** Who must be asking, why and when for an exception to apply. Empty if it always does. */
export function circumstances(words: Wording, scope: Scope): string {
  const { role = ROOT, institution = ROOT, purpose = ROOT, processor } = scope;
  const isAboutSome = role !== ROOT || processor !== undefined;
  return joined(
    isAboutSome && words.t('scope.by', { who: who(words, scope) }),
    institution !== ROOT && words.phrase('institution', institution),
    purpose !== ROOT && words.phrase('purpose', purpose),
    span(words, scope.from, scope.to),
  );
}
