import { Check } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Sheet } from '../api/types.js';
import { useWords } from '../i18n/language.js';
import { Tick } from '../ui/choices.js';

type Part = Sheet['parts'][number];

interface Props {
  readonly sheet: Sheet;
  /** Left out for a blank. */
  readonly ticked?: readonly string[];
}

/** The node's words and the author's, in the language of the sheet. */
function Words({ sheet, children }: Pick<Props, 'sheet'> & { children: ReactNode }) {
  return (
    <div className="sheet stack" lang={sheet.language}>
      <div dir="auto">
        <p className="muted">{sheet.heading}</p>
        <h3>{sheet.title}</h3>
      </div>
      {sheet.text && (
        <p className="prose" dir="auto">
          {sheet.text}
        </p>
      )}
      <p className="quote">{sheet.instruction}</p>
      {children}
    </div>
  );
}

function PartText({ title, meaning }: Part) {
  return (
    <span>
      <strong dir="auto">{title}</strong>{' '}
      {meaning.map((line, index) => (
        <small key={index}>{line} </small>
      ))}
    </span>
  );
}

/** A form to read: blank, or as it was signed. */
export function SheetText({ sheet, ticked }: Props) {
  const { t, locale } = useWords();
  return (
    <Words sheet={sheet}>
      <ul className="choices">
        {sheet.parts.map((part) => {
          const isTicked = ticked?.includes(part.id) ?? false;
          return (
            <li key={part.id} className="choice" data-selected={isTicked || undefined}>
              <span className="box">
                <Check />
              </span>
              {ticked && (
                <span className="unseen" lang={locale}>
                  {t('sheet.ticked', { isTicked })}
                </span>
              )}
              <PartText {...part} />
            </li>
          );
        })}
      </ul>
    </Words>
  );
}

interface TicksProps extends Required<Props> {
  readonly onChange: (ticked: string[]) => void;
  /** Only the parts' titles, for someone who copies the ticks from paper. */
  readonly isBrief?: boolean;
}

export function PartTicks({ sheet, ticked, onChange, isBrief }: TicksProps) {
  const toggle = (id: string, isOn: boolean) =>
    onChange(
      sheet.parts.map((one) => one.id).filter((one) => (one === id ? isOn : ticked.includes(one))),
    );
  return (
    <div className="stack tight" lang={sheet.language}>
      {sheet.parts.map((part) => (
        <Tick
          key={part.id}
          label={isBrief ? <span dir="auto">{part.title}</span> : <PartText {...part} />}
          value={ticked.includes(part.id)}
          onChange={(isOn) => toggle(part.id, isOn)}
        />
      ))}
    </div>
  );
}

/** A form to fill in. */
export function SheetToTick(props: TicksProps) {
  return (
    <Words sheet={props.sheet}>
      <PartTicks {...props} />
    </Words>
  );
}
