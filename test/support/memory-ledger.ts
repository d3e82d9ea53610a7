import { hash } from 'node:crypto';
import { DEFAULT_TREES } from '../../src/consent/default-trees.js';
import { execute } from '../../src/contract/execute.js';
import { findPatient } from '../../src/contract/people.js';
import { queueOf } from '../../src/contract/schedule.js';
import { Rows } from '../../src/contract/table.js';
import { journals, obligations, tasks } from '../../src/contract/tables.js';

export const START = Date.parse('2030-01-01T00:00Z');
export const HOUR = 3_600_000;
export const hour = (count) => new Date(START + count * HOUR).toISOString();

export const OPERATOR = { kind: 'operator' };
export const [NORTH, SOUTH] = ['north', 'south'].map((id) => ({ kind: 'institution', id }));

/** The contract on rows in memory, with a clock that the test sets. */
export class MemoryLedger extends Rows {
  time = START;
  #groups = new Map();
  #serial = 0;

  constructor(limits = {}) {
    super();
    const members = [NORTH.id, SOUTH.id];
    this.run(OPERATOR, 'foundConsortium', {
      members,
      timeZone: 'UTC',
      limits,
      trees: DEFAULT_TREES,
    });
  }

  at(table, group, slot) {
    return this.#groups.get(`${table.name} ${group}`)?.get(slot)?.row;
  }

  scan(table, group, after?) {
    return [...(this.#groups.get(`${table.name} ${group}`) ?? [])]
      .filter(([slot]) => !after || slot > after)
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([slot, { row }]) => [slot, row]);
  }

  /** @param commands each `[caller, name, input]` */
  batch(commands, member = 'any') {
    return {
      member,
      time: this.time,
      seed: hash('sha256', `seed ${this.#serial++}`),
      commands: commands.map(([caller, name, input]) => ({ caller, name, input })),
    };
  }

  commit(commands, member?) {
    const execution = execute(this, this.batch(commands, member));
    const { shared = [], byPatient = [], erased = [] } = execution.effects ?? {};
    for (const rows of erased.length > 0 ? this.#groups.values() : []) {
      for (const [slot, { owner }] of rows) if (erased.includes(owner)) rows.delete(slot);
    }
    for (const [owner, writes] of [[undefined, shared], ...byPatient]) {
      // Through JSON, as on the ledger, and frozen, since the contract must not change a row.
      const stored = JSON.parse(JSON.stringify(writes), (_, value) => Object.freeze(value));
      for (const [table, group, slot, row] of stored) {
        const rows = this.#groups.get(`${table} ${group}`) ?? new Map();
        this.#groups.set(`${table} ${group}`, rows);
        if (row === null) rows.delete(slot);
        else rows.set(slot, { row, owner });
      }
    }
    return execution;
  }

  /** One command in a batch of its own. Throws its refusal. */
  run(caller, name, input, member?) {
    const [outcome] = this.commit([[caller, name, input]], member).outcomes;
    if ('error' in outcome) throw outcome.error;
    return outcome.result;
  }

  secret = () => ({ hash: `hash ${this.#serial++}`, sealed: 'sealed' });
  identifier = () => ({ system: 'mrn', value: `${this.#serial++}` });
  journal = (account) => this.list(journals, account.id);
  obligations = (account) => this.list(obligations, account.id);

  tasks = (lane, member) => this.list(tasks, queueOf(lane, member));

  /** Moves the clock, and does only the work that the contract asked for, so that a lapse shows. */
  passTo(time) {
    this.time = time;
    const names = {
      review: 'reviewHoldings',
      remind: 'remindPatient',
      overdue: 'noteOverdue',
      study: 'sweepStudy',
    };
    for (;;) {
      const due = ['obligations', 'reminders']
        .flatMap((lane) => [NORTH, SOUTH].flatMap(({ id }) => this.tasks(lane, id)))
        .find((task) => task.at <= time);
      if (!due) return;
      const { kind, at, ...input } = due;
      this.run(OPERATOR, names[kind], input);
    }
  }

  /** Records a guardian, and gives the caller as which they act. */
  guardian(patient, delegate, more) {
    const [ward, guardian] = [patient, delegate].map((one) => this.terms(one).patient);
    const { id } = this.run(NORTH, 'recordGuardian', { patient: ward, guardian, ...more });
    return { ...patient, by: { delegate: delegate.id, delegation: id } };
  }

  /** Opens a study of south's, and gives its first version. Only the part `core` is required. */
  study(id, team, typesByPart) {
    const parts = Object.entries(typesByPart).map(([part, dataTypes]) => {
      return { id: part, title: part, dataTypes, optional: part !== 'core' };
    });
    const edition = { text: 'Text', parts, duo: ['DUO:0000042'], to: '2040' };
    const draft = {
      ...edition,
      id,
      parent: 'research',
      title: id,
      team: team.map((one) => one.id),
    };
    this.run(NORTH, 'approveProposal', { id: this.run(SOUTH, 'proposeStudy', draft).id });
    return edition;
  }

  /** A patient of north, with one asset for each list of data types. */
  patient(...assets) {
    const identifier = this.identifier();
    const enrolment = { identifiers: [identifier], name: 'Pat', secret: this.secret() };
    this.run(NORTH, 'enrolPatient', enrolment);
    const { id } = findPatient(this, identifier);
    const added = assets.map((asset) => ({ blob: 'blob', size: 1, ...asset }));
    this.run(NORTH, 'importAssets', { patient: id, assets: added, relabelled: [] });
    return { kind: 'patient', id };
  }

  /** A processor of south. */
  processor(role = 'doctor') {
    const { id } = this.run(SOUTH, 'enrolProcessor', { name: 'Doc', secret: this.secret() });
    this.run(SOUTH, 'assignRole', { processor: id, role });
    return { kind: 'processor', id };
  }

  terms(patient, more = {}) {
    const [identifier] = this.at({ name: 'patient' }, patient.id, '').identifiers;
    const requester = { role: 'doctor', institution: 'south', purpose: 'treatment' };
    return { patient: identifier, ...requester, ...more };
  }

  request = (processor, patient, more?) =>
    this.run(processor, 'requestAccessByPatientId', this.terms(patient, more));

  download = (processor, { access }) =>
    this.run(processor, 'downloadAssets', { access: access.id });
}
