import { Languages } from 'lucide-react';
import { useLanguage } from '../i18n/language.js';
import { isLanguage } from '../i18n/locale.js';
import { LANGUAGES } from '../i18n/words.js';
import { Button } from '../ui/button.js';

/** Offers each other language under its own name, for those who cannot read this one. */
export function LanguageSwitch() {
  const { language, choose } = useLanguage();
  const others = Object.keys(LANGUAGES)
    .filter(isLanguage)
    .filter((other) => other !== language);
  // By position, so that the button keeps the focus when it changes its name.
  return others.map((other, index) => (
    <Button key={index} look="quiet" icon={Languages} onPress={() => choose(other)}>
      <span lang={other}>{LANGUAGES[other]}</span>
    </Button>
  ));
}
