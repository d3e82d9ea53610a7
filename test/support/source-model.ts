// A source system over a month, and what is true of the exports that have arrived. It shares no code
// with the product.
import { randomUUID } from 'node:crypto';
import { newIdentifier } from './scene.js';

const NAMES = ['Ada Holm', 'Bo Lind', 'Cy Varga', 'Di Okafor', 'Ed Novak'];
const timeOf = (tick) => new Date(Date.UTC(2024, 0, 1, tick)).toISOString();

export class SourceModel {
  /** The source's patients. The last two are second records of the first two people. */
  charts = [0, 1, 2, 3, 4, 0, 1].map((person, at) => ({
    id: `p${at}`,
    person,
    number: newIdentifier(),
  }));
  /** Every version of every record. A version's position is the value that it carries. */
  versions = [];
  exports = [];
  /** By record: the newest version that has arrived. */
  told = new Map();
  #current = new Map();
  #exportedTo = 0;

  constructor(public style) {}

  #inUse = () => this.charts.filter(({ replacedBy }) => !replacedBy);
  #live = () => [...this.#current.values()].filter(({ state }) => state === 'final');

  #write(record, chart, state = 'final') {
    const number = (this.#current.get(record)?.number ?? 0) + 1;
    const version = { record, chart, state, number, value: this.versions.length };
    this.versions.push(version);
    this.#current.set(record, version);
  }

  /** @param a, b any whole numbers, which pick the record and the patient */
  act(kind, a, b) {
    const pick = (all, at) => all[at % all.length];
    const [version, chart] = [pick(this.#live(), a), pick(this.#inUse(), b)];
    if (kind === 'add' || !version) {
      this.#write(this.style.uuids ? randomUUID() : `r${this.#current.size}`, chart);
    } else if (kind === 'merge') {
      const old = this.charts[5 + (a % 2)];
      old.replacedBy = this.charts[old.person];
      for (const one of this.#live().filter((each) => each.chart === old))
        this.#write(one.record, old.replacedBy);
    } else {
      const state = { delete: 'deleted', strike: 'entered-in-error' }[kind];
      this.#write(version.record, kind === 'move' ? chart : version.chart, state);
    }
  }

  /** All that the source has, or what has changed since its last export. */
  export(isFull) {
    const versions = [...this.#current.values()].filter(
      ({ value }) => isFull || value >= this.#exportedTo,
    );
    this.#exportedTo = this.versions.length;
    const linked = this.charts.filter(({ replacedBy }) => replacedBy);
    const patients = (isFull ? this.charts : linked).map((chart) => this.#patient(chart));
    const lines = [...versions.map((one) => this.#entry(one)), ...patients];
    this.exports.push({ versions, linked, lines });
    return this.exports.at(-1);
  }

  arrived({ versions, linked }) {
    for (const version of versions) {
      if (version.number > (this.told.get(version.record)?.number ?? 0))
        this.told.set(version.record, version);
    }
    for (const chart of linked) chart.isLinkKnown = true;
  }

  /** The records of one person that Placet has been told are one. */
  together = (chart) => {
    const both = this.charts.filter(({ person }) => person === chart.person);
    return both.some(({ isLinkKnown }) => isLinkKnown) ? both : [chart];
  };

  #meta(number, tick) {
    const { dates } = this.style;
    // A coarse clock gives many versions one time.
    const lastUpdated = timeOf(dates === 'coarse' ? Math.floor(tick / 20) : tick);
    return dates === 'none' ? undefined : { versionId: String(number), lastUpdated };
  }

  #patient({ id, person, number, replacedBy }) {
    const [given, family] = NAMES[person].split(' ');
    return {
      resourceType: 'Patient',
      id,
      meta: this.#meta(replacedBy ? 2 : 1, 0),
      identifier: [number],
      name: [{ given: [given], family }],
      birthDate: `19${60 + person}-03-04`,
      link: replacedBy && [
        { type: 'replaced-by', other: { reference: `Patient/${replacedBy.id}` } },
      ],
    };
  }

  #entry({ record, chart, state, number, value }) {
    if (state === 'deleted') {
      const entry = [{ request: { method: 'DELETE', url: `Observation/${record}` } }];
      return { resourceType: 'Bundle', meta: this.#meta(1, value), type: 'transaction', entry };
    }
    return {
      resourceType: 'Observation',
      id: record,
      meta: this.#meta(number, value),
      status: state,
      code: { text: 'Sodium' },
      subject: { reference: `Patient/${chart.id}` },
      valueInteger: value,
    };
  }
}
