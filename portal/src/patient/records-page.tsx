import { Download, FolderOpen, Plus, Send, SlidersHorizontal } from 'lucide-react';
import { urlOf } from '../api/call.js';
import { useList } from '../api/queries.js';
import type { Asset } from '../api/types.js';
import { dayOf } from '../i18n/days.js';
import { lookUpFrom } from '../records/companions.js';
import { readable } from '../records/readable.js';
import { RecordBrowser } from '../records/record-browser.js';
import { RecordRow } from '../records/record-row.js';
import { dateText } from '../records/values.js';
import { usePowers, useVocabulary } from '../shell/account.js';
import { ButtonLink, DownloadLink } from '../ui/button.js';
import { Opener } from '../ui/dialog.js';
import { Grouped } from '../ui/grouped.js';
import { Badge } from '../ui/notice.js';
import { Page } from '../ui/page.js';
import { Empty, Loaded } from '../ui/states.js';
import { OwnAttachment, useContents } from './contents.js';
import { CorrectionButton, OwnCorrections } from './corrections.js';
import { MarkButton } from './mark.js';
import { ShareRecord, Upload } from './own-record.js';

type Dated = Asset & { readonly day?: string };

export default function RecordsPage() {
  const { t, timeZone } = useVocabulary();
  const { mayDecide, isWhole } = usePowers();
  const query = useList('listOwnAssets');
  const records = query.data?.filter(({ companion }) => !companion) ?? [];
  const dated = (asset: Asset): Dated => ({
    ...asset,
    day: asset.date?.from && dayOf(Date.parse(asset.date.from), timeZone),
  });
  return (
    <Page
      narrow
      title={t('records.title')}
      lead={t('records.lead')}
      actions={
        mayDecide && (
          <Opener icon={Plus} label={t('own.add')}>
            {(close) => <Upload onClose={close} />}
          </Opener>
        )
      }
    >
      <OwnCorrections assets={query.data ?? []} />
      <Loaded query={query}>
        {(assets) =>
          records.length === 0 ? (
            <Empty
              icon={FolderOpen}
              title={t(isWhole ? 'records.none' : 'activity.none')}
              text={isWhole ? t('records.noneText') : undefined}
            />
          ) : (
            <RecordBrowser records={records.map(dated)}>
              {(page) => (
                <Records assets={page} companions={assets.filter(({ companion }) => companion)} />
              )}
            </RecordBrowser>
          )
        }
      </Loaded>
    </Page>
  );
}

interface RecordsProps {
  readonly assets: readonly Dated[];
  readonly companions: readonly Asset[];
}

function Records({ assets, companions }: RecordsProps) {
  const words = useVocabulary();
  const { t, label, day } = words;
  const { mayDecide } = usePowers();
  const contents = useContents(words, assets, companions);
  return (
    <Loaded query={contents}>
      {(byId) => (
        <Grouped items={assets} heading={(asset) => asset.day?.slice(0, 4) ?? t('record.undated')}>
          {(asset) => {
            const line = byId.get(asset.id) ?? { content: t('record.asFile') };
            const record = asset.file
              ? { title: asset.file.name, facts: [], texts: [] }
              : readable(
                  words,
                  line.content,
                  lookUpFrom(line, (id) => byId.get(id)),
                );
            const date = record.date?.slice(0, 10) ?? asset.day;
            const institution = label('institution', asset.institution);
            const name = record.title ?? label('dataType', asset.dataType);
            const badges = (
              <>
                {asset.addedByPatient && <Badge>{t('own.badge')}</Badge>}
                {asset.withheld && <Badge tone="warn">{t('held.withheld')}</Badge>}
              </>
            );
            return (
              <RecordRow
                key={asset.id}
                record={record}
                dataTypes={asset.dataTypes}
                badges={badges}
                attachment={(one) => (
                  <OwnAttachment attachment={one} within={line} companions={companions} />
                )}
                date={date && dateText(words, date)}
              >
                <p className="small muted">
                  {t('record.heldBy', { institution, day: day(asset.addedAt) })}
                </p>
                {asset.withheld && <p>{t('correction.isWithheld', { institution })}</p>}
                <div className="row">
                  <MarkButton asset={asset} name={name} />
                  {mayDecide && (
                    <>
                      <Opener look="quiet" icon={Send} label={t('own.share')}>
                        {(close) => <ShareRecord asset={asset} onClose={close} />}
                      </Opener>
                      <ButtonLink
                        look="quiet"
                        icon={SlidersHorizontal}
                        to={`/sharing/precise?record=${asset.id}`}
                      >
                        {t('record.choose')}
                      </ButtonLink>
                    </>
                  )}
                  {!asset.addedByPatient && <CorrectionButton {...{ asset, name }} />}
                  <DownloadLink
                    look="quiet"
                    icon={Download}
                    name={asset.file?.name ?? `record-${asset.id}`}
                    href={urlOf('viewDataAsset', { params: { id: asset.id } })}
                  >
                    {t('record.download')}
                  </DownloadLink>
                </div>
              </RecordRow>
            );
          }}
        </Grouped>
      )}
    </Loaded>
  );
}
