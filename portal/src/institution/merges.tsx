// The merges that wait, and those that were made and can be undone.
import { Merge as MergeIcon, Split } from 'lucide-react';
import { useState } from 'react';
import { call } from '../api/call.js';
import { useList } from '../api/queries.js';
import type { ItemOf } from '../api/types.js';
import { useMe, useVocabulary } from '../shell/account.js';
import { Confirmed } from '../ui/action-dialog.js';
import { Dialog } from '../ui/dialog.js';
import { Fold } from '../ui/fold.js';
import { ItemList } from '../ui/item-list.js';
import { Item } from '../ui/item.js';
import { Badge } from '../ui/notice.js';

type Merge = ItemOf<'listMerges'>;

interface Ending {
  /** One call drops a merge that waits and undoes one that was made. */
  readonly end: (id: string, state: 'waiting' | 'made') => Promise<void>;
}

export function Merges() {
  const { t } = useVocabulary();
  // Kept here, since the row of a merge is gone once it is undone.
  const [notes, setNotes] = useState<readonly string[]>();
  async function end(id: string, state: 'waiting' | 'made') {
    setNotes((await call('dropMerge', { params: { id }, query: { state } })).notes);
  }
  return (
    <>
      <ItemList query={useList('listMerges')} empty={<p className="none">{t('merge.none')}</p>}>
        {(merge) => <Waiting key={merge.id} {...{ merge, end }} />}
      </ItemList>
      <Fold summary={t('merge.made')}>
        <Made end={end} />
      </Fold>
      {notes && (
        <Dialog title={t('merge.undone')} onClose={() => setNotes(undefined)}>
          <p>{t('merge.left', { count: notes.length })}</p>
          {notes.map((note) => (
            <p key={note} className="quote" lang="en">
              {note}
            </p>
          ))}
        </Dialog>
      )}
    </>
  );
}

function useTitle() {
  const { t } = useVocabulary();
  const named = (merge: Merge, side: 'from' | 'into') => {
    const one = merge[side];
    const number = one && `${one.value} (${one.system})`;
    return [merge.names?.[side], number].filter(Boolean).join(', ') || t('merge.hidden');
  };
  return (merge: Merge) =>
    t('merge.waiting', { from: named(merge, 'from'), into: named(merge, 'into') });
}

function Waiting({ merge, end }: { merge: Merge } & Ending) {
  const { t, label } = useVocabulary();
  const me = useMe();
  const { id, awaits, bySource } = merge;
  const title = useTitle()(merge);
  const common = { title: t('merge.title'), about: title, describedBy: id, done: t('saved') };
  const actions = (
    <>
      {awaits === me.id && (
        <Confirmed
          {...common}
          label={t('proposals.approve')}
          look="danger"
          text={t('merge.checked')}
          run={() => call('approveMerge', { params: { id } })}
        />
      )}
      <Confirmed
        {...common}
        label={t('merge.drop')}
        text={t(bySource ? 'merge.dropLinkText' : 'merge.dropText')}
        run={() => end(id, 'waiting')}
      />
    </>
  );
  const badge = bySource && <Badge tone="info">{t('merge.bySource')}</Badge>;
  return (
    <Item icon={MergeIcon} title={title} titleId={id} badge={badge} below={actions}>
      <p className="small muted">
        {t('merge.awaits', { institution: label('institution', awaits) })}
      </p>
      {bySource && <p>{t('merge.linked')}</p>}
    </Item>
  );
}

function Made({ end }: Ending) {
  const { t, day } = useVocabulary();
  const titleOf = useTitle();
  const query = useList('listMerges', { query: { state: 'made' } });
  const row = (merge: Merge) => {
    const { id, createdAt } = merge;
    const title = titleOf(merge);
    const undo = (
      <Confirmed
        icon={Split}
        label={t('merge.undo')}
        look="danger"
        title={t('merge.undo')}
        about={title}
        text={t('merge.undoText')}
        describedBy={id}
        run={() => end(id, 'made')}
        done={t('saved')}
      />
    );
    return (
      <Item key={id} icon={MergeIcon} title={title} titleId={id} below={undo}>
        <p className="small muted">{t('merge.madeOn', { day: day(createdAt) })}</p>
      </Item>
    );
  };
  return (
    <ItemList query={query} empty={<p className="none">{t('none')}</p>}>
      {row}
    </ItemList>
  );
}
