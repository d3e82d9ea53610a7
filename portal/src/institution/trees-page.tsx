import { Check, GitPullRequest, Plus } from 'lucide-react';
import { useState } from 'react';
import { call } from '../api/call.js';
import { useAction, useList } from '../api/queries.js';
import type { TreeName } from '../api/types.js';
import { useMe, useVocabulary } from '../shell/account.js';
import { TreeView } from '../trees/tree-view.js';
import { TREES } from '../trees/vocabulary.js';
import { useAnnounce } from '../ui/announcer.js';
import { Button } from '../ui/button.js';
import { Opener } from '../ui/dialog.js';
import { Select } from '../ui/fields.js';
import { Item } from '../ui/item.js';
import { Failure } from '../ui/notice.js';
import { Page, Section } from '../ui/page.js';
import { Loaded } from '../ui/states.js';
import { NewNode } from './new-node.js';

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
      <Proposals />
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

function Proposals() {
  const { t, label, list } = useVocabulary();
  const me = useMe();
  const announce = useAnnounce();
  const query = useList('listProposals');
  const approve = useAction(
    (id: string) => call('approveProposal', { params: { id } }),
    ({ adopted }) => announce(t(adopted ? 'trees.adopted' : 'trees.waiting')),
  );
  return (
    <Loaded query={query}>
      {(proposals) =>
        proposals.length > 0 && (
          <Section title={t('proposals.title')}>
            <Failure error={approve.error} />
            <ul className="items">
              {proposals.map(({ id, tree, nodes, member, approvals }) => (
                <Item
                  key={id}
                  icon={GitPullRequest}
                  title={
                    member === undefined ? t(`trees.${tree}`) : t('proposals.member', { member })
                  }
                  titleId={id}
                  below={
                    !approvals.includes(me.id) && (
                      <Button icon={Check} aria-describedby={id} onPress={() => approve.mutate(id)}>
                        {t('proposals.approve')}
                      </Button>
                    )
                  }
                >
                  {nodes.map((node) => (
                    <p key={node.id}>
                      {t('proposals.node', {
                        label: node.label ?? node.id,
                        id: node.id,
                        parent: label(tree, node.parent),
                      })}
                    </p>
                  ))}
                  <p className="small muted">
                    {t('proposals.approvedBy', {
                      names: list(approvals.map((one) => label('institution', one))),
                    })}
                  </p>
                </Item>
              ))}
            </ul>
          </Section>
        )
      }
    </Loaded>
  );
}
