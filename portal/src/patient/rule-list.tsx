import { useMutation } from '@tanstack/react-query';
import { Ban, Check, Download, Lock } from 'lucide-react';
import { call } from '../api/call.js';
import type { Rule } from '../api/types.js';
import type { Wording } from '../rules/phrases.js';
import { receiptText } from '../rules/receipt.js';
import { caveatsOf, describeRule } from '../rules/sentences.js';
import { isPause } from '../rules/terms.js';
import { usePowers } from '../shell/account.js';
import { Button } from '../ui/button.js';
import { Opener } from '../ui/dialog.js';
import { Item } from '../ui/item.js';
import { Badge, Failure } from '../ui/notice.js';
import { Sliced } from '../ui/paged.js';
import { saveText } from '../ui/save-file.js';
import { ChangeDialog } from './change-dialog.js';
import { mayEnd } from './may-end.js';
import { Notes, RuleText } from './rule-text.js';
import { useWording } from './wording.js';

const LOOKS = {
  grant: { icon: Check, tone: 'good' },
  revoke: { icon: Ban, tone: 'warn' },
  block: { icon: Lock, tone: 'warn' },
} as const;

interface Props {
  /** Oldest first, as the node lists them. They are shown newest first. */
  readonly shown: readonly Rule[];
  /** Left out for rules that have ended. */
  readonly inForce?: readonly Rule[];
}

export function RuleList({ shown, inForce }: Props) {
  const words = useWording(shown);
  return (
    <Sliced items={shown.toReversed()}>
      {(page) => (
        <ul className="items">
          {page.map((rule) => (
            <Row key={rule.id} {...{ words, rule, inForce }} />
          ))}
        </ul>
      )}
    </Sliced>
  );
}

function Row({ words, rule, inForce }: { words: Wording; rule: Rule } & Pick<Props, 'inForce'>) {
  const { t } = words;
  const powers = usePowers();
  const { effect, status } = rule;
  const { sentence, notes } = describeRule(words, rule);
  const isPaused = effect === 'grant' && inForce?.some(isPause);
  const receipt = useMutation({
    async mutationFn() {
      const text = receiptText(words, await call('getConsentReceipt', { params: { id: rule.id } }));
      saveText(`${t('receipt.file')}-${rule.createdAt.slice(0, 10)}.txt`, text);
    },
  });
  const actions = (
    <>
      {inForce && effect !== 'revoke' && mayEnd(powers, rule) && (
        <Opener label={t(`end.${effect}`)} aria-describedby={rule.id}>
          {(close) => (
            <ChangeDialog kind={effect} change={{ delete: rule.id }} onClose={close}>
              <RuleText {...{ sentence, notes }} />
            </ChangeDialog>
          )}
        </Opener>
      )}
      <Button
        look="quiet"
        icon={Download}
        aria-describedby={rule.id}
        onPress={() => receipt.mutate()}
      >
        {t('receipt.download')}
      </Button>
    </>
  );
  const badge = isPaused ? t('pause.badge') : status !== 'active' && t(`status.${status}`);
  return (
    <Item
      icon={LOOKS[effect].icon}
      tone={inForce && !isPaused ? LOOKS[effect].tone : undefined}
      title={sentence}
      titleId={rule.id}
      badge={badge && <Badge>{badge}</Badge>}
      below={actions}
    >
      <Notes notes={[...notes, ...(inForce ? caveatsOf(words, rule, inForce) : [])]} />
      {rule.document && (
        <p className="small muted">
          {t('rule.entered', {
            institution: words.label('institution', rule.document.enteredBy),
            day: words.day(rule.document.date),
          })}
        </p>
      )}
      {rule.madeBy && (
        <p className="small muted">
          {t('rule.madeBy', { name: rule.madeBy.name || t('entry.someone') })}
        </p>
      )}
      <Failure error={receipt.error} />
    </Item>
  );
}
