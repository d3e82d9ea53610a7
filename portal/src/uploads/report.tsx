import { FileCheck, FileX, Info } from 'lucide-react';
import type { ReactNode } from 'react';
import type { AnswerOf } from '../api/types.js';
import { useWords } from '../i18n/language.js';
import { Remarks } from '../institution/remarks.js';
import { Facts } from '../ui/facts.js';
import { Item } from '../ui/item.js';
import { Notice } from '../ui/notice.js';
import { Section } from '../ui/page.js';
import { Sliced } from '../ui/paged.js';

type OfficeReport = AnswerOf<'importTable'>;

export const problemsIn = ({ problems, unlisted }: OfficeReport) =>
  problems.length + unlisted.problems;

const remarksOf = (findings: OfficeReport['notes']) =>
  findings.map(({ path, message, option }) => ({
    place: path,
    note: option ? `${message} (${option})` : message,
  }));

/** What a file would change, or has changed. */
export function Report({ report, children }: { report: OfficeReport; children: ReactNode }) {
  const { t, has, number } = useWords();
  const { applied, outcomes, documents, problems, notes, unlisted } = report;
  const count = problemsIn(report);
  const hidden = unlisted.problems + unlisted.notes;
  const nameOf = (outcome: string) => {
    const key = `outcome.${outcome}`;
    return has(key) ? t(key) : outcome;
  };
  return (
    <Section title={t(applied ? 'report.title' : 'upload.trial')}>
      {count > 0 ? (
        <Notice tone="bad">{t('upload.problems', { count })}</Notice>
      ) : (
        <Notice tone={applied ? 'good' : 'info'}>
          {t(applied ? 'upload.done' : 'upload.tried')}
        </Notice>
      )}
      {count === 0 && (
        <Facts
          look="figures"
          facts={Object.entries(outcomes).map(([outcome, rows]) => [nameOf(outcome), number(rows)])}
        />
      )}
      <Remarks
        title={t('upload.problemsTitle')}
        icon={FileX}
        tone="bad"
        remarks={remarksOf(problems)}
      />
      <Remarks title={t('report.notes')} icon={Info} tone="info" remarks={remarksOf(notes)} />
      {hidden > 0 && <p className="muted">{t('report.consentsUnlisted', { count: hidden })}</p>}
      {documents.length > 0 && (
        <>
          <h3>{t('report.consents')}</h3>
          <Sliced items={documents.toSorted((a, b) => b.warnings.length - a.warnings.length)}>
            {(page) => (
              <ul className="items">
                {page.map(({ path, outcome, warnings, granted, refused, ended }, index) => (
                  <Item
                    key={index}
                    icon={FileCheck}
                    tone={warnings.length > 0 ? 'warn' : 'good'}
                    title={path}
                  >
                    <p>{`${nameOf(outcome)}. ${t('upload.rules', { granted, refused, ended })}`}</p>
                    {warnings.map(({ code, message }) => (
                      <p key={code} className="muted" lang="en">
                        {message}
                      </p>
                    ))}
                  </Item>
                ))}
              </ul>
            )}
          </Sliced>
        </>
      )}
      {children}
    </Section>
  );
}
