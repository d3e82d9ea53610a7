import { useList } from '../api/queries.js';
import type { Asset } from '../api/types.js';
import type { Wording } from '../rules/phrases.js';
import { usePowers, useVocabulary } from '../shell/account.js';
import type { Vocabulary } from '../trees/vocabulary.js';

/** By its kind and date alone: reading its content would go into her audit trail. */
const nameOfRecord = ({ label, day, timeZone }: Vocabulary, asset: Asset) =>
  asset.file?.name ??
  `${label('dataType', asset.dataType)}, ${day(asset.date?.from ?? asset.addedAt, timeZone)}`;

/** The vocabulary, with names for her records if some rule is about one. */
export function useWording(
  rules: readonly { asset?: string; except?: readonly { asset?: string }[] }[],
): Wording {
  const words = useVocabulary();
  const scopes = rules.flatMap((rule) => [rule, ...(rule.except ?? [])]);
  const enabled = usePowers().mayRead && scopes.some(({ asset }) => asset);
  const assets = useList('listOwnAssets', {}, { enabled });
  return {
    ...words,
    recordName(id) {
      const asset = assets.data?.find((one) => one.id === id);
      return asset && nameOfRecord(words, asset);
    },
  };
}
