// The node's report names these settings as the command line does, so each hint has that name.
import { useWords } from '../i18n/language.js';
import { TREES } from '../trees/vocabulary.js';
import { Tick } from '../ui/choices.js';
import { Select, TextInput } from '../ui/fields.js';
import { FileField } from '../ui/file-field.js';
import type { Settings, Upload } from './upload.js';

interface Props {
  readonly upload: Upload;
  readonly change: (changed: Partial<Upload>) => void;
}

export function SettingsFields({ upload: { kind, settings, mapping }, change }: Props) {
  const { t } = useWords();
  const set = (changed: Partial<Settings>) => change({ settings: { ...settings, ...changed } });
  const field = (name: keyof Settings, flag: string = name) => ({
    label: t(`setting.${name}`),
    hint: `--${flag}`,
    value: settings[name],
    onChange: (value: string) => set({ [name]: value }),
  });
  const unset = ['', t('setting.unset')] as const;
  const until = <TextInput {...field('until')} type="date" />;

  if (kind === 'fhir') {
    const decisions = [
      unset,
      ...(['deny', 'permit'] as const).map((one) => [one, t(`setting.${one}`)] as const),
    ];
    return (
      <>
        <div className="columns">
          <TextInput {...field('source')} maxLength={128} />
          <TextInput {...field('date')} type="date" />
          {until}
          <Select {...field('root')} options={decisions} />
          <Select {...field('base')} options={decisions} />
        </div>
        <Tick
          label={`${t('setting.narrow')} (--narrow)`}
          value={settings.narrow !== ''}
          onChange={(isOn) => set({ narrow: isOn ? 'yes' : '' })}
        />
        <FileField
          label={t('setting.mapping')}
          hint="--mapping"
          value={mapping}
          onChange={(files) => change({ mapping: files })}
        />
      </>
    );
  }
  return (
    <div className="columns">
      {kind === 'hierarchy' ? (
        <Select
          {...field('tree')}
          options={[unset, ...TREES.map((one) => [one, t(`trees.${one}`)] as const)]}
        />
      ) : (
        kind !== 'staff' && <TextInput {...field('system')} maxLength={512} />
      )}
      <Select
        {...field('dateOrder', 'date-order')}
        options={[unset, ['dmy', t('setting.dmy')], ['mdy', t('setting.mdy')]]}
      />
      <TextInput {...field('encoding')} maxLength={40} />
      <TextInput {...field('sheet')} maxLength={256} />
      {kind === 'consents' && until}
      <TextInput {...field('ignoreColumns', 'ignore-column')} lines={2} />
    </div>
  );
}
