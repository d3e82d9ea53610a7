import { Check, Download, FilePenLine, Signature, Split, TriangleAlert, X } from 'lucide-react';
import { urlOf } from '../api/call.js';
import type { AnswerOf } from '../api/types.js';
import { useVocabulary } from '../shell/account.js';
import { DownloadLink } from '../ui/button.js';
import { Item } from '../ui/item.js';
import { signerOf } from './signed-row.js';

type Signed = AnswerOf<'getSignedForm'>;

const ICONS = {
  taken: Signature,
  corrected: FilePenLine,
  passed: Check,
  faulted: TriangleAlert,
  invalidated: X,
  parted: Split,
};

/** What was done with a signed form, oldest first. */
export function History({ signed }: { signed: Signed }) {
  const { t, moment } = useVocabulary();
  return (
    <ol className="items">
      {signed.history.map(({ act, at, staff, note, before }, index) => (
        <Item key={index} icon={ICONS[act]} title={t(`act.${act}`)}>
          <p className="small muted">{[moment(at), staff].filter(Boolean).join(' · ')}</p>
          {note && <p className="prose">{note}</p>}
          {before && <Before {...{ signed, before }} />}
        </Item>
      ))}
    </ol>
  );
}

interface BeforeProps {
  readonly signed: Signed;
  readonly before: NonNullable<Signed['history'][number]['before']>;
}

function Before({ signed: { id, sheet, evidence }, before }: BeforeProps) {
  const words = useVocabulary();
  const { t, day, lastDay, list, timeZone } = words;
  const { kind, version, signedAt, parts, signer, until } = before;
  const { sha256 } = before.evidence;
  const titles = parts.map(
    (part) => `“${sheet.parts.find((one) => one.id === part)?.title ?? part}”`,
  );
  const details = [
    t(`kind.${kind}`),
    t('forms.version', { version }),
    day(signedAt, timeZone),
    signer && t('signed.by', { signer: signerOf(words, signer) }),
    until && t('scope.until', { day: lastDay(until) }),
    t('act.ticks', { count: parts.length, parts: list(titles) }),
  ];
  return (
    <>
      <p className="small">{t('act.before', { what: details.filter(Boolean).join(' · ') })}</p>
      {sha256 !== evidence.sha256 && (
        <div className="row">
          <DownloadLink
            look="quiet"
            icon={Download}
            href={urlOf('getScan', { params: { id }, query: { sha256 } })}
          >
            {t('act.scan')}
          </DownloadLink>
        </div>
      )}
    </>
  );
}
