import { useId } from 'react';
import { FieldError, Input, Label, Text, TextArea, TextField } from 'react-aria-components';
import { useWords } from '../i18n/language.js';

export interface FieldProps {
  readonly label: string;
  readonly hint?: string;
  readonly value: string;
  readonly onChange: (value: string) => void;
  readonly isRequired?: boolean;
}

interface TextProps extends FieldProps {
  readonly type?: 'text' | 'search' | 'date' | 'email' | 'number';
  readonly lines?: number;
  readonly min?: string;
  readonly max?: string;
  readonly maxLength?: number;
}

/** The browser's own complaints would be in its language, which need not be the page's. */
export function Complaint({ text }: { text: string }) {
  return <FieldError className="complaint">{text}</FieldError>;
}

interface StandInProps {
  readonly label: string;
  /** Of the control, which takes the focus when the form is held back. */
  readonly id: string;
  /** Set for as long as the form must not be sent. */
  readonly complaint: string | undefined;
}

/** For a control that takes no part in a form's validation, such as a button. */
export function StandIn({ label, id, complaint }: StandInProps) {
  return (
    <TextField isRequired value={complaint ? '' : label} aria-label={label} className="stand-in">
      <Input
        className="unseen"
        tabIndex={-1}
        aria-hidden
        onFocus={() => document.getElementById(id)?.focus()}
      />
      {complaint && <Complaint text={complaint} />}
    </TextField>
  );
}

export function TextInput({ label, hint, lines, min, max, ...field }: TextProps) {
  const { t } = useWords();
  const isBlank = field.value.trim() === '';
  const fault = field.type === 'number' ? 'field.notInRange' : 'field.outOfRange';
  return (
    <TextField
      {...field}
      className="field"
      autoComplete="off"
      validate={(value) => (field.isRequired && value.trim() === '' ? 'blank' : null)}
    >
      <Label>{label}</Label>
      {hint && <Text slot="description">{hint}</Text>}
      {lines ? <TextArea rows={lines} /> : <Input min={min} max={max} />}
      <Complaint text={t(isBlank ? 'field.missing' : fault, { min: min ?? '', max: max ?? '' })} />
    </TextField>
  );
}

interface SelectProps extends Omit<FieldProps, 'isRequired'> {
  readonly options: readonly (readonly [value: string, label: string])[];
}

/** The browser's own, which every phone and screen reader already knows. */
export function Select({ label, hint, value, onChange, options }: SelectProps) {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      {hint && (
        <span id={`${id}-hint`} slot="description">
          {hint}
        </span>
      )}
      <select
        id={id}
        value={value}
        aria-describedby={hint && `${id}-hint`}
        onChange={(event) => onChange(event.target.value)}
      >
        {options.map(([option, text]) => (
          <option key={option} value={option}>
            {text}
          </option>
        ))}
      </select>
    </div>
  );
}
