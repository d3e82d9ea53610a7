import type { BodyOf, Form, FormKind } from '../api/types.js';
import { KINDS } from '../forms/kind-field.js';
import type { Attended } from './look.js';

/** What the dialog for either way to take a form is given. */
export interface Taking {
  readonly her: Attended;
  readonly form: Form;
  readonly take: (given: Omit<BodyOf<'takeForm'>, 'patient'>) => Promise<void>;
  readonly onClose: () => void;
}

/** Nobody agrees to a retired form any more. */
export const kindsOf = ({ state }: Form): readonly FormKind[] =>
  KINDS.filter((kind) => state === 'open' || kind !== 'consent');

export const firstKindOf = ({ state }: Form): FormKind =>
  state === 'open' ? 'consent' : 'withdrawal';
