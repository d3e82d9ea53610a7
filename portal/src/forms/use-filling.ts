import { useState } from 'react';
import { useAnswer } from '../api/queries.js';
import type { FormKind } from '../api/types.js';
import { useLanguage } from '../i18n/language.js';

interface Choice {
  readonly version: number;
  readonly kind: FormKind;
  readonly language?: string;
  readonly parts?: readonly string[];
}

/** A published version never changes. */
const FIXED = { staleTime: 'static' } as const;

export const useEdition = (id: string, version: number) =>
  useAnswer('getForm', { params: { id }, query: { version } }, FIXED);

export type Filling = ReturnType<typeof useFilling>;

/**
 * Which sheet of a form lies before her, and what is ticked on it. It keeps to the version with
 * which it began, so that nobody signs a newer one unread.
 */
export function useFilling(id: string, first: Choice) {
  const reader = useLanguage().language;
  const [chosen, setChosen] = useState(first);
  const { version, kind, parts = [], language: wanted = reader } = chosen;
  const definition = useEdition(id, version);
  const { language: own, translations = [] } = definition.data ?? {};
  const languages = own === undefined ? [] : [own, ...translations.map((one) => one.language)];
  const language = languages.includes(wanted) ? wanted : own;
  const sheet = useAnswer(
    'getSheet',
    { params: { id }, query: { version, kind, language } },
    { ...FIXED, enabled: !definition.isPending },
  );
  const change = (changed: Partial<Choice>) => setChosen({ ...chosen, ...changed });
  return {
    sheet,
    /** As the API takes it. */
    choice: { version, kind, language: sheet.data?.language, parts: [...parts] },
    /** The title of a part that is not ticked, and without which the ticks grant nothing. */
    lacking:
      kind === 'consent' && parts.length > 0
        ? sheet.data?.parts.find((one) => !one.optional && !parts.includes(one.id))?.title
        : undefined,
    saysNo: kind === 'consent' && parts.length === 0,
    ticks: { ticked: parts, onChange: (ticked: string[]) => change({ parts: ticked }) },
    language: {
      languages,
      value: language ?? '',
      onChange: (tag: string) => change({ language: tag }),
    },
    // A tick means the opposite on another kind of form, and may mean more in another version.
    kind: { value: kind, onChange: (other: FormKind) => change({ kind: other, parts: [] }) },
    version: {
      value: String(version),
      onChange: (other: string) => change({ version: Number(other), parts: [] }),
    },
  };
}
