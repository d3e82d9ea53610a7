// The review list: patients whom an import held back, and records that may be someone else's.
import { Argument, type Command } from 'commander';
import type { BodyOf, ItemOf, PlacetClient } from '../../client/index.js';
import { invalid } from '../../errors.js';
import { connect, writeOptions } from '../connection.js';
import { parseIdentifier, repeatable, single } from '../options/options.js';
import { identifier, time } from '../output/cells.js';
import { describeReport, failIfRejected } from '../output/import-report.js';
import { listCommand, printList } from '../output/list.js';
import { plural, print } from '../output/output.js';
import { fields, table } from '../output/table.js';

type Review = ItemOf<'listReviews'>;
type Person = Review['patients'][number];
type Given = BodyOf<'answerReview'>;
type AnswerOptions = Pick<Given, 'identifier'> & { readonly record?: string[] };

const ANSWERS: readonly Given['answer'][] = ['same-person', 'another-person', 'discard'];

const CONFLICTS: Record<Review['conflict'], string> = {
  'birth-date': 'the number is the same, but the birth date is not',
  name: 'the number is the same, but the name or the birth order is not',
  'other-number': 'one number is the same, but another is not',
  several: 'its numbers belong to several patients',
  renumbered: 'a patient whom the source sent before comes with other numbers only',
  retired: 'its number has been retired',
  reformatted: "its number looks like a patient's, reformatted by a spreadsheet",
  'same-id': 'the source has sent records with the same ids for another patient',
  misfiled: 'these records may have been filed with the wrong patient',
  unmerged: 'these records were added or changed during a merge that has been undone',
};

export function addReviewCommands(program: Command): void {
  const group = program
    .commandsGroup('For institutions:')
    .command('review')
    .description('say whose the records are that imports held back or set aside');

  listCommand(group, 'list', 'list those that wait, newest first')
    .option('--answered', 'the answered ones instead, which can be reopened')
    .action(({ answered }: { answered?: true }, command: Command) =>
      printList(command, connect(group).listReviews({ state: answered && 'answered' }), {
        id: ({ id }) => id,
        since: ({ createdAt }) => time(createdAt),
        kind: ({ kind }) => kind,
        conflict: ({ conflict }) => conflict,
        incoming: ({ incoming }) => incoming?.name,
        enrolled: ({ patients }) => patients.map(nameOf).join('; '),
        waiting: ({ resources, answer }) => (answer ? undefined : resources),
        answer: ({ answer }) => answer,
      }),
    );

  group
    .command('show')
    .description('show the conflict, and what each answer would do')
    .argument('<id>')
    .action(async (id: string) => {
      const review = await findReview(connect(group), id);
      const quiet = review.records?.map((record) => record.id);
      print(group, review, { quiet, text: () => describe(review) });
    });

  group
    .command('answer')
    .description('answer one; later imports follow the answer')
    .argument('<id>')
    .addArgument(new Argument('<answer>').choices(ANSWERS))
    .addOption(
      single(
        '--identifier <system|value>',
        'for another person who has no number of her own: a new one, or the one she is enrolled under',
        parseIdentifier,
      ),
    )
    .addOption(repeatable('--record <id>', 'in a review of records: only this one', String))
    .action(async (id: string, answer: Given['answer'], options: AnswerOptions) => {
      const given = { answer, identifier: options.identifier, records: options.record };
      const result = await connect(group).answerReview(id, given, writeOptions(group));
      const { waiting, report } = result;
      const rest = waiting > 0 ? ` Still waiting: ${plural(waiting, 'record')}.` : '';
      const text = () => [`Answered.${rest}`, ...(report ? describeReport(report) : [])];
      print(group, result, { quiet: [id], text });
      if (report) failIfRejected(report);
    });

  group
    .command('reopen')
    .description('take back your answer about a patient')
    .argument('<id>')
    .action(async (id: string) => {
      print(group, await connect(group).reopenReview(id, writeOptions(group)), {
        quiet: [id],
        text: () => ['Reopened. What was filed stays until the next import that has her.'],
      });
    });
}

async function findReview(client: PlacetClient, id: string): Promise<Review> {
  for (const state of ['open', 'answered'] as const) {
    for await (const review of client.listReviews({ state })) if (review.id === id) return review;
  }
  throw invalid('id', 'you have no review with this id', 'not-found');
}

const nameOf = (person?: Person) =>
  person?.elsewhere ? "another member's patient" : (person?.name ?? 'the patient');

function describe(review: Review): string[] {
  const { incoming, patients, records = [], resources, answer, answeredAt, answeredBy } = review;
  const people: [string, Person][] = patients.map((one, at) => [`patient ${at + 1}`, one]);
  if (incoming) people.unshift(['incoming', incoming]);
  const hidden = records.length > 0 ? resources - records.length : 0;
  return [
    fields({
      Review: review.id,
      Conflict: `${review.conflict}: ${CONFLICTS[review.conflict]}`,
      Since: time(review.createdAt),
      Source: [incoming?.source, incoming?.record].filter(Boolean).join(', '),
      Waiting: answer ? undefined : plural(resources, 'record'),
      Answer: [answer, time(answeredAt), answeredBy].filter(Boolean).join(', '),
    }),
    table(people, {
      who: ([who]) => who,
      name: ([, one]) => nameOf(one),
      born: ([, one]) => one.birthDate,
      identifiers: ([, one]) => one.identifiers?.map(identifier).join(', '),
    }),
    table(records, {
      id: ({ id }) => id,
      record: (one) => one.record ?? (one.addedByPatient && '(added by the patient)'),
      names: ({ subject }) => subject,
      date: ({ date }) => time(date?.from),
      added: ({ addedAt }) => time(addedAt),
    }),
    hidden > 0 ? [`and ${hidden} more, which an answer without --record covers too`] : [],
    answer ? [] : fields(outcomesOf(review)),
  ].flatMap((section, at) => (at > 0 && section.length > 0 ? ['', ...section] : section));
}

function outcomesOf({ kind, conflict, patients }: Review): Record<Given['answer'], string> {
  if (kind === 'patient') {
    const merge = patients.length > 1 ? ', and proposes to merge the others into her' : '';
    return {
      'same-person': `files the records with patient 1${merge}`,
      'another-person': 'enrols her; give --identifier if she has no number of her own',
      discard: 'drops her and her records, now and in later imports',
    };
  }
  return {
    'same-person': 'gives them back to patient 1',
    'another-person':
      conflict === 'unmerged' ? 'gives them to patient 2' : "retracts them as someone else's",
    discard: 'retracts them',
  };
}
