import { Signature } from 'lucide-react';
import type { ReactNode } from 'react';
import type { SignedForm } from '../api/types.js';
import { useWords } from '../i18n/language.js';
import { useVocabulary } from '../shell/account.js';
import type { Vocabulary } from '../trees/vocabulary.js';
import { Item } from '../ui/item.js';
import { Badge } from '../ui/notice.js';

type State = Pick<SignedForm, 'state' | 'unchecked'>;

const TONES = {
  unchecked: 'info',
  faulty: 'bad',
  'in-doubt': 'bad',
  invalid: undefined,
  invalidating: 'info',
} as const;

/** Undefined for a form that counts as it stands. */
export function flagOf({ state, unchecked }: State) {
  if (state === 'valid') return unchecked ? 'unchecked' : undefined;
  return state === 'invalid' && unchecked ? 'invalidating' : state;
}

export function StateBadge(state: State) {
  const { t } = useWords();
  const flag = flagOf(state);
  return flag && <Badge tone={TONES[flag]}>{t(`signed.${flag}`)}</Badge>;
}

/** Someone who signed for her, and as what. The node names a delegate's kind by its id. */
export function signerOf({ t }: Vocabulary, { name, relation }: NonNullable<SignedForm['signer']>) {
  return t('signed.signer', { name, relation });
}

export function SignedRow({ signed, actions }: { signed: SignedForm; actions: ReactNode }) {
  const words = useVocabulary();
  const { t, day, timeZone } = words;
  const { id, title, kind, way, signedAt, signer, parts } = signed;
  const details = [
    day(signedAt, timeZone),
    t(`way.${way}`),
    kind === 'consent' && parts.length === 0 && t('signed.noToAll'),
    signer && t('signed.by', { signer: signerOf(words, signer) }),
  ];
  return (
    <Item
      icon={Signature}
      title={`${t(`kind.${kind}`)}: ${title}`}
      titleId={id}
      badge={<StateBadge {...signed} />}
      below={actions}
    >
      <p className="small muted">{details.filter(Boolean).join(' · ')}</p>
    </Item>
  );
}
