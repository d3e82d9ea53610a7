// What the consortium says of numbering systems, and proposing to change that.
import { call } from '../api/call.js';
import { useAnswer } from '../api/queries.js';
import type { AnswerOf } from '../api/types.js';
import { useWords } from '../i18n/language.js';
import { ActionDialog } from '../ui/action-dialog.js';
import { Opener } from '../ui/dialog.js';
import { Facts } from '../ui/facts.js';
import { TextInput } from '../ui/fields.js';
import { Notice } from '../ui/notice.js';
import { Section } from '../ui/page.js';
import { Loaded } from '../ui/states.js';
import { useFields } from '../ui/use-fields.js';

interface Props {
  readonly numbering: AnswerOf<'getNumbering'>;
}

const lineOf = (spellings: readonly string[]) => spellings.join(' | ');
const partsOf = (text: string, separator: string) =>
  text
    .split(separator)
    .map((part) => part.trim())
    .filter(Boolean);

export function NumberingSection() {
  const { t } = useWords();
  return (
    <Section card title={t('numbering.title')} lead={t('numbering.lead')}>
      <Loaded query={useAnswer('getNumbering')}>
        {(numbering) => (
          <>
            <Setting numbering={numbering} />
            <div className="row">
              <Opener label={t('numbering.propose')}>
                {(close) => <Change numbering={numbering} onClose={close} />}
              </Opener>
            </div>
          </>
        )}
      </Loaded>
    </Section>
  );
}

function Setting({ numbering: { aliases, shared } }: Props) {
  const { t } = useWords();
  const lines = (texts: readonly string[]) =>
    texts.length > 0 ? texts.map((text, index) => <p key={index}>{text}</p>) : t('none');
  return (
    <Facts
      facts={[
        [t('numbering.aliases'), lines(aliases.map(lineOf))],
        [t('numbering.shared'), lines(shared)],
      ]}
    />
  );
}

/** A proposal replaces the whole setting, which may have grown since it was made. */
export function ProposedNumbering({ numbering }: Props) {
  const { t, list } = useWords();
  const { aliases = [], shared = [] } = useAnswer('getNumbering').data ?? {};
  const isKept = (names: readonly string[]) =>
    numbering.aliases.some((proposed) => names.every((name) => proposed.includes(name)));
  const lost = [
    ...aliases.filter((names) => !isKept(names)).map(lineOf),
    ...shared.filter((name) => !numbering.shared.includes(name)),
  ];
  return (
    <>
      <Setting numbering={numbering} />
      {lost.length > 0 && <Notice tone="warn">{t('numbering.lost', { lost: list(lost) })}</Notice>}
    </>
  );
}

function Change({ numbering, onClose }: Props & { onClose: () => void }) {
  const { t } = useWords();
  const [texts, field] = useFields({
    aliases: numbering.aliases.map(lineOf).join('\n'),
    shared: numbering.shared.join('\n'),
  });
  const body = {
    aliases: partsOf(texts.aliases, '\n').map((line) => partsOf(line, '|')),
    shared: partsOf(texts.shared, '\n'),
  };
  return (
    <ActionDialog
      title={t('numbering.propose')}
      submit={t('policy.submit')}
      run={() => call('proposeNumbering', { body })}
      done={t('numbering.proposed')}
      onClose={onClose}
    >
      <p>
        {t('numbering.replaces')} {t('policy.majority')}
      </p>
      {(['aliases', 'shared'] as const).map((name) => (
        <TextInput
          key={name}
          {...field(name)}
          lines={4}
          label={t(`numbering.${name}`)}
          hint={t(`numbering.${name}Hint`)}
        />
      ))}
    </ActionDialog>
  );
}
