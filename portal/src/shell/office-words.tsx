import { keepPreviousData, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { loadSpeech, SpeechContext, useLanguage } from '../i18n/language.js';
import { Loaded } from '../ui/states.js';
import { Waiting } from './waiting.js';

/** Adds the texts of the consent office, which would make a patient's first load too large. */
export function OfficeWords({ children }: { children: ReactNode }) {
  const { language, choose } = useLanguage();
  const query = useQuery({
    queryKey: ['officeWords', language],
    queryFn: () => loadSpeech(language, true),
    staleTime: 'static',
    placeholderData: keepPreviousData,
  });
  if (query.data)
    return <SpeechContext value={{ ...query.data, choose }}>{children}</SpeechContext>;
  return (
    <Waiting>
      <Loaded query={query}>{() => null}</Loaded>
    </Waiting>
  );
}
