// The review list: patients whom an import held back, and records that may be someone else's.
import { Files, ListChecks, Undo2, UserRoundSearch } from 'lucide-react';
import { useState } from 'react';
import { call } from '../api/call.js';
import { usePages } from '../api/queries.js';
import type { ImportReport, Review } from '../api/types.js';
import { useVocabulary } from '../shell/account.js';
import { Confirmed } from '../ui/action-dialog.js';
import { Dialog, Opener } from '../ui/dialog.js';
import { Fold } from '../ui/fold.js';
import { Item } from '../ui/item.js';
import { Badge } from '../ui/notice.js';
import { Page } from '../ui/page.js';
import { Paged } from '../ui/paged.js';
import { Empty } from '../ui/states.js';
import { Report } from './import-report.js';
import { ANSWERS, labelOf, ReviewAnswer } from './review-answer.js';
import { Comparison, WaitingRecords } from './review-conflict.js';

interface Reporting {
  readonly onReport: (report: ImportReport) => void;
}

export default function ReviewsPage() {
  const { t } = useVocabulary();
  // Kept here, since the row of a review is gone once it is answered.
  const [report, setReport] = useState<ImportReport>();
  return (
    <Page narrow title={t('review.title')} lead={t('review.lead')}>
      <Reviews state="open" onReport={setReport} />
      <Fold summary={t('review.answered')}>
        <Reviews state="answered" onReport={setReport} />
      </Fold>
      {report && (
        <Dialog title={t('review.toCheck')} onClose={() => setReport(undefined)}>
          <Report report={report} />
        </Dialog>
      )}
    </Page>
  );
}

function Reviews({ state, onReport }: Pick<Review, 'state'> & Reporting) {
  const { t } = useVocabulary();
  const pages = usePages('listReviews', { query: { state, limit: 10 } });
  return (
    <Paged pages={pages} empty={<Empty icon={ListChecks} title={t('review.none', { state })} />}>
      {(reviews) => (
        <ul className="items">
          {reviews.map((review) => (
            <Row key={review.id} {...{ review, onReport }} />
          ))}
        </ul>
      )}
    </Paged>
  );
}

function Row({ review, onReport }: { review: Review } & Reporting) {
  const words = useVocabulary();
  const { t, day } = words;
  const { id, kind, conflict, incoming, resources: count, answer, answeredAt } = review;
  const details = [
    incoming?.source && t('review.source', { source: incoming.source }),
    incoming?.record,
    t('review.since', { day: day(review.createdAt) }),
    answeredAt ? t('review.answeredOn', { day: day(answeredAt) }) : t('review.waiting', { count }),
    review.answeredBy,
  ];
  return (
    <Item
      icon={kind === 'patient' ? UserRoundSearch : Files}
      tone={answer ? undefined : 'warn'}
      title={t(`conflict.${conflict}`)}
      titleId={id}
      badge={answer && <Badge>{t(`answer.${answer}`)}</Badge>}
    >
      <p className="small muted">{details.filter(Boolean).join(' · ')}</p>
      <Comparison review={review} />
      {review.records && <WaitingRecords review={review} />}
      <div className="row">
        {answer ? (
          <Confirmed
            icon={Undo2}
            label={t('review.reopen')}
            title={t('review.reopen')}
            text={t('review.reopenText')}
            describedBy={id}
            run={() => call('reopenReview', { params: { id } })}
            done={t('review.reopened')}
          />
        ) : (
          ANSWERS.map((given) => (
            <Opener key={given} label={labelOf(words, review, given)} aria-describedby={id}>
              {(close) => <ReviewAnswer {...{ review, onReport }} answer={given} onClose={close} />}
            </Opener>
          ))
        )}
      </div>
    </Item>
  );
}
