import { nodes as english } from '../../../src/wording/en/nodes.js';
import type { Hierarchies, TreeName } from '../api/types.js';
import { createDays } from '../i18n/days.js';
import type { Words } from '../i18n/words.js';
import { ROOT, Tree } from './tree.js';

export const TREES = ['role', 'institution', 'purpose', 'dataType'] as const;

type Names = Partial<Record<TreeName, Readonly<Record<string, readonly [string, string]>>>>;

export type Vocabulary = ReturnType<typeof createVocabulary>;

/** The reader's words, with those for one consortium's trees and days. */
export function createVocabulary(words: Words, hierarchies: Hierarchies, timeZone: string) {
  const trees: Record<TreeName, Tree> = {
    role: new Tree(hierarchies.role),
    institution: new Tree(hierarchies.institution),
    purpose: new Tree(hierarchies.purpose),
    dataType: new Tree(hierarchies.dataType),
  };
  const ownLabel = (tree: TreeName, id: string) => trees[tree].find(id)?.label ?? id;

  /** A consortium that gave a default id another label may mean something else by it. */
  function namesOf(tree: TreeName, id: string) {
    const isDefault = id === ROOT || (english as Names)[tree]?.[id]?.[0] === ownLabel(tree, id);
    return isDefault ? (words.nodes as Names)[tree]?.[id] : undefined;
  }

  const label = (tree: TreeName, id: string) => namesOf(tree, id)?.[0] ?? ownLabel(tree, id);

  /** What a node is called within a sentence: "doctors", "at City Hospital", "for treatment". */
  const phrase = (tree: TreeName, id: string) =>
    namesOf(tree, id)?.[1] ??
    words.t(`phrase.${tree}`, { label: ownLabel(tree, id), leaf: !!trees[tree].find(id)?.leaf });

  /** A role at an institution. */
  const capacity = ({ role, institution }: { role: string; institution: string }) =>
    words.t('capacity', {
      role: label('role', role),
      institution: label('institution', institution),
    });

  return { ...words, ...createDays(words, timeZone), trees, label, phrase, capacity };
}
