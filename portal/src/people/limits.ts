import type { Delegation } from '../api/types.js';
import type { Vocabulary } from '../trees/vocabulary.js';

export type Limits = Pick<Delegation, 'dataTypes' | 'only'>;

/** A sentence for each limit of a delegation. */
export function limitsInWords({ t, list, label }: Vocabulary, { dataTypes, only }: Limits) {
  const kinds = dataTypes && list(dataTypes.map((type) => label('dataType', type)));
  return [only && t(`limits.${only}.only`), kinds && t('limits.kinds.only', { kinds })].filter(
    (sentence) => sentence !== undefined,
  );
}
