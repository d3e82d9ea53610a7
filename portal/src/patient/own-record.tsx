// Adding a file of her own, and sharing one record with one person.
import { useId, useState } from 'react';
import { call } from '../api/call.js';
import { useList } from '../api/queries.js';
import type { Asset } from '../api/types.js';
import { useLanguage } from '../i18n/language.js';
import { LastDayField } from '../rules/last-day-field.js';
import { caveatsOf, describeRule, wordingOf } from '../rules/sentences.js';
import { useMe, usePowers, useVocabulary } from '../shell/account.js';
import { TreeField } from '../trees/tree-field.js';
import { ActionDialog } from '../ui/action-dialog.js';
import { Choices } from '../ui/choices.js';
import { TextInput } from '../ui/fields.js';
import { Notice } from '../ui/notice.js';
import { Loaded } from '../ui/states.js';
import { useFields } from '../ui/use-fields.js';
import { carryOut } from './change.js';
import { RuleText } from './rule-text.js';
import { useWording } from './wording.js';

const base64Of = (file: File) =>
  new Promise<string>((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve((reader.result as string).replace(/^.*?;base64,/s, ''));
    reader.onerror = () => reject(reader.error ?? new Error('The file cannot be read'));
    reader.readAsDataURL(file);
  });

export function Upload({ onClose }: { onClose: () => void }) {
  const { t, today } = useVocabulary();
  const { dataTypes } = usePowers();
  const id = useId();
  const [chosen, setChosen] = useState<File>();
  const [{ dataType, date }, field] = useFields({ dataType: '', date: '' });
  async function upload() {
    if (!chosen) return;
    const type = chosen.type || 'application/octet-stream';
    const file = { name: chosen.name, type, base64: await base64Of(chosen) };
    await call('addOwnAsset', { body: { dataType, date: date || undefined, file } });
  }
  return (
    <ActionDialog
      title={t('own.add')}
      submit={t('own.save')}
      isDisabled={!chosen}
      run={upload}
      done={t('own.added')}
      onClose={onClose}
    >
      <div className="field">
        <label htmlFor={id}>{t('own.file')}</label>
        <input id={id} type="file" onChange={(event) => setChosen(event.target.files?.[0])} />
      </div>
      <TreeField
        {...field('dataType')}
        isRequired
        tree="dataType"
        only="leaves"
        within={dataTypes}
        label={t('records.kind')}
        hint={t('own.kindHint')}
      />
      <TextInput {...field('date')} type="date" label={t('own.date')} max={today()} />
      <Notice>{t('own.rulesApply')}</Notice>
    </ActionDialog>
  );
}

export function ShareRecord({ asset, onClose }: { asset: Asset; onClose: () => void }) {
  const words = useWording([{ asset: asset.id }]);
  const { language } = useLanguage();
  const { t, label, list, trees } = words;
  const purpose = trees.purpose.find('treatment')?.id ?? '';
  const [draft, field] = useFields({
    institution: useMe().institution ?? '',
    name: '',
    processor: '',
    purpose,
    to: '',
  });
  const query = { institution: draft.institution, name: draft.name.trim() };
  const isNamed = query.name.length >= 2;
  const found = useList('searchStaff', { query }, { enabled: isNamed });
  const { data: inForce = [] } = useList('listConsents');
  const person = isNamed ? found.data?.find(({ id }) => id === draft.processor) : undefined;
  const rule = {
    effect: 'grant',
    asset: asset.id,
    processor: person?.id,
    institution: draft.institution,
    purpose: draft.purpose,
    to: draft.to,
  } as const;
  const description =
    person && draft.to && draft.purpose
      ? describeRule(words, { ...rule, processorName: person.name })
      : undefined;
  const share = async () =>
    description &&
    carryOut({ add: { ...rule, wording: { text: wordingOf(description), language } } }, true);
  return (
    <ActionDialog
      title={t('own.share')}
      submit={t('share.confirm.grant')}
      isDisabled={!description}
      run={share}
      done={t('share.saved')}
      onClose={onClose}
    >
      <TreeField
        {...field('institution')}
        tree="institution"
        only="leaves"
        label={t('scope.institution')}
      />
      <TextInput {...field('name')} type="search" label={t('own.search')} />
      {isNamed && (
        <Loaded query={found}>
          {(people) =>
            people.length === 0 ? (
              <p className="none">{t('own.nobody')}</p>
            ) : (
              <Choices
                {...field('processor')}
                value={person?.id}
                label={t('scope.role')}
                options={people.slice(0, 10).map(({ id, name, roles }) => {
                  return {
                    value: id,
                    label: name,
                    hint: list(roles.map((role) => label('role', role))),
                  };
                })}
              />
            )
          }
        </Loaded>
      )}
      <div className="columns">
        <TreeField {...field('purpose')} isRequired tree="purpose" label={t('scope.purpose')} />
        <LastDayField {...field('to')} isRequired />
      </div>
      {description && <RuleText {...description} />}
      {description &&
        caveatsOf(words, rule, inForce).map((caveat) => <Notice key={caveat}>{caveat}</Notice>)}
    </ActionDialog>
  );
}
