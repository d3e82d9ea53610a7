import type { AnswerOf } from '../api/types.js';
import { useVocabulary } from '../shell/account.js';
import { Facts, type Fact } from '../ui/facts.js';
import { Notice } from '../ui/notice.js';
import { Drawing } from './signature-pad.js';
import { flagOf, signerOf } from './signed-row.js';

/** Who signed, for whom, when and how, under what that is worth now. */
export function SignedDetails({ signed }: { signed: AnswerOf<'getSignedForm'> }) {
  const words = useVocabulary();
  const { t, day, firstDay, lastDay, moment, timeZone } = words;
  const { patient, signer, way, signedAt, version, until, signature } = signed;
  const { name, birthDate } = patient;
  const flag = flagOf(signed);
  const facts: Fact[] = [
    [t('signed.for'), birthDate ? t('person.born', { name, day: firstDay(birthDate) }) : name],
    [t('signed.who'), signer ? signerOf(words, signer) : name],
    [t('signed.when'), way === 'paper' ? day(signedAt, timeZone) : moment(signedAt)],
    [t('signed.how'), t(`way.${way}`)],
    [t('sheet.version'), version],
  ];
  if (until) facts.push([t('signer.until'), lastDay(until)]);
  if (signature) {
    facts.push([
      t('sign.signature'),
      'name' in signature ? (
        t('signed.typed', signature)
      ) : (
        <Drawing strokes={signature.strokes} label={t('sign.signature')} />
      ),
    ]);
  }
  return (
    <>
      {flag && (
        <Notice tone="warn" title={t(`signed.${flag}`)}>
          <p>{t(`signed.${flag}.means`)}</p>
        </Notice>
      )}
      <Facts facts={facts} />
    </>
  );
}
