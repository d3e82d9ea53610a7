import { useState } from 'react';
import { call } from '../api/call.js';
import { useList } from '../api/queries.js';
import type { Study } from '../api/types.js';
import { useVocabulary } from '../shell/account.js';
import { describedBy, StudyInformation, StudyList } from '../studies/study-list.js';
import { ActionDialog, Confirmed } from '../ui/action-dialog.js';
import { Acknowledgement, Ticks } from '../ui/choices.js';
import { Opener } from '../ui/dialog.js';
import { Notice } from '../ui/notice.js';
import { Page } from '../ui/page.js';
import { signatureFor } from './change.js';
import { Notes } from './rule-text.js';

export default function StudiesPage() {
  const { t } = useVocabulary();
  const actionsFor = (study: Study) => {
    const { id, title, state, participation } = study;
    const standing = participation?.state ?? 'withdrawn';
    return (
      <>
        {state === 'open' && (
          <Opener
            label={t(standing === 'joined' ? 'study.change' : 'study.read')}
            aria-describedby={describedBy(study)}
          >
            {(close) => <Join key={study.version} study={study} onClose={close} />}
          </Opener>
        )}
        {(standing === 'joined' || standing === 'needs-consent') && (
          <Confirmed
            label={t('study.withdraw')}
            title={title}
            text={t('study.withdrawText')}
            describedBy={describedBy(study)}
            run={() => call('leaveStudy', { params: { id } })}
            done={t('share.saved')}
          />
        )}
      </>
    );
  };
  return (
    <Page narrow title={t('studies.title')} lead={t('studies.lead')}>
      <StudyList
        only={({ state, participation }) => state === 'open' || !!participation}
        actionsFor={actionsFor}
      >
        {({ participation: hers }) =>
          hers?.state === 'needs-consent' && (
            <p>{t('study.needsConsent', { paused: hers.paused })}</p>
          )
        }
      </StudyList>
    </Page>
  );
}

function Join({ study, onClose }: { study: Study; onClose: () => void }) {
  const { t, list, phrase, trees } = useVocabulary();
  const { id, version, participation: hers } = study;
  // Only what she chose in this very version: a part of the same name may have grown since.
  const [parts, setParts] = useState(
    hers?.version === version && hers.state === 'joined' ? hers.parts : [],
  );
  const { data: rules = [] } = useList('listConsents');
  const isCovered =
    !hers &&
    rules.some(({ effect, purpose }) => effect === 'grant' && trees.purpose.contains(purpose, id));
  const nameOf = ({ title, dataTypes }: Study['parts'][number]) =>
    `${title}: ${list(dataTypes.map((type) => phrase('dataType', type)))}`;
  const required = study.parts.filter(({ optional }) => !optional);
  const optional = study.parts.filter(({ optional }) => optional);
  async function join() {
    const body = { version, parts: [...parts] };
    const signature = await signatureFor('joinStudy', { id, ...body });
    return call('joinStudy', { params: { id }, body, signature });
  }
  return (
    <ActionDialog
      title={study.title}
      submit={t('study.join')}
      run={join}
      done={t('share.saved')}
      onClose={onClose}
    >
      <StudyInformation study={study} />
      {isCovered && <Notice>{t('study.covered')}</Notice>}
      {required.length > 0 && <h3>{t('study.required')}</h3>}
      <Notes notes={required.map(nameOf)} />
      {optional.length > 0 && <h3>{t('study.optional')}</h3>}
      <Ticks
        value={parts}
        onChange={setParts}
        options={optional.map((part) => ({ value: part.id, label: nameOf(part) }))}
      />
      <p className="muted">{t('study.undo')}</p>
      <Acknowledgement label={t('study.understood')} />
    </ActionDialog>
  );
}
