import type { AnswerOf } from '../api/types.js';
import type { Wording } from './phrases.js';
import { describeRule, wordingOf } from './sentences.js';

/** A line break in a name must not be able to add a line to the receipt. */
const oneLine = (text: string) => text.replace(/[\p{Cc}\p{Zl}\p{Zp}]+/gu, ' ');

/** A receipt as a plain text file, which opens anywhere and in which nothing can run. */
export function receiptText(words: Wording, receipt: AnswerOf<'getConsentReceipt'>): string {
  const { t } = words;
  const { rule, patient, institution, timeZone } = receipt;
  const moment = (time: string) => `${words.moment(time, timeZone)} (${timeZone})`;
  const wording = rule.wording?.text ?? wordingOf(describeRule(words, rule));
  const facts = [
    [t('receipt.patient'), patient.name],
    ...patient.identifiers.map((one) => [t('identifier.value'), `${one.value} (${one.system})`]),
    [t('receipt.institution'), institution.name],
    [t('receipt.agreedAt'), moment(rule.createdAt)],
    [t('receipt.status'), t(`status.${rule.status}`)],
    ...(rule.deletedAt === undefined ? [] : [[t('receipt.endedAt'), moment(rule.deletedAt)]]),
    [t('receipt.reference'), rule.id],
    [t('receipt.issuedAt'), moment(receipt.issuedAt)],
  ];
  return [
    t('receipt.title'),
    '',
    t(rule.wording ? 'receipt.wording' : 'receipt.noWording'),
    '',
    ...wording.split('\n').map((line) => `    ${oneLine(line)}`),
    '',
    ...facts.map((fact) => oneLine(fact.join(': '))),
    '',
  ].join('\r\n');
}
