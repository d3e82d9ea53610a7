// The forms that an institution has entered from one source, by what the source calls them.
import { findForm, formBearers, formKey, type Form } from '../../contract/documents/forms.js';
import { patientNow } from '../../contract/patients/merged-records.js';
import { subjectOf } from '../../contract/patients/patients.js';
import { NoteKind } from '../storage/notes.js';
import { ofSubject } from './addressees.js';
import type { Desk } from './desk.js';
import type { Arrival } from './versions.js';

const MOST_BEARERS = 8;

/**
 * By a resource's id, and then by patient. The ledger knows a form by its number if it has one,
 * and a source that deletes it gives only the id.
 */
const BY_ID = new NoteKind<{ key: string; patient: string }>('form');

/** A form's business identifier as `system|value`, and its resource's id. */
export interface FormName {
  readonly number?: string;
  readonly id?: string;
}

export interface EnteredForm {
  readonly patient: string;
  readonly key: string;
  readonly form: Form;
}

export class EnteredForms {
  constructor(
    private readonly desk: Desk,
    private readonly source: string,
  ) {}

  keyOf(name: string): string {
    return `${this.source} ${name}`;
  }

  /** The forms that go by this name, whoever's they are. */
  named({ number, id }: FormName, also?: string): EnteredForm[] {
    const { mirror, institution } = this.desk;
    const noted = id !== undefined && number === undefined ? this.#notedUnder(id) : [];
    const own = [number, id && `Consent/${id}`].flatMap((one) => (one ? this.keyOf(one) : []));
    const found = [...own, ...noted.map(({ key }) => key)].flatMap((key) => {
      const bearers = [
        ...mirror.list(formBearers, formKey(institution, key), MOST_BEARERS),
        ...noted.map(({ patient }) => patient),
        ...(also === undefined ? [] : [also]),
      ];
      return bearers.flatMap((bearer) => {
        const patient = patientNow(mirror, bearer)?.id;
        const form = patient && findForm(mirror, patient, institution, key);
        return form ? [[`${patient} ${key}`, { patient, key, form }] as const] : [];
      });
    });
    return [...new Map(found).values()];
  }

  hers(patient: string | undefined, name: FormName): EnteredForm | undefined {
    return this.named(name, patient).find((one) => one.patient === patient);
  }

  /** The version by which a form's grants end and its refusals stay. */
  ending({ patient, key, form }: EnteredForm, path: string, at = form.updatedAt): Arrival[] {
    const { mirror, now } = this.desk;
    const her = patientNow(mirror, patient);
    const addressee = her && ofSubject(this.desk, subjectOf(mirror, her));
    if (!addressee || !('id' in addressee)) return [];
    const date = Math.min(form.date ?? form.updatedAt, now);
    const version = { key, date, updatedAt: at, active: false, rules: [], names: [] };
    return [{ path, form: key.slice(this.source.length + 1), addressee, version }];
  }

  /** Once they have been entered. */
  remember(all: readonly (Arrival & { readonly name?: FormName })[]): Promise<void> {
    const { notes } = this.desk.replica;
    const changes = all.map(
      ({ name: { number, id } = {}, addressee: { own }, version: { key } }) => {
        if (number === undefined || id === undefined || !own) return [];
        const [book, name] = [this.#bookOf(id), notes.nameOf(own.patient, key)];
        const { patient } = own;
        return notes.get(book, name) ? [] : notes.put(book, name, { key, patient }, patient);
      },
    );
    return notes.write(changes);
  }

  #notedUnder(id: string) {
    const { notes } = this.desk.replica;
    const book = this.#bookOf(id);
    const noted = [];
    for (const name of notes.names(book)) {
      const note = notes.get(book, name);
      if (note && noted.push(note) === MOST_BEARERS) break;
    }
    return noted;
  }

  #bookOf(id: string) {
    const { replica, institution } = this.desk;
    return BY_ID.of(institution, replica.notes.nameOf(this.source, id));
  }
}
