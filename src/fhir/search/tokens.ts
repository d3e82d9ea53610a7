import type { Token } from './criteria.js';

/** FHIR's `system|code,system|code`, in which a backslash escapes a separator. */
export function parseTokens(text: string): Token[] {
  const plain = (part: string) => part.replace(/\\([\\|,$])/g, '$1');
  return text.split(/(?<!\\),/).map((one) => {
    const [first = '', ...rest] = one.split(/(?<!\\)\|/).map(plain);
    if (rest.length === 0) return { code: first };
    return { system: first, code: rest.join('|') || undefined };
  });
}
