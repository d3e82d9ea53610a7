import { Check, ChevronRight } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Button, Tree, TreeItem, TreeItemContent, type Key } from 'react-aria-components';
import type { TreeNode } from '../api/types.js';
import { useVocabulary } from '../shell/account.js';
import { TextInput } from '../ui/fields.js';
import type { PickerProps } from './picker-props.js';
import { ROOT } from './tree.js';

/** A tree may have 100,000 nodes. One that is larger than this opens folded, and shows no more. */
const AT_ONCE = 100;
const SOFT_HYPHEN = '\u00ad';

type Props = Omit<PickerProps, 'onClose' | 'onPick'> & Partial<Pick<PickerProps, 'onPick'>>;

/** A tree to walk or to search. */
export function TreeView({ title, tree: name, value, only, within, onPick }: Props) {
  const { t, trees, label, locale } = useVocabulary();
  const tree = trees[name];
  const [search, setSearch] = useState('');
  const [toggled, setOpen] = useState<Set<Key>>();
  const open =
    toggled ??
    new Set(
      tree.nodes.length > AT_ONCE ? tree.lineage(value ?? ROOT) : tree.nodes.map(({ id }) => id),
    ).add(ROOT);

  const hasRoot = only === undefined || only === 'groups';
  const isWithin = (id: string) => within?.some((one) => tree.contains(one, id)) ?? true;
  const isShown = (node: TreeNode) =>
    (hasRoot || node.id !== ROOT) && !(only === 'groups' && node.leaf) && isWithin(node.id);
  const canPick = (node: TreeNode) => isShown(node) && (only !== 'leaves' || node.leaf);
  const below = (id: string) => tree.childrenOf(id).filter(isShown);

  const sought = search.trim().toLocaleLowerCase(locale);
  const matches = (node: TreeNode) =>
    label(name, node.id).replaceAll(SOFT_HYPHEN, '').toLocaleLowerCase(locale).includes(sought) &&
    canPick(node);
  const isTop = (node: TreeNode) => {
    const parent = node.parent === null ? undefined : tree.find(node.parent);
    return isShown(node) && !(parent && isShown(parent));
  };
  const top = tree.nodes.filter(sought ? matches : isTop);
  const isCut =
    top.length > AT_ONCE || (!sought && [...open].some((id) => below(String(id)).length > AT_ONCE));

  function branch(node: TreeNode): ReactNode {
    const text = label(name, node.id);
    const children = sought ? [] : below(node.id);
    const pick = onPick && canPick(node) ? () => onPick(node.id) : undefined;
    return (
      <TreeItem
        key={node.id}
        id={node.id}
        textValue={text}
        className="tree-item"
        hasChildItems={children.length > 0}
        onAction={pick}
      >
        <TreeItemContent>
          {children.length > 0 ? (
            <Button slot="chevron">
              <ChevronRight />
            </Button>
          ) : (
            <span className="no-chevron" />
          )}
          <span className={node.leaf ? undefined : 'tree-group'}>{text}</span>
          {node.id === value && <Check role="img" aria-label={t('tree.chosen')} />}
        </TreeItemContent>
        {open.has(node.id) && children.slice(0, AT_ONCE).map(branch)}
      </TreeItem>
    );
  }

  return (
    <>
      <TextInput type="search" label={t('tree.search')} value={search} onChange={setSearch} />
      {top.length === 0 ? (
        <p role="status">{t('tree.noMatch')}</p>
      ) : (
        <Tree aria-label={title} className="tree" expandedKeys={open} onExpandedChange={setOpen}>
          {top.slice(0, AT_ONCE).map(branch)}
        </Tree>
      )}
      {isCut && <p className="small muted">{t('tree.cut')}</p>}
    </>
  );
}
