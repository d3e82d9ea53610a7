// What an institution must be able to answer for.
import { z } from 'zod';
import type { Entry } from '../../contract/core/audit.js';
import { blankForm } from '../../contract/forms/blank-forms.js';
import { countOf } from '../../contract/forms/figures.js';
import { formId } from '../../contract/forms/inputs.js';
import type { Counter } from '../../contract/forms/tables.js';
import { calendarOf, consortiumOf } from '../../contract/governance/consortium.js';
import { obligations } from '../../contract/obligations/tables.js';
import { giveWay } from '../../input/give-way.js';
import { INDEX } from '../../service/storage/mirror-index.js';
import { inPages } from '../../service/storage/mirror.js';
import { NO_READS, readCounts } from '../../service/storage/reads.js';
import { listOf, pageOf, pageQuery } from '../paging.js';
import { ANY_DUTY, OFFICER, route } from '../route.js';
import { csvQuery, INERT, sendCsv, type Columns } from '../streams/csv.js';
import { obligationView, viewCourse } from '../views/obligation.js';
import { viewParty } from '../views/people.js';
import { readFilters, readsOf, readView, viewRead, type ReadView } from '../views/read.js';

const FOR_OFFICER = { method: 'GET', callers: ['institution'], duties: OFFICER } as const;
const SHORT_PAGES = 'With a filter, a page can be short or empty and still have a `next`.';

export const listReads = route({
  ...FOR_OFFICER,
  path: '/access-log',
  summary: 'The reads by your staff, and of the records that you hold, newest first',
  description: SHORT_PAGES,
  query: pageQuery.extend(readFilters.shape),
  answer: listOf(readView),
  async handle(call, { query }) {
    const { scan, isWanted } = await readsOf(call, query);
    const view = (entry: Entry) => (isWanted(entry) ? viewRead(call, entry) : undefined);
    return pageOf(call, query, { path: '/access-log', view }, scan);
  },
});

const COLUMNS: Columns<ReadView> = {
  time: ({ time }) => time,
  person: ({ person }) => person.name,
  institution: ({ institution }) => institution,
  action: ({ action }) => action,
  purpose: ({ purpose }) => purpose,
  patient: ({ patient, cohort }) =>
    cohort ? '(cohort)' : patient?.erased ? '(erased)' : patient?.name,
  number: ({ patient }) =>
    patient?.identifier && `${patient.identifier.system}|${patient.identifier.value}`,
  records: ({ count }) => count,
  emergency: ({ emergency }) => (emergency ? 'yes' : 'no'),
  'person id': ({ person }) => person.id,
  'patient id': ({ patient }) => patient?.id,
  id: ({ id }) => id,
};

export const exportReads = route({
  ...FOR_OFFICER,
  path: '/access-log/csv',
  summary: 'The same reads, for a spreadsheet',
  description: INERT,
  query: csvQuery.extend(readFilters.shape),
  gives: 'text/csv',
  async handle(call, { query }) {
    const { scan, isWanted } = await readsOf(call, query);
    async function* rows() {
      for (const page of inPages((after) => scan(after || undefined), 500)) {
        for (const entry of page.filter(isWanted)) yield viewRead(call, entry);
        await giveWay();
      }
    }
    return sendCsv(call.reply, 'access-log.csv', COLUMNS, rows(), query);
  },
});

export const listStaffDeletions = route({
  ...FOR_OFFICER,
  path: '/access-log/deletions',
  summary: 'What your staff must delete, newest first. It names no patient and no pseudonym',
  description: SHORT_PAGES,
  query: pageQuery.extend({ state: z.enum(['open', 'overdue', 'confirmed']).optional() }),
  answer: listOf(
    obligationView.pick({
      ...{ id: true, processor: true, state: true, overdue: true, kept: true },
      ...{ createdAt: true, dueAt: true, confirmedAt: true },
    }),
  ),
  handle(call, { query }) {
    const { mirror } = call.node;
    function* scan(after?: string) {
      for (const found of mirror.find(INDEX.owed(call.me.id), after, { reverse: true })) {
        yield [found.position, found] as [string, typeof found];
      }
    }
    function view({ group: processor, key: id }: { group: string; key: string }) {
      const obligation = mirror.get(obligations, processor, id);
      const course = obligation && viewCourse(obligation, mirror.now());
      const { state = course?.state } = query;
      if (!course || !(state === 'overdue' ? course.overdue : state === course.state))
        return undefined;
      return { id, processor: viewParty(mirror, { kind: 'processor', id: processor }), ...course };
    }
    return pageOf(call, query, { path: '/access-log/deletions', view }, scan);
  },
});

const series = z.array(
  z.object({
    month: z.string(),
    count: z.number().int().nullable().describe('Null if it is above none and below `smallest`'),
  }),
);

export const getFigures = route({
  ...FOR_OFFICER,
  duties: ANY_DUTY,
  path: '/figures',
  summary: 'Reads by month, and for one form what was signed, declined, withdrawn and will expire',
  description: 'There are no totals, from which a hidden number could be worked out.',
  query: z.strictObject({
    form: formId.optional(),
    months: z.coerce.number<number>().int().min(1).max(120).optional().describe('12 if left out'),
  }),
  answer: z.object({
    smallest: z.number().int(),
    reads: z.object({ byStaff: series, byOthers: series.describe('Of your records') }),
    form: z
      .object({ signed: series, declined: series, withdrawn: series, expiring: series })
      .optional(),
  }),
  handle({ node: { mirror }, me }, { query: { form, months = 12 } }) {
    const smallest = consortiumOf(mirror).limits.smallestCount;
    const now = Date.parse(calendarOf(mirror).monthOf(mirror.now()));
    const seriesOf = (first: number, read: (month: string) => number) =>
      Array.from({ length: months }, (_, at) => {
        const day = new Date(now);
        day.setUTCMonth(day.getUTCMonth() + first + at);
        const month = day.toISOString().slice(0, 7);
        const count = read(month);
        return { month, count: count > 0 && count < smallest ? null : count };
      });
    const past = 1 - months;
    const reads = (whose: keyof typeof NO_READS) =>
      seriesOf(past, (month) => (mirror.get(readCounts, me.id, month) ?? NO_READS)[whose]);
    const blank = form === undefined ? undefined : blankForm(mirror, me.id, form);
    const forms = (figure: Counter[2], first = past) =>
      seriesOf(first, (month) => countOf(mirror, [me.id, form ?? '', figure, month]));
    return {
      smallest,
      reads: { byStaff: reads('byStaff'), byOthers: reads('byOthers') },
      form: blank && {
        signed: forms('signed'),
        declined: forms('declined'),
        withdrawn: forms('withdrawn'),
        expiring: forms('expiring', 0),
      },
    };
  },
});
