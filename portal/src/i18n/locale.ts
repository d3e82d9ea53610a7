import { LANGUAGES, type Language } from './words.js';

export const isLanguage = (text: unknown): text is Language =>
  typeof text === 'string' && Object.hasOwn(LANGUAGES, text);

/** @param preferred the browser's languages, best first */
export const languageFor = (preferred: readonly string[]): Language =>
  preferred.map((tag) => tag.split('-')[0]).find(isLanguage) ?? 'en';

/** Month names follow the language of the page, and their order follows the reader's region. */
export function localeFor(language: Language, preferred: readonly string[]): string {
  const region = /^[a-z]+(?:-[a-z]{4})?-([a-z]{2})\b/i.exec(preferred[0] ?? '')?.[1];
  return region === undefined ? language : `${language}-${region.toUpperCase()}`;
}
