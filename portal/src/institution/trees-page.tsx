import { Plus } from 'lucide-react';
import { useState } from 'react';
import type { TreeName } from '../api/types.js';
import { useVocabulary } from '../shell/account.js';
import { TreeView } from '../trees/tree-view.js';
import { TREES } from '../trees/vocabulary.js';
import { Opener } from '../ui/dialog.js';
import { Select } from '../ui/fields.js';
import { Page, Section } from '../ui/page.js';
import { NewNode } from './new-node.js';
import { Proposals } from './proposals.js';

export default function TreesPage() {
  const { t } = useVocabulary();
  const [tree, setTree] = useState<TreeName>('role');
  const add = (
    <Opener look="primary" icon={Plus} label={t('trees.add')}>
      {(close) => <NewNode tree={tree} onClose={close} />}
    </Opener>
  );
  return (
    <Page narrow title={t('trees.title')} lead={t('trees.lead')}>
      <Proposals about="trees" />
      <Section card title={t(`trees.${tree}`)} actions={add}>
        <Select
          label={t('trees.which')}
          value={tree}
          onChange={(name) => setTree(name as TreeName)}
          options={TREES.map((name) => [name, t(`trees.${name}`)])}
        />
        <TreeView key={tree} title={t(`trees.${tree}`)} tree={tree} only="below-root" />
      </Section>
    </Page>
  );
}
