import { createContext, use, useEffect, useState, type ReactNode } from 'react';
import { I18nProvider } from 'react-aria-components';
import { isLanguage, languageFor, localeFor } from './locale.js';
import { createWords, type Catalogue, type Language, type Words } from './words.js';

const STORED = 'placet.language';

const catalogues: Record<Language, () => Promise<Catalogue>> = {
  en: () => import('./en/index.js'),
  nl: () => import('./nl/index.js'),
};

const offices = {
  en: () => import('./en/office.js'),
  nl: () => import('./nl/office.js'),
};

interface Speech {
  readonly language: Language;
  readonly words: Words;
}

export async function loadSpeech(language = storedLanguage(), withOffice = false): Promise<Speech> {
  const locale = localeFor(language, navigator.languages);
  const { messages, nodes } = await catalogues[language]();
  const { office } = withOffice ? await offices[language]() : {};
  return { language, words: createWords(locale, { messages: { ...messages, ...office }, nodes }) };
}

function storedLanguage(): Language {
  const stored = localStorage.getItem(STORED);
  return isLanguage(stored) ? stored : languageFor(navigator.languages);
}

export const SpeechContext = createContext<
  (Speech & { choose: (language: Language) => void }) | null
>(null);

export function LanguageProvider({ first, children }: { first: Speech; children: ReactNode }) {
  const [speech, setSpeech] = useState(first);
  useEffect(() => {
    document.documentElement.lang = speech.language;
  }, [speech]);

  function choose(language: Language) {
    localStorage.setItem(STORED, language);
    void loadSpeech(language).then(setSpeech);
  }

  return (
    <SpeechContext value={{ ...speech, choose }}>
      <I18nProvider locale={speech.words.locale}>{children}</I18nProvider>
    </SpeechContext>
  );
}

export function useLanguage() {
  const speech = use(SpeechContext);
  if (!speech) throw new Error('There is no LanguageProvider');
  return speech;
}

export const useWords = () => useLanguage().words;
