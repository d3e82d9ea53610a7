// A scope in labelled lines, which need no grammar and so read the same in every language.
import { IDENTITY, SENSITIVE } from '../consent/default-trees.js';
import { ROOT, TREES, type Tree } from '../consent/hierarchy.js';
import type { Words } from './words.js';

type Nodes = Partial<Record<Tree, string>>;

const QUESTIONS = { role: 'who', institution: 'where', purpose: 'why', dataType: 'what' } as const;

export const SEPARATOR = ' · ';

const isOpen = (scope: Nodes, tree: Tree) => (scope[tree] ?? ROOT) === ROOT;

/** Only what it narrows. */
export const narrowing = (words: Words, scope: Nodes) =>
  TREES.filter((tree) => !isOpen(scope, tree)).map((tree) => words.label(tree, scope[tree]));

/**
 * Who, where, what for and what, with all that a wide data type takes in that she might not think of.
 *
 * @param leftOut the exceptions that hold for every person, record and date
 */
export function describeScope(words: Words, scope: Nodes, leftOut: readonly Nodes[]): string[] {
  const tree = words.trees.dataType;
  const { dataType = ROOT } = scope;
  const answer = (one: Tree) => words.say(QUESTIONS[one], words.label(one, scope[one]));
  const isOut = (type: string) =>
    leftOut.some(
      (hole) =>
        TREES.every((one) => one === 'dataType' || isOpen(hole, one)) &&
        tree.contains(hole.dataType ?? ROOT, type),
    );
  const included = [IDENTITY, ...tree.leavesUnder(SENSITIVE)]
    .filter((type) => type !== dataType && tree.contains(dataType, type) && !isOut(type))
    .map((type) => words.label('dataType', type));
  return [
    [answer('role'), answer('institution'), answer('purpose')].join(SEPARATOR),
    answer('dataType'),
    ...(included.length > 0 ? [words.say('including', included.join('; '))] : []),
  ];
}
