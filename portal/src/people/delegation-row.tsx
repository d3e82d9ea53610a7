import { UsersRound } from 'lucide-react';
import type { ReactNode } from 'react';
import { call } from '../api/call.js';
import type { Delegation } from '../api/types.js';
import { useVocabulary } from '../shell/account.js';
import { Confirmed } from '../ui/action-dialog.js';
import { Item } from '../ui/item.js';
import { Badge } from '../ui/notice.js';
import { limitsInWords } from './limits.js';

interface Props {
  readonly delegation: Delegation;
  readonly children?: ReactNode;
}

export function DelegationRow({ delegation, children }: Props) {
  const words = useVocabulary();
  const { t, day, timeZone, lastDay, label } = words;
  const { id, kind, state, you, to, atMajority, recordedBy, confidentialFrom } = delegation;
  const names = {
    patient: delegation.patient.name ?? t('entry.someone'),
    delegate: delegation.delegate.name ?? t('entry.someone'),
  };
  const isLive = state === 'active' || state === 'offered';
  const mayEnd = kind === 'proxy' || you !== 'patient';
  const details = [
    isLive && t(atMajority ? 'delegation.untilMajority' : 'scope.until', { day: lastDay(to) }),
    recordedBy && t('delegation.recordedBy', { institution: label('institution', recordedBy) }),
  ];
  const limits = [
    ...limitsInWords(words, delegation),
    ...(confidentialFrom
      ? [t('delegation.confidential', { day: day(confidentialFrom, timeZone) })]
      : []),
  ];
  const end = (
    <Confirmed
      label={t('delegation.end')}
      title={t('delegation.endTitle')}
      text={t('delegation.endText', { kind })}
      describedBy={id}
      run={() => call('endDelegation', { params: { id } })}
      done={t('delegation.hasEnded')}
    />
  );
  return (
    <Item
      icon={UsersRound}
      tone={state === 'active' ? 'good' : undefined}
      title={t(`delegation.of.${you}`, { kind, ...names })}
      titleId={id}
      badge={state !== 'active' && <Badge>{t(`delegation.${state}`)}</Badge>}
      below={
        isLive &&
        mayEnd && (
          <>
            {children}
            {end}
          </>
        )
      }
    >
      {isLive && limits.length > 0 && <p>{limits.join(' ')}</p>}
      <p className="small muted">{details.filter(Boolean).join(' · ')}</p>
    </Item>
  );
}
