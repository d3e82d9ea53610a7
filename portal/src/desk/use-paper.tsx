import { useState } from 'react';
import { useAnswer } from '../api/queries.js';
import type { Person, SignedForm } from '../api/types.js';
import { KindField } from '../forms/kind-field.js';
import { LanguageField } from '../forms/language-field.js';
import { PartTicks } from '../forms/sheet.js';
import type { Filling } from '../forms/use-filling.js';
import { dayOf } from '../i18n/days.js';
import { useVocabulary } from '../shell/account.js';
import { Select, TextInput } from '../ui/fields.js';
import { FileField } from '../ui/file-field.js';
import { Notice } from '../ui/notice.js';
import { base64Of } from '../ui/read-file.js';
import { Loaded } from '../ui/states.js';
import { useSigner } from './use-signer.js';

const SCANS = ['application/pdf', 'image/png', 'image/jpeg'];
const MB = 2 ** 20;

interface Paper {
  readonly form: string;
  readonly her: Pick<Person, 'birthDate'>;
  readonly filling: Filling;
  /** As it was entered, if this is a correction. */
  readonly before?: SignedForm;
}

/** All that stands on a paper form, and its scan, with the fields that ask for them. */
export function usePaper({ form, her, filling, before }: Paper) {
  const { t, today, number, timeZone } = useVocabulary();
  const { items = [], scanBytes } = useAnswer('listForms').data ?? {};
  const { choice, lacking, saysNo } = filling;
  const signer = useSigner(her, choice.kind === 'consent' && !saysNo, before);
  // Never filled in: an old consent that is entered as today's would undo a later withdrawal.
  const [day, setDay] = useState(before ? dayOf(Date.parse(before.signedAt), timeZone) : '');
  const [[file], setFiles] = useState<File[]>([]);
  const latest = items.find(({ id }) => id === form)?.version ?? choice.version;
  const versions = Array.from({ length: latest }, (_, at) => latest - at);
  const isTooLarge = file && file.size > (scanBytes ?? Infinity);
  const isMissing = !file && !before;

  const fields = (
    <>
      <KindField {...filling.kind} />
      <div className="columns">
        <TextInput
          isRequired
          type="date"
          label={t('paper.day')}
          max={today()}
          value={day}
          onChange={setDay}
        />
        {latest > 1 && (
          <Select
            {...filling.version}
            label={t('sheet.version')}
            hint={t('paper.versionHint')}
            options={versions.map((one) => [String(one), number(one)])}
          />
        )}
        <LanguageField {...filling.language} />
      </div>
      <h3>{t('paper.ticks')}</h3>
      <Loaded query={filling.sheet}>
        {(sheet) => <PartTicks isBrief sheet={sheet} {...filling.ticks} />}
      </Loaded>
      <div role="status">
        {choice.parts.length === 0 && (
          <Notice tone="warn">{t('paper.noTicks', { kind: choice.kind })}</Notice>
        )}
        {lacking && <Notice tone="warn">{t('paper.lacks', { part: lacking })}</Notice>}
      </div>
      {signer.fields}
      <FileField
        label={t(before ? 'paper.newScan' : 'paper.scan')}
        hint={scanBytes === undefined ? undefined : t('paper.scanHint', { size: scanBytes / MB })}
        types={SCANS}
        value={file ? [file] : []}
        onChange={setFiles}
        complaint={
          isTooLarge ? t('problem.too-large') : isMissing ? t('paper.scanMissing') : undefined
        }
      />
    </>
  );
  return {
    fields,
    written: { ...choice, ...signer.signedBy, day },
    readScan: async () => file && base64Of(file),
  };
}
