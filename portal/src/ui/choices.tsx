import { Check } from 'lucide-react';
import type { ReactNode } from 'react';
import {
  CheckboxButton,
  CheckboxField,
  Label,
  RadioButton,
  RadioField,
  RadioGroup,
} from 'react-aria-components';
import { useWords } from '../i18n/language.js';
import { Complaint } from './fields.js';

interface Props<Value extends string> {
  readonly label: string;
  readonly value: Value | undefined;
  readonly onChange: (value: Value) => void;
  readonly options: readonly { value: Value; label: string; hint?: string }[];
  /** For a few short options, side by side. */
  readonly inline?: boolean;
}

/** A question that must be answered, and that has no answer until she gives one. */
export function Choices<Value extends string>(props: Props<Value>) {
  const { label, value, onChange, options, inline } = props;
  const { t } = useWords();
  return (
    <RadioGroup
      className={inline ? 'choices inline' : 'choices'}
      isRequired
      value={value ?? null}
      onChange={(chosen) => onChange(chosen as Value)}
    >
      <Label className="question">{label}</Label>
      {options.map((option) => (
        <RadioField key={option.value} value={option.value}>
          <RadioButton className="choice">
            <span className="dot" />
            <span>
              <strong>{option.label}</strong> {option.hint && <small>{option.hint}</small>}
            </span>
          </RadioButton>
        </RadioField>
      ))}
      <Complaint text={t('field.unanswered')} />
    </RadioGroup>
  );
}

/** A statement that must be ticked before its form can be sent. */
export function Acknowledgement({ label }: { label: string }) {
  const { t } = useWords();
  return (
    <CheckboxField className="choices" isRequired>
      <Box label={label} />
      <Complaint text={t('field.unticked')} />
    </CheckboxField>
  );
}

interface TickProps<Value> {
  readonly value: Value;
  readonly onChange: (value: Value) => void;
}

export function Tick({ label, value, onChange }: TickProps<boolean> & { label: ReactNode }) {
  return (
    <CheckboxField className="choices" isSelected={value} onChange={onChange}>
      <Box label={label} />
    </CheckboxField>
  );
}

/** Any number of the options. */
export function Ticks(props: TickProps<readonly string[]> & Pick<Props<string>, 'options'>) {
  const { value: ticked, onChange, options } = props;
  return options.map(({ value, label }) => (
    <Tick
      key={value}
      label={label}
      value={ticked.includes(value)}
      onChange={(isOn) =>
        onChange(isOn ? [...ticked, value] : ticked.filter((one) => one !== value))
      }
    />
  ));
}

function Box({ label }: { label: ReactNode }) {
  return (
    <CheckboxButton className="choice">
      <span className="box">
        <Check />
      </span>
      {label}
    </CheckboxButton>
  );
}
