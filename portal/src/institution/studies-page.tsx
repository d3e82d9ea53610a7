import { Plus } from 'lucide-react';
import { useState } from 'react';
import { call } from '../api/call.js';
import type { Study } from '../api/types.js';
import { useMe, useVocabulary } from '../shell/account.js';
import { Enrolment } from '../studies/enrolment.js';
import { describedBy, StudyList } from '../studies/study-list.js';
import { ActionDialog, Confirmed } from '../ui/action-dialog.js';
import { Opener } from '../ui/dialog.js';
import { Page } from '../ui/page.js';
import { Proposals } from './proposals.js';
import { StudyForm, TeamField } from './study-form.js';

export default function StudiesPage() {
  const { t } = useVocabulary();
  const me = useMe();
  const propose = (
    <Opener look="primary" icon={Plus} label={t('sponsor.propose')}>
      {(close) => <StudyForm onClose={close} />}
    </Opener>
  );
  const actionsFor = (study: Study) => (
    <>
      <Opener label={t('study.team')} aria-describedby={describedBy(study)}>
        {(close) => <Team study={study} onClose={close} />}
      </Opener>
      {study.state === 'open' && (
        <>
          <Opener label={t('sponsor.revise')} aria-describedby={describedBy(study)}>
            {(close) => <StudyForm study={study} onClose={close} />}
          </Opener>
          <Confirmed
            label={t('sponsor.close')}
            title={study.title}
            text={t('sponsor.closeText')}
            look="danger"
            describedBy={describedBy(study)}
            run={() => call('closeStudy', { params: { id: study.id } })}
            done={t('sponsor.closed')}
          />
        </>
      )}
    </>
  );
  return (
    <Page narrow title={t('studies.title')} lead={t('sponsor.lead')} actions={propose}>
      <Proposals about="studies" />
      <StudyList only={({ sponsor }) => sponsor === me.id} actionsFor={actionsFor}>
        {(study) => <Enrolment study={study} />}
      </StudyList>
    </Page>
  );
}

function Team({ study, onClose }: { study: Study; onClose: () => void }) {
  const { t } = useVocabulary();
  const [team, setTeam] = useState<readonly string[]>(study.team.map(({ id }) => id));
  return (
    <ActionDialog
      title={t('study.team')}
      submit={t('save')}
      run={() => call('setStudyTeam', { params: { id: study.id }, body: { team: [...team] } })}
      done={t('saved')}
      onClose={onClose}
    >
      <p>{t('sponsor.teamText')}</p>
      <TeamField members={study.team} value={team} onChange={setTeam} />
    </ActionDialog>
  );
}
