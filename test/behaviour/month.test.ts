// A month of a source system, played over HTTP. PLACET_MONTHS sets how many.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { useConsortium } from '../support/consortium.js';
import { ndjson } from '../support/fhir-records.js';
import { SourceModel } from '../support/source-model.js';
import { Source, valuesFor } from '../support/source.js';

const world = useConsortium();
const MONTHS = Number(process.env.PLACET_MONTHS ?? (process.env.PLACET_LEDGER ? 1 : 3));

const pick = fc.nat(999);
const CHANGES = [
  'add',
  'add',
  'add',
  'add',
  'change',
  'change',
  'move',
  'move',
  'move',
  'delete',
  'strike',
  'merge',
];
const DEEDS = [
  'none',
  'none',
  'none',
  'none',
  'none',
  'block',
  'block',
  'lift',
  'lift',
  'block one',
  'block one',
  'approve',
  'wrong merge',
  'erase',
];
const day = fc.record({
  changes: fc.array(fc.tuple(fc.constantFrom(...CHANGES), pick, pick), {
    minLength: 1,
    maxLength: 4,
  }),
  isFull: fc.constantFrom(false, false, true),
  delay: fc.constantFrom(0, 0, 0, 1, 2, 5),
  repeat: fc.option(pick, { freq: 2 }),
  deed: fc.tuple(fc.constantFrom(...DEEDS), pick, pick),
});
const month = fc.array(day, { minLength: 30, maxLength: 30 });

class Play {
  seen = { released: 0, withheld: 0, late: 0, retracted: 0 };
  #ehr = new Source(world.north);
  #doctor;
  /** By chart: her account, her block of everything, and the records that she has blocked. */
  #people = new Map();
  #merged = new Set();
  #erased = new Set();
  #late = [];

  constructor(public model) {}

  async begin() {
    await this.#send(this.model.export(true));
    this.#doctor = await world.south.enrolProcessor();
    for (const chart of this.model.charts) {
      const account = await world.north.invitePatient(chart.number);
      await account.grant();
      this.#people.set(chart, { account, records: new Set() });
    }
  }

  async live({ changes, isFull, delay, repeat, deed }, today) {
    const { model } = this;
    for (const change of changes) model.act(...change);
    // Without dates, nobody could tell a late export from a new one.
    this.#late.push({
      made: model.export(isFull),
      due: model.style.dates === 'none' ? today : today + delay,
    });
    for (const { made } of this.#late.filter((one) => one.due === today)) {
      this.seen.late += Number(made !== model.exports.at(-1));
      await this.#send(made);
    }
    await this.#do(...deed);
    const before = await this.#check();
    if (repeat === null) return;
    const sent = model.exports.filter(({ wasSent }) => wasSent);
    await this.#send(sent[repeat % sent.length]);
    const after = await this.#check();
    expect(
      after.map((values, at) => values.filter((value) => !before[at].includes(value))).flat(),
    ).toEqual([]);
  }

  async #send(made) {
    if (made.lines.length === 0) return;
    const report = await world.north.post(
      `/imports?source=${this.#ehr.name}`,
      ndjson(...made.lines),
      { 'content-type': 'application/fhir+ndjson' },
    );
    expect(report.rejections).toEqual([]);
    expect(report.stored + report.unchanged + report.noPatient + report.deletions).toBe(
      made.lines.length,
    );
    this.seen.retracted += report.retracted;
    this.model.arrived(made);
    made.wasSent = true;
  }

  /** The charts that are one patient in Placet. */
  #recordOf = (chart) => (this.#merged.has(chart.person) ? this.model.together(chart) : [chart]);

  async #do(deed, a, b) {
    const living = this.model.charts.filter((chart) => !this.#erased.has(chart));
    const chart = living[a % living.length];
    const her = this.#people.get(chart);
    if (deed === 'block') her.block ??= await her.account.block();
    if (deed === 'lift' && her.block) {
      await her.account.delete(`/consents/${her.block.id}`);
      her.block = undefined;
    }
    if (deed === 'block one') {
      const assets = (await her.account.all('/assets')).filter(({ record }) =>
        record.startsWith('Obs'),
      );
      const asset = assets.toSorted((x, y) => x.addedAt.localeCompare(y.addedAt))[
        b % assets.length
      ];
      if (asset) {
        await her.account.block({ asset: asset.id });
        her.records.add(asset.record.split('/')[1]);
      }
    }
    if (deed === 'approve') {
      for (const { id, from } of await world.north.all('/merges')) {
        const old = living.find(({ number }) => number.value === from?.value);
        if (!old || this.#erased.has(old.replacedBy)) continue;
        await world.north.post(`/merges/${id}/approve`);
        this.#merged.add(old.person);
      }
    }
    const other = living[b % living.length];
    if (deed === 'wrong merge' && other.person !== chart.person && chart.person > 1) {
      const { id } = await world.north.post('/merges', { from: chart.number, into: other.number });
      await world.north.delete(`/merges/${id}`);
    }
    if (deed === 'erase' && living.length > 4) {
      await her.account.post('/erasure', { confirm: true });
      for (const one of this.#recordOf(chart)) this.#erased.add(one);
    }
  }

  /** What the doctor gets under each number is all hers, current, and not refused. */
  #check() {
    const { model } = this;
    return Promise.all(
      model.charts.map(async (chart) => {
        const got = await valuesFor(this.#doctor, chart.number);
        const refusers = model
          .together(chart)
          .filter((one) => !this.#erased.has(one))
          .map((one) => this.#people.get(one));
        const hers = [...model.told.values()].filter(
          ({ state, chart: of }) => state === 'final' && this.#recordOf(chart).includes(of),
        );
        const allowed = hers
          .filter(
            ({ record }) =>
              !this.#erased.has(chart) &&
              !refusers.some(({ block, records }) => block || records.has(record)),
          )
          .map(({ value }) => value)
          .sort((x, y) => x - y);
        expect(allowed, `what ${chart.id} may get`).toEqual(expect.arrayContaining(got));
        // What was once of someone erased may stay out, and without dates a doubt may hold a record back.
        const isClear = model.style.dates !== 'none' && this.#erased.size === 0;
        if (isClear) expect(got, `what ${chart.id} must get`).toEqual(allowed);
        this.seen.released += got.length;
        this.seen.withheld += hers.length - allowed.length;
        return got;
      }),
    );
  }
}

it.each([
  { dates: 'exact', uuids: false },
  { dates: 'coarse', uuids: true },
  { dates: 'none', uuids: false },
])(
  "gives nobody a record under another's consent, and no more for a repeat: %j",
  { timeout: MONTHS * 300_000 },
  async (style) => {
    const total = { released: 0, withheld: 0, late: 0, retracted: 0 };
    const holds = fc.asyncProperty(month, async (days) => {
      const play = new Play(new SourceModel(style));
      await play.begin();
      for (const [today, one] of days.entries()) await play.live(one, today);
      for (const name of Object.keys(total)) total[name] += play.seen[name];
    });
    await fc.assert(holds, { seed: 13, numRuns: MONTHS, endOnFailure: true, verbose: 0 });
    for (const name of ['released', 'withheld', 'retracted'])
      expect(total[name], name).toBeGreaterThan(5);
    expect(total.late > 0).toBe(style.dates !== 'none');
  },
);
