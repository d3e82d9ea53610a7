import {
  Building2,
  ChevronRight,
  ClipboardPen,
  HeartPulse,
  Microscope,
  ShieldCheck,
  Stethoscope,
  UserRound,
} from 'lucide-react';
import { Button } from 'react-aria-components';
import { call } from '../api/call.js';
import type { SignIn } from '../api/types.js';
import { useWords } from '../i18n/language.js';
import { Emblem, Failure } from '../ui/notice.js';
import { Section } from '../ui/page.js';
import { useEntrance } from './state.js';

const ICONS = new Map([
  ['doctor', Stethoscope],
  ['nurse', HeartPulse],
  ['researcher', Microscope],
  ['hospital', Building2],
  ['clerk', ClipboardPen],
  ['officer', ShieldCheck],
]);

/** Only the demo has these. */
export function Personas({ personas }: { personas: NonNullable<SignIn['personas']> }) {
  const { t } = useWords();
  const enter = useEntrance((persona: string) => call('signInAsPersona', { body: { persona } }));
  const patient = personas.find(({ identifier }) => identifier)?.identifier?.value ?? '';
  return (
    <Section title={t('demo.title')} lead={t('demo.lead')}>
      <ul className="items">
        {personas.map(({ id, kind, name }) => {
          const part = t('demo.persona', { id, patient });
          // An institution's administrators all go by its name, and differ in their duty.
          const [title, below] = kind === 'institution' ? [part, name] : [name, part];
          return (
            <li key={id}>
              <Button className="persona" onPress={() => enter.mutate(id)}>
                <Emblem icon={ICONS.get(id) ?? UserRound} tone="good" />
                <span className="item-text">
                  <strong>{title}</strong> <span className="small muted">{below}</span>
                </span>
                <ChevronRight />
              </Button>
            </li>
          );
        })}
      </ul>
      <Failure error={enter.error} />
    </Section>
  );
}
