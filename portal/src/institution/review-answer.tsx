// Says what an answer to a review will do, and gives it.
import { useState } from 'react';
import { call } from '../api/call.js';
import type { BodyOf, ImportReport, Review } from '../api/types.js';
import { IdentifierFields, useIdentifier } from '../people/identifier-fields.js';
import { useVocabulary } from '../shell/account.js';
import type { Vocabulary } from '../trees/vocabulary.js';
import { ActionDialog } from '../ui/action-dialog.js';
import { Tick, Ticks } from '../ui/choices.js';
import { Comparison, recordText } from './review-conflict.js';

type Answer = BodyOf<'answerReview'>['answer'];

export const ANSWERS: readonly Answer[] = ['same-person', 'another-person', 'discard'];

interface Props {
  readonly review: Review;
  readonly answer: Answer;
  /** For a filing that left something to check. */
  readonly onReport: (report: ImportReport) => void;
  readonly onClose: () => void;
}

/** Of records, "same person" would not say the same as whom. */
export function labelOf({ t }: Vocabulary, { kind, conflict }: Review, answer: Answer): string {
  if (kind === 'patient' || answer === 'discard') return t(`answer.${answer}`);
  if (answer === 'same-person') return t('answer.of', { number: 1 });
  return conflict === 'unmerged' ? t('answer.of', { number: 2 }) : t('answer.another-person');
}

function outcomeOf({ t }: Vocabulary, { kind, conflict, patients }: Review, answer: Answer) {
  if (kind === 'patient') return t(`outcome.patient.${answer}`, { several: patients.length > 1 });
  if (answer === 'same-person') return t('outcome.given', { number: 1 });
  const goesToOther = answer === 'another-person' && conflict === 'unmerged';
  return goesToOther ? t('outcome.given', { number: 2 }) : t(`outcome.records.${answer}`);
}

/** A first guess, which the node checks: another member's patient shows no numbers. */
function lacksNumber({ conflict, incoming, patients }: Review): boolean {
  if (['retired', 'reformatted', 'renumbered'].includes(conflict)) return false;
  const given = incoming?.identifiers ?? [];
  const taken = patients.flatMap(({ identifiers = [] }) => identifiers.map(({ value }) => value));
  return given.length === 1 || given.every(({ value }) => taken.includes(value));
}

export function ReviewAnswer({ review, answer, onReport, onClose }: Props) {
  const words = useVocabulary();
  const { t } = words;
  const { id, kind, records, resources } = review;
  const [identifier, setIdentifier] = useIdentifier();
  const enrols = kind === 'patient' && answer === 'another-person';
  const [givesNumber, setGivesNumber] = useState(enrols && lacksNumber(review));
  // Always named, so that the answer covers no record that was not on the screen.
  const [ticked, setTicked] = useState<readonly string[]>(records?.map((one) => one.id) ?? []);

  async function run() {
    const body = {
      answer,
      identifier: givesNumber ? identifier : undefined,
      records: records && [...ticked],
    };
    const { report } = await call('answerReview', { params: { id }, body });
    if (report && report.rejected + report.notes.length > 0) onReport(report);
  }

  return (
    <ActionDialog
      title={labelOf(words, review, answer)}
      submit={t('review.submit')}
      look={answer === 'discard' ? 'danger' : 'primary'}
      isDisabled={records && ticked.length === 0}
      done={t('review.done')}
      {...{ run, onClose }}
    >
      <Comparison review={review} />
      <p>{outcomeOf(words, review, answer)}</p>
      {enrols && (
        <Tick label={t('review.giveNumber')} value={givesNumber} onChange={setGivesNumber} />
      )}
      {givesNumber && (
        <>
          <p className="small muted">{t('review.numberHint')}</p>
          <IdentifierFields identifier={identifier} onChange={setIdentifier} />
        </>
      )}
      {records && (
        <fieldset className="stack tight">
          <legend className="question">{t('review.forWhich')}</legend>
          {resources > records.length && (
            <p className="muted">{t('review.more', { count: resources - records.length })}</p>
          )}
          <Ticks
            value={ticked}
            onChange={setTicked}
            options={records.map((one) => ({ value: one.id, label: recordText(words, one) }))}
          />
        </fieldset>
      )}
    </ActionDialog>
  );
}
