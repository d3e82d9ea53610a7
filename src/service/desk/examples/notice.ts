const NOTICES = {
  en: 'This is an example that a language model wrote. No lawyer or ethics committee has read it. Replace this text before patients do.',
  nl: 'Dit is een voorbeeld dat een taalmodel heeft geschreven. Geen jurist of ethische commissie heeft het gelezen. Vervang deze tekst voordat patiënten hem lezen.',
  de: 'Dies ist ein Beispiel, das ein Sprachmodell geschrieben hat. Es wurde weder rechtlich noch von einer Ethikkommission geprüft. Ersetzen Sie diesen Text, bevor Sie ihn vorlegen.',
};

export const exampleText = (language: keyof typeof NOTICES, ...paragraphs: readonly string[]) =>
  [NOTICES[language], ...paragraphs].join('\n\n');
