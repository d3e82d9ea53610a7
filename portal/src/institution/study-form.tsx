import { useState } from 'react';
import { DUO_PERMISSIONS, DUO_TERMS, type DuoTerm } from '../../../src/consent/duo.js';
import { call } from '../api/call.js';
import { useList } from '../api/queries.js';
import type { Study } from '../api/types.js';
import { dayOf } from '../i18n/days.js';
import { useLanguage } from '../i18n/language.js';
import { newPart, PartsField } from '../publishing/parts-field.js';
import { LastDayField } from '../rules/last-day-field.js';
import { useVocabulary } from '../shell/account.js';
import { NodesField } from '../trees/nodes-field.js';
import { TreeField } from '../trees/tree-field.js';
import { ActionDialog } from '../ui/action-dialog.js';
import { Choices, Tick, Ticks } from '../ui/choices.js';
import { TextInput } from '../ui/fields.js';
import { Fold } from '../ui/fold.js';
import { Notice } from '../ui/notice.js';
import { Loaded } from '../ui/states.js';
import { useFields } from '../ui/use-fields.js';

const TERMS = Object.keys(DUO_TERMS) as DuoTerm[];
const isPermission = (term: string) => term in DUO_PERMISSIONS;

const emptyPart = (optional: boolean) => ({ ...newPart(optional), dataTypes: new Array<string>() });

/** A new study, or with `study` its next version. */
export function StudyForm({ study, onClose }: { study?: Study; onClose: () => void }) {
  const { t, has, timeZone } = useVocabulary();
  const { language } = useLanguage();
  const lastDay = study ? dayOf(Date.parse(study.to) - 1, timeZone) : '';
  const [values, field] = useFields({
    id: '',
    title: '',
    parent: '',
    text: study?.text ?? '',
    to: lastDay,
  });
  const [parts, setParts] = useState(
    study?.parts.map((part) => ({ ...part, dataTypes: [...part.dataTypes] })) ?? [emptyPart(false)],
  );
  const [duo, setDuo] = useState<readonly string[]>(study?.duo.map(({ id }) => id) ?? []);
  const [team, setTeam] = useState<readonly string[]>([]);
  const [reconsent, setReconsent] = useState(false);
  const options = TERMS.map((value) => {
    const key = `duo.${value.slice(-2)}`;
    return { value, label: has(key) ? t(key) : DUO_TERMS[value] };
  });

  function save() {
    const { text, to, ...named } = values;
    const edition = {
      text,
      to,
      parts,
      language: study?.language ?? language,
      duo: TERMS.filter((term) => duo.includes(term)),
    };
    return study
      ? call('reviseStudy', { params: { id: study.id }, body: { ...edition, reconsent } })
      : call('proposeStudy', { body: { ...edition, ...named, team: [...team] } });
  }
  const kind = study ? 'revise' : 'propose';
  return (
    <ActionDialog
      title={t(`sponsor.${kind}`)}
      submit={t(`sponsor.${kind}Submit`)}
      run={save}
      done={t(`sponsor.${kind}Done`)}
      onClose={onClose}
    >
      {study ? (
        <Notice>{t('sponsor.reviseText')}</Notice>
      ) : (
        <>
          <TextInput {...field('title')} isRequired label={t('note.title')} maxLength={200} />
          <div className="columns">
            <TextInput {...field('id')} isRequired label={t('sponsor.id')} maxLength={128} />
            <TreeField
              {...field('parent')}
              isRequired
              tree="purpose"
              only="groups"
              label={t('sponsor.parent')}
            />
          </div>
        </>
      )}
      <TextInput
        {...field('text')}
        isRequired
        lines={6}
        maxLength={16_000}
        label={t('sponsor.text')}
      />
      <LastDayField {...field('to')} isRequired label={t('study.ends')} />
      <PartsField
        value={parts}
        onChange={setParts}
        create={() => emptyPart(true)}
        optional={t('sponsor.optional')}
      >
        {(part, change) => (
          <NodesField
            tree="dataType"
            label={t('scope.dataType')}
            value={part.dataTypes}
            onChange={(dataTypes) => change({ dataTypes })}
          />
        )}
      </PartsField>
      <Choices
        label={t('study.use')}
        value={duo.find(isPermission)}
        onChange={(term) => setDuo([term, ...duo.filter((one) => !isPermission(one))])}
        options={options.filter(({ value }) => isPermission(value))}
      />
      <Fold summary={t('sponsor.conditions')}>
        <Ticks
          value={duo}
          onChange={setDuo}
          options={options.filter(({ value }) => !isPermission(value))}
        />
      </Fold>
      {study ? (
        <Tick label={t('sponsor.reconsent')} value={reconsent} onChange={setReconsent} />
      ) : (
        <Fold summary={t('study.team')}>
          <TeamField value={team} onChange={setTeam} />
        </Fold>
      )}
    </ActionDialog>
  );
}

interface TeamProps {
  readonly value: readonly string[];
  readonly onChange: (team: readonly string[]) => void;
  /** Those on it now, who may be another institution's. */
  readonly members?: Study['team'];
}

export function TeamField({ members = [], ...field }: TeamProps) {
  return (
    <Loaded query={useList('listProcessors')}>
      {(staff) => {
        const people = new Map([...members, ...staff].map(({ id, name }) => [id, name]));
        const options = Array.from(people, ([value, label]) => ({ value, label }));
        return (
          <Ticks {...field} options={options.sort((a, b) => a.label.localeCompare(b.label))} />
        );
      }}
    </Loaded>
  );
}
