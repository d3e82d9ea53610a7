import { Download, FileCheck, FileX, Info } from 'lucide-react';
import type { ImportReport } from '../api/types.js';
import { useVocabulary } from '../shell/account.js';
import { Button, ButtonLink } from '../ui/button.js';
import { Facts } from '../ui/facts.js';
import { Fold } from '../ui/fold.js';
import { Item } from '../ui/item.js';
import { Notice } from '../ui/notice.js';
import { Section } from '../ui/page.js';
import { Sliced } from '../ui/paged.js';
import { saveText } from '../ui/save-file.js';
import { Remarks } from './remarks.js';

const FIGURES = [
  'stored',
  'unchanged',
  'noPatient',
  'rejected',
  'patientsEnrolled',
  'newVersions',
] as const;

/** Shown only when there are any. */
const RARE_FIGURES = [
  'companions',
  'outdated',
  'erased',
  'discarded',
  'heldBack',
  'deletions',
  'retracted',
  'setAside',
  'mergesProposed',
] as const;

export function Report({ report }: { report: ImportReport }) {
  const { t, label, number } = useVocabulary();
  const { resources: count, rejected, rejections, notes, storedByDataType } = report;
  const { requested, found, notApplied } = report.consents;
  const waiting = report.heldBack + report.setAside;
  const rare = RARE_FIGURES.filter((name) => report[name] > 0);
  const save = (
    <Button
      icon={Download}
      onPress={() => saveText('import-report.json', JSON.stringify(report, undefined, 2))}
    >
      {t('report.download')}
    </Button>
  );
  const byType = Object.entries(storedByDataType).sort(([, a], [, b]) => b - a);
  return (
    <Section title={t('report.title')} actions={save}>
      <Notice tone={rejected > 0 ? 'warn' : 'good'}>
        {t('report.summary', { count, rejected })}
      </Notice>
      {found > 0 && (
        <Notice tone={notApplied > 0 ? 'warn' : 'good'}>
          {requested
            ? t('report.consentsApplied', { count: found, notApplied })
            : t('report.consentsNotApplied', { count: found })}
        </Notice>
      )}
      {waiting > 0 && (
        <Notice action={<ButtonLink to="/reviews">{t('review.title')}</ButtonLink>}>
          {t('report.waiting', { count: waiting })}
        </Notice>
      )}
      {report.mergesProposed > 0 && (
        <Notice action={<ButtonLink to="/identities">{t('identities.title')}</ButtonLink>}>
          {t('report.merges', { count: report.mergesProposed })}
        </Notice>
      )}
      <Facts
        look="figures"
        facts={FIGURES.map((name) => [t(`report.${name}`), number(report[name])])}
      />
      {rare.length > 0 && (
        <Facts
          look="figures"
          facts={rare.map((name) => [t(`report.${name}`), number(report[name])])}
        />
      )}
      {byType.length > 0 && (
        <Fold summary={t('report.byType')}>
          <Facts
            facts={byType.map(([type, stored]) => [label('dataType', type), number(stored)])}
          />
        </Fold>
      )}
      <Consents consents={report.consents} />
      <Remarks title={t('report.notes')} icon={Info} tone="info" remarks={notes} />
      <Remarks
        title={t('report.rejected')}
        icon={FileX}
        tone="bad"
        remarks={rejections.map(({ place, reason }) => ({ place, note: reason }))}
      />
    </Section>
  );
}

const OUTCOMES = [
  'imported',
  'ended',
  'struckOut',
  'waiting',
  'unchanged',
  'outdated',
  'notApplied',
] as const;

/** What each consent has changed, with those that need a look first. */
function Consents({ consents: { documents, unlisted } }: Pick<ImportReport, 'consents'>) {
  const { t } = useVocabulary();
  if (documents.length === 0) return null;
  const all = documents.map((document) => {
    const { outcome, problems, warnings, notes } = document;
    const isBad = outcome === 'notApplied' || problems.length > 0;
    const rank = isBad ? 0 : warnings.length > 0 ? 1 : 2;
    const word = OUTCOMES.find((one) => one === outcome) ?? 'passedOver';
    return { ...document, rank, word, remarks: [...problems, ...warnings, ...notes] } as const;
  });
  return (
    <>
      <h3>{t('report.consents')}</h3>
      <Sliced items={all.sort((a, b) => a.rank - b.rank)}>
        {(page) => (
          <ul className="items">
            {page.map(({ path, rank, word, granted, refused, ended, remarks }, index) => (
              <Item
                key={index}
                icon={rank === 0 ? FileX : FileCheck}
                tone={(['bad', 'warn', 'good'] as const)[rank]}
                title={path}
              >
                <p>
                  {t(`report.consent.${word}`)}{' '}
                  {granted + refused + ended > 0 &&
                    t('report.consentRules', { granted, refused, ended })}
                </p>
                {remarks.map(({ message }, at) => (
                  <p key={at} className="muted" lang="en">
                    {message}
                  </p>
                ))}
              </Item>
            ))}
          </ul>
        )}
      </Sliced>
      {unlisted > 0 && <p className="muted">{t('report.consentsUnlisted', { count: unlisted })}</p>}
    </>
  );
}
