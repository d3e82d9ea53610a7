import { Siren } from 'lucide-react';
import type { ReactNode } from 'react';
import type { AnswerOf, ItemOf } from '../api/types.js';
import { useVocabulary } from '../shell/account.js';
import { Item } from '../ui/item.js';
import { Badge } from '../ui/notice.js';

interface Props {
  readonly emergency: Omit<ItemOf<'listEmergencies'>, 'optedOut'>;
  readonly detail?: string | false;
  readonly actions?: ReactNode;
}

const TONES = { justified: 'good', unjustified: 'bad', open: 'warn' } as const;

export function EmergencyRow({ emergency, detail, actions }: Props) {
  const { t, capacity, moment } = useVocabulary();
  const { id, processor, reason, note, createdAt, finding = 'open' } = emergency;
  return (
    <Item
      icon={Siren}
      tone={TONES[finding]}
      title={t('emergency.declared', { name: processor.name })}
      titleId={id}
      badge={<Badge tone={TONES[finding]}>{t(`finding.${finding}`)}</Badge>}
      below={actions}
    >
      {reason && <p className="quote prose">{reason}</p>}
      {note && <p className="prose">{t('emergency.note', { note })}</p>}
      <p className="small muted">
        {[capacity(emergency), moment(createdAt), detail].filter(Boolean).join(' · ')}
      </p>
    </Item>
  );
}

export function PolicyText({ policy }: Pick<AnswerOf<'getEmergencyPolicy'>, 'policy'>) {
  const { t, label, list } = useVocabulary();
  if (!policy?.roles.length) return <p>{t('emergency.off')}</p>;
  const roles = list(policy.roles.map((id) => label('role', id)));
  const dataTypes = list(policy.dataTypes.map((id) => label('dataType', id)));
  return <p>{t('emergency.policy', { roles, dataTypes, hours: policy.hours })}</p>;
}
