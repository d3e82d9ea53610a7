import { BellOff, Inbox, MessageCircleQuestion } from 'lucide-react';
import { useState } from 'react';
import { call } from '../api/call.js';
import { useList } from '../api/queries.js';
import type { ItemOf } from '../api/types.js';
import { dayOf } from '../i18n/days.js';
import { useLanguage } from '../i18n/language.js';
import { LastDayField } from '../rules/last-day-field.js';
import { describeRule, wordingOf } from '../rules/sentences.js';
import { usePowers, useVocabulary } from '../shell/account.js';
import { SENSITIVE } from '../trees/tree.js';
import { TreeField } from '../trees/tree-field.js';
import { ActionDialog, Confirmed } from '../ui/action-dialog.js';
import { Tick } from '../ui/choices.js';
import { Opener } from '../ui/dialog.js';
import { Fold } from '../ui/fold.js';
import { Item } from '../ui/item.js';
import { ItemList } from '../ui/item-list.js';
import { Badge, Notice } from '../ui/notice.js';
import { Page } from '../ui/page.js';
import { Empty } from '../ui/states.js';
import { useFields } from '../ui/use-fields.js';
import { signatureFor, usePreview } from './change.js';
import { WhatChanges } from './preview.js';
import { RuleText } from './rule-text.js';

type Request = ItemOf<'listConsentRequests'>;

export default function RequestsPage() {
  const { t } = useVocabulary();
  const { isWhole } = usePowers();
  const query = useList('listConsentRequests');
  const row = (request: Request) => <Row key={request.id} request={request} />;
  return (
    <Page narrow title={t('requests.title')} lead={t('requests.lead')}>
      <ItemList
        query={query}
        only={({ state }) => state === 'open'}
        empty={<Empty icon={Inbox} title={t(isWhole ? 'requests.none' : 'activity.none')} />}
      >
        {row}
      </ItemList>
      <Fold summary={t('requests.earlier')}>
        <ItemList
          query={query}
          only={({ state }) => state !== 'open'}
          empty={<p className="none">{t('none')}</p>}
        >
          {row}
        </ItemList>
      </Fold>
      {isWhole && (
        <Fold summary={t('requests.muted')}>
          <Muted />
        </Fold>
      )}
    </Page>
  );
}

function Row({ request }: { request: Request }) {
  const { t, capacity, phrase, lastDay, day } = useVocabulary();
  const { id, state, processor, purpose, dataType, to, createdAt } = request;
  const { mayDecide, decides } = usePowers();
  const answers = mayDecide && (
    <>
      <Opener label={t('requests.consider')} aria-describedby={id}>
        {(close) => <Accept request={request} onClose={close} />}
      </Opener>
      {decides(dataType) && (
        <Opener label={t('requests.decline')} aria-describedby={id}>
          {(close) => <Decline request={request} onClose={close} />}
        </Opener>
      )}
    </>
  );
  const asks = {
    name: processor.name,
    what: phrase('dataType', dataType),
    why: phrase('purpose', purpose),
    day: lastDay(to),
  };
  return (
    <Item
      icon={MessageCircleQuestion}
      title={t('requests.asks', asks)}
      titleId={id}
      badge={state !== 'open' && <Badge>{t(`request.${state}`)}</Badge>}
      below={state === 'open' && answers}
    >
      {request.reason && <p className="quote prose">{request.reason}</p>}
      <p className="small muted">
        {capacity(request)} · {day(createdAt)}
      </p>
    </Item>
  );
}

interface AnswerProps {
  readonly request: Request;
  readonly onClose: () => void;
}

function Accept({ request, onClose }: AnswerProps) {
  const words = useVocabulary();
  const { language } = useLanguage();
  const { t, trees } = words;
  const { id, role, institution, purpose, processor } = request;
  const { dataTypes, decides } = usePowers();
  // A delegate to whom only a part of what is asked is entrusted begins with that part.
  const part = dataTypes?.find((one) => trees.dataType.contains(request.dataType, one));
  const dataType = decides(request.dataType) ? request.dataType : (part ?? request.dataType);
  const [chosen, field] = useFields({ dataType, to: '' });
  const [keepsSensitive, setKeepsSensitive] = useState(false);
  const mayKeep = trees.dataType.contains(chosen.dataType, SENSITIVE);
  const narrowed = {
    dataType: chosen.dataType,
    to: chosen.to || request.to,
    except: mayKeep && keepsSensitive ? [{ dataType: SENSITIVE }] : [],
  };
  const rule = {
    effect: 'grant',
    role,
    institution,
    purpose,
    processor: processor.id,
    ...narrowed,
  } as const;
  const description = describeRule(words, { ...rule, processorName: processor.name });
  const preview = usePreview({ add: rule });
  const isWider = !trees.dataType.contains(request.dataType, chosen.dataType);
  async function accept() {
    const body = { ...narrowed, wording: { text: wordingOf(description), language } };
    const signature = await signatureFor('acceptRequest', { id, ...body });
    return call('acceptRequest', { params: { id }, body, signature });
  }
  return (
    <ActionDialog
      title={t('requests.acceptTitle')}
      submit={t('share.confirm.grant')}
      isDisabled={preview.isPending || isWider}
      run={accept}
      done={t('share.saved')}
      onClose={onClose}
    >
      <RuleText {...description} />
      <Fold summary={t('requests.narrow')}>
        <TreeField
          {...field('dataType')}
          tree="dataType"
          within={dataTypes}
          label={t('scope.dataType')}
        />
        <LastDayField
          {...field('to')}
          label={t('requests.earlierEnd')}
          max={dayOf(Date.parse(request.to) - 1, words.timeZone)}
        />
        {mayKeep && (
          <Tick
            label={t('requests.keepSensitive')}
            value={keepsSensitive}
            onChange={setKeepsSensitive}
          />
        )}
      </Fold>
      {isWider && <Notice tone="warn">{t('requests.wider')}</Notice>}
      <h3>{t('preview.title')}</h3>
      <WhatChanges query={preview} />
    </ActionDialog>
  );
}

function Decline({ request: { id, processor }, onClose }: AnswerProps) {
  const { t } = useVocabulary();
  const [mute, setMute] = useState(false);
  return (
    <ActionDialog
      title={t('requests.declineTitle')}
      submit={t('requests.decline')}
      run={() => call('declineRequest', { params: { id }, body: { mute } })}
      done={t('share.saved')}
      onClose={onClose}
    >
      <p>{t('requests.notTold', { name: processor.name })}</p>
      <Tick label={t('requests.mute', { name: processor.name })} value={mute} onChange={setMute} />
    </ActionDialog>
  );
}

function Muted() {
  const { t } = useVocabulary();
  const { mayDecide } = usePowers();
  return (
    <ItemList query={useList('listMutes')} empty={<p className="none">{t('none')}</p>}>
      {({ id, name }) => (
        <Item
          key={id}
          icon={BellOff}
          title={name}
          titleId={id}
          actions={
            mayDecide && (
              <Confirmed
                label={t('requests.unmute')}
                title={t('requests.unmute')}
                text={t('requests.unmuteText', { name })}
                describedBy={id}
                run={() => call('unmuteProcessor', { params: { processor: id } })}
                done={t('share.saved')}
              />
            )
          }
        />
      )}
    </ItemList>
  );
}
