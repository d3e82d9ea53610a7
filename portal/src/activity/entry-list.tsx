import {
  Ban,
  Download,
  Eye,
  FileText,
  KeyRound,
  SlidersHorizontal,
  Trash2,
  type LucideIcon,
} from 'lucide-react';
import { urlOf } from '../api/call.js';
import type { Entry } from '../api/types.js';
import { useMe, useVocabulary } from '../shell/account.js';
import { DownloadLink } from '../ui/button.js';
import { Grouped } from '../ui/grouped.js';
import { Item } from '../ui/item.js';
import { Badge } from '../ui/notice.js';
import { runsOf } from './runs.js';
import { tell, whatWasViewed } from './sentences.js';

const ICONS: Record<Entry['topic'], LucideIcon> = {
  access: Eye,
  consent: SlidersHorizontal,
  data: FileText,
  deletion: Trash2,
  account: KeyRound,
};

export function EntryList({ entries }: { entries: readonly Entry[] }) {
  const words = useVocabulary();
  const me = useMe();
  const { t, date } = words;
  const dayOf = ({ time }: Entry) => date(time, { dateStyle: 'full' });
  const hourOf = ({ time }: Entry) => date(time, { timeStyle: 'short' });
  return (
    <Grouped items={runsOf(entries, dayOf)} heading={([entry]) => dayOf(entry)}>
      {(run) => {
        const [entry] = run;
        const { text, details } = tell(words, me, entry);
        const hours = new Set([run.at(-1) ?? entry, entry].map(hourOf));
        const isRefused = entry.outcome === 'refused';
        return (
          <Item
            key={entry.id}
            icon={isRefused ? Ban : ICONS[entry.topic]}
            tone={isRefused ? 'bad' : entry.topic === 'access' ? 'good' : undefined}
            title={text}
            titleId={`entry-${entry.id}`}
            actions={<ProofLink id={entry.id} />}
            badge={isRefused && <Badge tone="bad">{t('activity.refused')}</Badge>}
          >
            <p className="small muted">
              <time dateTime={entry.time}>{[...hours].join('–')}</time>
              {[...details, ...whatWasViewed(words, run)].map((detail) => ` · ${detail}`)}
            </p>
          </Item>
        );
      }}
    </Grouped>
  );
}

function ProofLink({ id }: { id: string }) {
  const href = urlOf('getAuditReceipt', { params: { id } });
  return (
    <DownloadLink look="quiet" icon={Download} href={href} describedBy={`entry-${id}`}>
      {useVocabulary().t('proof.download')}
    </DownloadLink>
  );
}
