import type { Cell, Rule } from '../api/types.js';
import { capitalise } from '../i18n/words.js';
import { describeRule } from '../rules/sentences.js';
import { usePowers } from '../shell/account.js';
import { Dialog } from '../ui/dialog.js';
import { Notice } from '../ui/notice.js';
import { RuleText } from './rule-text.js';
import { useWording } from './wording.js';

interface Props {
  readonly cell: Cell;
  readonly purpose: string;
  readonly institution: string;
  readonly rules: readonly Rule[];
  readonly onClose: () => void;
}

const TONES = { all: 'good', some: 'info', none: 'warn' } as const;

/** What one cell of the grid means, and which of her rules make it so. */
export function CellDialog({ cell, purpose, institution, rules, onClose }: Props) {
  const deciding = rules.filter(({ id }) => cell.rules.includes(id));
  const words = useWording(deciding);
  const { t, label, phrase } = words;
  const { isWhole } = usePowers();
  const answer = t(`cell.${cell.shared}`, {
    who: phrase('role', cell.role),
    where: phrase('institution', institution),
    what: phrase('dataType', cell.dataType),
    why: phrase('purpose', purpose),
  });
  return (
    <Dialog
      title={`${label('role', cell.role)} · ${label('dataType', cell.dataType)}`}
      onClose={onClose}
    >
      <Notice tone={TONES[cell.shared]}>{capitalise(answer)}</Notice>
      {deciding.length > 0 && <h3>{t('cell.because', { count: deciding.length })}</h3>}
      {deciding.map((rule) => (
        <RuleText key={rule.id} {...describeRule(words, rule)} />
      ))}
      {!isWhole && <p>{t('overview.partial')}</p>}
      {isWhole && cell.uncovered && <p>{t(deciding.length > 0 ? 'cell.rest' : 'cell.noRule')}</p>}
    </Dialog>
  );
}
