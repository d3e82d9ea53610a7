import { Download, FileX } from 'lucide-react';
import type { ImportReport } from '../api/types.js';
import { useVocabulary } from '../shell/account.js';
import { Button } from '../ui/button.js';
import { Facts } from '../ui/facts.js';
import { Fold } from '../ui/fold.js';
import { Item } from '../ui/item.js';
import { Notice } from '../ui/notice.js';
import { Section } from '../ui/page.js';
import { Sliced } from '../ui/paged.js';
import { saveText } from '../ui/save-file.js';

const FIGURES = [
  'stored',
  'unchanged',
  'noPatient',
  'rejected',
  'patientsEnrolled',
  'newVersions',
] as const;

export function Report({ report }: { report: ImportReport }) {
  const { t, label, number } = useVocabulary();
  const { resources: count, rejected, rejections, storedByDataType } = report;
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
      <Facts
        look="figures"
        facts={FIGURES.map((name) => [t(`report.${name}`), number(report[name])])}
      />
      {byType.length > 0 && (
        <Fold summary={t('report.byType')}>
          <Facts
            facts={byType.map(([type, stored]) => [label('dataType', type), number(stored)])}
          />
        </Fold>
      )}
      {rejections.length > 0 && (
        <Sliced items={rejections}>
          {(page) => (
            <ul className="items" lang="en">
              {page.map(({ place, reason }, index) => (
                <Item key={index} icon={FileX} tone="bad" title={place}>
                  <p className="muted">{reason}</p>
                </Item>
              ))}
            </ul>
          )}
        </Sliced>
      )}
    </Section>
  );
}
