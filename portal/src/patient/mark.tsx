import { Lock, LockOpen } from 'lucide-react';
import { useState } from 'react';
import type { Asset } from '../api/types.js';
import { usePowers, useVocabulary } from '../shell/account.js';
import { SENSITIVE } from '../trees/tree.js';
import { Choices } from '../ui/choices.js';
import { Opener } from '../ui/dialog.js';
import { FormDialog } from '../ui/form.js';
import { ChangeDialog } from './change-dialog.js';

interface Props {
  readonly asset: Asset;
  readonly name: string;
}

export function MarkButton({ asset, name }: Props) {
  const { t } = useVocabulary();
  const { isActing, mayDecide } = usePowers();
  const isMarked = asset.mark !== undefined;
  if (!mayDecide || (isActing && isMarked)) return null;
  return (
    <Opener icon={isMarked ? LockOpen : Lock} label={t(isMarked ? 'end.unmark' : 'end.mark')}>
      {(close) =>
        isMarked ? (
          <ChangeDialog kind="unmark" change={{ asset: asset.id, mark: null }} onClose={close}>
            <p className="quote">{name}</p>
          </ChangeDialog>
        ) : (
          <Marking {...{ asset, name }} onClose={close} />
        )
      }
    </Opener>
  );
}

function Marking({ asset, name, onClose }: Props & { onClose: () => void }) {
  const { t, trees, label } = useVocabulary();
  const [mark, setMark] = useState<string>();
  const [isChosen, setChosen] = useState(false);
  if (mark !== undefined && isChosen) {
    return (
      <ChangeDialog kind="mark" change={{ asset: asset.id, mark }} onClose={onClose}>
        <p className="quote">{name}</p>
        <p>{t('mark.text', { type: label('dataType', mark) })}</p>
      </ChangeDialog>
    );
  }
  const kinds = trees.dataType.leavesUnder(SENSITIVE);
  return (
    <FormDialog
      title={t('end.mark')}
      submit={t('continue')}
      onSubmit={() => setChosen(true)}
      onClose={onClose}
    >
      <p className="quote">{name}</p>
      <Choices
        label={t('mark.which')}
        value={mark}
        onChange={setMark}
        options={kinds.map((value) => ({ value, label: label('dataType', value) }))}
      />
    </FormDialog>
  );
}
