// What an institution must be able to answer for.
import { Option, type Command } from 'commander';
import type { QueryOf } from '../../client/index.js';
import { connect } from '../connection.js';
import { single, wholeNumber } from '../options/options.js';
import { deletionState, subject, time } from '../output/cells.js';
import { deliver, outputOption } from '../output/content.js';
import { listCommand, printList } from '../output/list.js';
import { print } from '../output/output.js';
import { table } from '../output/table.js';

type Filters = QueryOf<'exportReads'>;

const withFilters = (command: Command) =>
  command
    .addOption(single('--person <id>', "a processor's id, or an administrator's name"))
    .addOption(single('--patient <id>', 'her id, from `placet patient search`'))
    .addOption(single('--from <date>', 'the first day'))
    .addOption(single('--to <date>', 'the last day'));

const filtersIn = ({ person, patient, from, to }: Filters) => ({ person, patient, from, to });

export function addOversightCommands(program: Command): void {
  const group = program
    .commandsGroup('For institutions:')
    .command('access-log')
    .description('the reads by your staff and of your records, and what your staff must delete');

  withFilters(listCommand(group, 'list', 'list the reads, newest first')).action(
    (filters: Filters, command: Command) =>
      printList(command, connect(group).listReads(filtersIn(filters)), {
        time: (read) => time(read.time),
        who: ({ person, institution }) => `${person.name} (${institution})`,
        patient: ({ patient, cohort }) =>
          cohort ? '(cohort)' : (patient?.name ?? subject(patient)),
        purpose: ({ purpose, emergency }) => (emergency ? 'emergency' : purpose),
        records: ({ count }) => count,
      }),
  );

  withFilters(group.command('export').description('get them as CSV'))
    .addOption(new Option('--separator <character>').choices([',', ';']))
    .addOption(outputOption())
    .action((options: Filters, command: Command) =>
      deliver(command, () =>
        connect(group).exportReads({ ...filtersIn(options), separator: options.separator }),
      ),
    );

  listCommand(group, 'deletions', 'list what your staff must delete')
    .addOption(
      new Option('--state <state>', 'only these').choices(['open', 'overdue', 'confirmed']),
    )
    .action(({ state }: QueryOf<'listStaffDeletions'>, command: Command) =>
      printList(command, connect(group).listStaffDeletions({ state }), {
        who: ({ processor }) => processor.name,
        state: deletionState,
        since: ({ createdAt }) => time(createdAt),
        due: ({ dueAt }) => time(dueAt),
      }),
    );

  program
    .command('figures')
    .description('count reads and signed forms by month')
    .addOption(single('--form <id>', 'the form to count'))
    .addOption(single('--months <number>', 'default: 12', wholeNumber(1, 120)))
    .action(async (query: QueryOf<'getFigures'>) => {
      const figures = await connect(program).getFigures(query);
      const series = Object.entries({ ...figures.reads, ...figures.form });
      const months = new Set(series.flatMap(([, all]) => all.map(({ month }) => month)));
      const columns = series.map(([name, all]) => {
        const cell = (wanted: string) => {
          const count = all.find(({ month }) => month === wanted)?.count;
          return count === null ? `<${figures.smallest}` : count;
        };
        return [name.replace('by', 'read by '), cell] as const;
      });
      const text = () => table([...months], { month: String, ...Object.fromEntries(columns) });
      print(program, figures, { text });
    });
}
