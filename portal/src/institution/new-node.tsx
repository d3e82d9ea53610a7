import { useState } from 'react';
import { call } from '../api/call.js';
import { useAction } from '../api/queries.js';
import type { TreeName } from '../api/types.js';
import { useWords } from '../i18n/language.js';
import { TreeField } from '../trees/tree-field.js';
import { useAnnounce } from '../ui/announcer.js';
import { TextInput } from '../ui/fields.js';
import { FormDialog } from '../ui/form.js';
import { Notice } from '../ui/notice.js';

const idFor = (label: string) =>
  label
    .trim()
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, '-')
    .replace(/^-|-$/g, '');

export function NewNode({ tree, onClose }: { tree: TreeName; onClose: () => void }) {
  const { t } = useWords();
  const announce = useAnnounce();
  const [label, setLabel] = useState('');
  const [typedId, setId] = useState<string>();
  const [parent, setParent] = useState('');
  const id = typedId ?? idFor(label);
  const nodes = [{ id: id.trim(), label: label.trim(), parent }];
  const propose = useAction(
    () => call('extendHierarchy', { params: { tree }, body: { nodes } }),
    ({ adopted }) => {
      announce(t(adopted ? 'trees.adopted' : 'trees.waiting'));
      onClose();
    },
  );
  return (
    <FormDialog
      title={t(`trees.${tree}`)}
      submit={t('trees.propose')}
      action={propose}
      onSubmit={propose.mutate}
      onClose={onClose}
    >
      <TextInput isRequired label={t('name')} maxLength={200} value={label} onChange={setLabel} />
      <TextInput
        isRequired
        label={t('trees.id')}
        hint={t('trees.idHint')}
        maxLength={128}
        value={id}
        onChange={setId}
      />
      <TreeField
        isRequired
        tree={tree}
        only="groups"
        label={t('trees.parent')}
        value={parent}
        onChange={setParent}
      />
      <Notice tone="warn">{t('trees.final')}</Notice>
    </FormDialog>
  );
}
