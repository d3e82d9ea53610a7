// Asking the holder of a record to correct it, and what has become of that.
import { FilePenLine, Undo2 } from 'lucide-react';
import { useState } from 'react';
import { call } from '../api/call.js';
import { useList } from '../api/queries.js';
import type { Asset, Correction } from '../api/types.js';
import { CorrectionRow } from '../corrections/correction-row.js';
import { usePowers, useVocabulary } from '../shell/account.js';
import { ActionDialog, Confirmed } from '../ui/action-dialog.js';
import { Tick } from '../ui/choices.js';
import { Opener } from '../ui/dialog.js';
import { TextInput } from '../ui/fields.js';
import { Fold } from '../ui/fold.js';
import { Section } from '../ui/page.js';
import { Loaded } from '../ui/states.js';
import { signatureFor } from './change.js';

interface Props {
  readonly asset: Asset;
  readonly name: string;
}

export function CorrectionButton(props: Props) {
  const { t } = useVocabulary();
  if (!usePowers().mayDecide) return null;
  return (
    <Opener look="quiet" icon={FilePenLine} label={t('correction.ask')}>
      {(close) => <Request {...props} onClose={close} />}
    </Opener>
  );
}

function Request({ asset, name, onClose }: Props & { onClose: () => void }) {
  const { t, label } = useVocabulary();
  const [reason, setReason] = useState('');
  const [withhold, setWithhold] = useState(false);
  const institution = label('institution', asset.institution);
  const body = { reason, withhold };
  return (
    <ActionDialog
      title={t('correction.ask')}
      submit={t('correction.send')}
      run={() => call('requestCorrection', { params: { id: asset.id }, body })}
      done={t('correction.sent', { institution })}
      onClose={onClose}
    >
      <p className="quote">{name}</p>
      <TextInput
        isRequired
        lines={3}
        maxLength={2_000}
        label={t('correction.reason')}
        hint={t('correction.reasonHint', { institution })}
        value={reason}
        onChange={setReason}
      />
      <Tick label={t('correction.withhold')} value={withhold} onChange={setWithhold} />
      <p className="muted">{t('correction.withholdText')}</p>
    </ActionDialog>
  );
}

/** Nothing, until she has asked for one. */
export function OwnCorrections({ assets }: { assets: readonly Asset[] }) {
  const { t } = useVocabulary();
  const query = useList('listCorrections');
  // Most have none, and a placeholder would make her records jump when it goes.
  if (query.isPending) return null;
  const rows = (corrections: readonly Correction[]) => (
    <ul className="items">
      {corrections.map((one) => (
        <Row key={one.id} correction={one} asset={assets.find(({ id }) => id === one.asset)} />
      ))}
    </ul>
  );
  return (
    <Loaded query={query}>
      {(all) => {
        const open = all.filter(({ state }) => state === 'open');
        const closed = all.filter(({ state }) => state !== 'open');
        return (
          all.length > 0 && (
            <Section title={t('corrections.yours')}>
              {open.length > 0 && rows(open)}
              {closed.length > 0 && <Fold summary={t('corrections.closed')}>{rows(closed)}</Fold>}
            </Section>
          )
        );
      }}
    </Loaded>
  );
}

function Row({ correction, asset }: { correction: Correction; asset?: Asset }) {
  const { t, label, day, timeZone } = useVocabulary();
  const { isActing, mayDecide } = usePowers();
  const { id, withhold, byDelegate, institution } = correction;
  const date = asset?.date?.from && day(asset.date.from, timeZone);
  const kind = asset ? label('dataType', asset.dataType) : t('record.untitled');

  async function run() {
    const signature = withhold ? await signatureFor('dropCorrection', { id }) : undefined;
    return call('dropCorrection', { params: { id }, signature });
  }

  const takeBack = mayDecide && (!isActing || byDelegate) && (
    <Confirmed
      icon={Undo2}
      label={t('correction.drop')}
      title={t('correction.drop')}
      text={t('correction.dropText', { withhold })}
      describedBy={id}
      run={run}
      done={t('correction.droppedIt')}
    />
  );
  return (
    <CorrectionRow
      correction={correction}
      title={date ? `${kind} · ${date}` : kind}
      party={label('institution', institution)}
      actions={takeBack}
    />
  );
}
