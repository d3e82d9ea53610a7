import { Check, Contrast, Lock, Minus } from 'lucide-react';
import { useState } from 'react';
import { Button } from 'react-aria-components';
import { useAnswer } from '../api/queries.js';
import type { Cell, Rule } from '../api/types.js';
import { usePowers, useVocabulary } from '../shell/account.js';
import { ROOT, SENSITIVE, type Tree } from '../trees/tree.js';
import { TreeField } from '../trees/tree-field.js';
import { Fold } from '../ui/fold.js';
import { Section } from '../ui/page.js';
import { Loaded } from '../ui/states.js';
import { CellDialog } from './cell-dialog.js';

const ICONS = { all: Check, some: Contrast, none: Minus, private: Lock };
type Look = keyof typeof ICONS;

const MOST_COLUMNS = 16;
const MOST_ROWS = 64;

/** The nodes below a group. Where they are too many, the group stands for them. */
function below(tree: Tree, id: string, most: number): string[] {
  const ids = tree.childrenOf(id).map((node) => node.id);
  return ids.length === 0 || ids.length > most ? [id] : ids;
}

/** Sensitive kinds matter most, so at the top level each has a row of its own. */
function rowsOf(tree: Tree, id: string): string[] {
  const rows = below(tree, id, MOST_ROWS / 2);
  return rows.flatMap((row) => (row === SENSITIVE ? below(tree, row, MOST_ROWS / 2) : row));
}

/** Kinds of data against groups of people, for one purpose. */
export function Grid({ rules }: { rules: readonly Rule[] }) {
  const { t, trees, label } = useVocabulary();
  const { isWhole, dataTypes: entrusted } = usePowers();
  const [view, setView] = useState({
    purpose: trees.purpose.find('treatment')?.id ?? ROOT,
    institution: ROOT,
    role: ROOT,
    dataType: ROOT,
  });
  const [opened, setOpened] = useState<Pick<Cell, 'role' | 'dataType'>>();
  const field = (tree: keyof typeof view) => ({
    tree,
    label: t(`grid.${tree}`),
    value: view[tree],
    onChange: (value: string) => setView({ ...view, [tree]: value }),
  });
  const { purpose, institution } = view;
  const roles = below(trees.role, view.role, MOST_COLUMNS);
  const dataTypes =
    entrusted && view.dataType === ROOT
      ? [...new Set(entrusted)]
      : rowsOf(trees.dataType, view.dataType);
  const query = useAnswer('getGrid', { body: { purpose, institution, roles, dataTypes } });
  const explained = query.data?.cells.find(
    ({ role, dataType }) => role === opened?.role && dataType === opened.dataType,
  );

  function lookOf({ shared, uncovered }: Cell): Look {
    return shared === 'none' && !uncovered ? 'private' : shared;
  }

  function draw(cell: Cell) {
    const look = lookOf(cell);
    const Icon = ICONS[look];
    const about = `${label('role', cell.role)}, ${label('dataType', cell.dataType)}`;
    return (
      <td key={cell.role}>
        <Button
          className={`cell ${look}`}
          aria-label={`${about}: ${t(`grid.${look}`)}`}
          aria-haspopup="dialog"
          onPress={() => setOpened(cell)}
        >
          <Icon />
        </Button>
      </td>
    );
  }

  /** For a delegate the node leaves out whole rows and columns. */
  function table(cells: readonly Cell[]) {
    const columns = roles.filter((role) => cells.some((cell) => cell.role === role));
    const rows = dataTypes.filter((type) => cells.some(({ dataType }) => dataType === type));
    return (
      <div className="scrolls">
        <table className="grid" aria-label={t('grid.title')}>
          <thead>
            <tr>
              <td />
              {columns.map((role) => (
                <th key={role} scope="col">
                  {label('role', role)}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map((type) => (
              <tr key={type}>
                <th scope="row">{label('dataType', type)}</th>
                {cells.filter(({ dataType }) => dataType === type).map(draw)}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    );
  }

  return (
    <Section card title={t('grid.title')} lead={t(isWhole ? 'grid.lead' : 'grid.partial')}>
      <TreeField {...field('purpose')} />
      <Fold summary={t('grid.closer')}>
        <TreeField {...field('institution')} />
        <TreeField {...field('role')} only="groups" />
        <TreeField {...field('dataType')} only="groups" />
      </Fold>
      <Loaded query={query}>
        {({ cells }) =>
          cells.length > 0 ? table(cells) : <p className="none">{t('activity.none')}</p>
        }
      </Loaded>
      <ul className="legend">
        {Object.entries(ICONS).map(([look, Icon]) => (
          <li key={look}>
            <span className={`cell ${look}`}>
              <Icon />
            </span>
            {t(`grid.${look as Look}`)}
          </li>
        ))}
      </ul>
      {explained && (
        <CellDialog
          {...{ purpose, institution, rules }}
          cell={explained}
          onClose={() => setOpened(undefined)}
        />
      )}
    </Section>
  );
}
