import { hash } from 'node:crypto';
import { DEFAULT_TREES } from '../../src/consent/default-trees.js';
import { journals } from '../../src/contract/core/audit.js';
import { Rows } from '../../src/contract/core/table.js';
import { queueOf, tasks } from '../../src/contract/core/tasks.js';
import { execute } from '../../src/contract/execute.js';
import { obligations } from '../../src/contract/obligations/tables.js';
import { findPatient } from '../../src/contract/patients/patients.js';

export const START = Date.parse('2030-01-01T00:00Z');
export const HOUR = 3_600_000;
export const hour = (count) => new Date(START + count * HOUR).toISOString();

export const OPERATOR = { kind: 'operator' };
export const [NORTH, SOUTH] = ['north', 'south'].map((id) => ({ kind: 'institution', id }));

function frozen(value) {
  if (typeof value !== 'object' || value === null) return value;
  for (const key in value) frozen(value[key]);
  return Object.freeze(value);
}

/** The contract on rows in memory, with a clock that the test sets. */
export class MemoryLedger extends Rows {
  time = START;
  /** By table and group. A group is replaced and never changed, so that copies can share it. */
  #tables = new Map();
  #serial = 0;
  #members = [NORTH.id, SOUTH.id];

  /** @param from the limits of a new consortium, or a ledger of which this is to be a copy */
  constructor(from = {}, founding = {}) {
    super();
    if (from instanceof MemoryLedger) {
      for (const [name, groups] of from.#tables) this.#tables.set(name, new Map(groups));
      [this.time, this.#serial, this.#members] = [from.time, from.#serial, from.#members];
      return;
    }
    const settings = { members: this.#members, timeZone: 'UTC', limits: from, ...founding };
    this.#members = settings.members;
    this.run(OPERATOR, 'foundConsortium', { ...settings, trees: DEFAULT_TREES });
  }

  at(table, group, slot) {
    return this.#tables.get(table.name)?.get(group)?.bySlot.get(slot)?.row;
  }

  scan(table, group, after?) {
    const rows = this.#tables.get(table.name)?.get(group);
    if (!rows) return [];
    rows.sorted ??= [...rows.bySlot.keys()].sort().map((slot) => [slot, rows.bySlot.get(slot).row]);
    return rows.sorted.filter(([slot]) => !after || slot > after);
  }

  /** All that can still be read, as text. */
  dump() {
    const groups = [...this.#tables.values()].flatMap((table) => [...table]);
    return JSON.stringify(
      groups.flatMap(([group, { bySlot }]) => [...bySlot.values()].map(({ row }) => [group, row])),
    );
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
    if (erased.length > 0) this.#erase(erased);
    const fresh = new Set();
    for (const [owner, writes] of [[undefined, shared], ...byPatient]) {
      // Through JSON, as on the ledger, and frozen, since the contract must not change a row.
      for (const [table, group, slot, row] of frozen(JSON.parse(JSON.stringify(writes)))) {
        const groups = this.#tables.get(table) ?? this.#tables.set(table, new Map()).get(table);
        let rows = groups.get(group);
        if (!fresh.has(rows)) {
          rows = { bySlot: new Map(rows?.bySlot), sorted: undefined };
          groups.set(group, rows);
          fresh.add(rows);
        }
        if (row === null) rows.bySlot.delete(slot);
        else rows.bySlot.set(slot, { row, owner });
      }
    }
    return execution;
  }

  #erase(owners) {
    for (const groups of this.#tables.values()) {
      for (const [group, { bySlot }] of groups) {
        const kept = [...bySlot].filter(([, { owner }]) => !owners.includes(owner));
        if (kept.length < bySlot.size) groups.set(group, { bySlot: new Map(kept) });
      }
    }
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
        .flatMap((lane) => this.#members.flatMap((id) => this.tasks(lane, id)))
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
