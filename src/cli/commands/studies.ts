import type { Command } from 'commander';
import type { AnswerOf } from '../../client/index.js';
import { connect, writeOptions } from '../connection.js';
import { parsePath, repeatable, required, single, wholeNumber } from '../options/options.js';
import { signed, signOption } from '../options/signing.js';
import { completeTerms, withCapacity, type Capacity } from '../options/terms.js';
import { time } from '../output/cells.js';
import { deliver, outputOption } from '../output/content.js';
import { listCommand, printList } from '../output/list.js';
import { note, print } from '../output/output.js';
import { fields, table } from '../output/table.js';

type Study = AnswerOf<'getStudy'>;

export function addStudyCommands(program: Command): void {
  const group = program
    .commandsGroup('For the consortium:')
    .command('study')
    .description('run a study, take part in one, or fetch its feed');
  const on = (name: string, description: string) =>
    group.command(name).description(description).argument('<study>', 'its id');
  const show = (study: Study) => {
    print(group, study, { quiet: [study.id], text: () => describe(study) });
  };

  listCommand(group, 'list', 'list the studies').action((_options, command: Command) =>
    printList(command, connect(group).listStudies(), {
      id: ({ id }) => id,
      title: ({ title }) => title,
      state: ({ state }) => state,
      version: ({ version }) => version,
      you: ({ participation }) => participation?.state,
    }),
  );

  on('show', 'show its information, its parts and its team')
    .addOption(single('--at-version <number>', 'an earlier version', wholeNumber(1, 1e9)))
    .action(async (id: string, { atVersion: version }: { atVersion?: number }) => {
      show(await connect(group).getStudy(id, { version }));
    });

  on('join', 'take part, or agree to a new version (for patients)')
    .addOption(required('--at-version <number>', 'the one that you have read', wholeNumber(1, 1e9)))
    .addOption(repeatable('--part <id>', 'an optional part that you choose', String))
    .addOption(signOption())
    .action(
      async (id: string, options: { atVersion: number; part?: string[] }, command: Command) => {
        const body = { version: options.atVersion, parts: options.part };
        const call = await signed(command, 'joinStudy', { id, ...body });
        show(await connect(group).joinStudy(id, body, call));
      },
    );

  on('withdraw', 'stop taking part (for patients)').action(async (id: string) => {
    show(await connect(group).leaveStudy(id, writeOptions(group)));
  });

  group
    .command('propose')
    .description('propose a study that your institution sponsors')
    .argument('<file>', 'the study, as JSON', parsePath)
    .action(async (file: string) => {
      const { studyInput } = await import('../../contract/studies/inputs.js');
      const { readJsonFile } = await import('../../input/file.js');
      const study = await readJsonFile(file, studyInput);
      const answer = await connect(group).proposeStudy(study, writeOptions(group));
      const { id, state, proposal } = answer;
      const text = () => fields({ Study: id, State: state, Proposal: proposal });
      print(group, answer, { quiet: [proposal], text });
    });

  on('revise', 'publish a new version')
    .argument('<file>', 'its text, parts, duo and to, as JSON', parsePath)
    .option('--reconsent', 'consent to earlier versions stops counting')
    .action(async (id: string, file: string, options: { reconsent?: true }) => {
      const { editionInput } = await import('../../contract/studies/inputs.js');
      const { readJsonFile } = await import('../../input/file.js');
      const edition = { ...(await readJsonFile(file, editionInput)), ...options };
      show(await connect(group).reviseStudy(id, edition, writeOptions(group)));
    });

  on('team', 'name its whole team')
    .argument('<processor...>', 'their ids')
    .action(async (id: string, team: string[]) => {
      show(await connect(group).setStudyTeam(id, { team }, writeOptions(group)));
    });

  on('close', 'close it, for good').action(async (id: string) => {
    show(await connect(group).closeStudy(id, writeOptions(group)));
  });

  on('enrolment', 'show how many take part').action(async (id: string) => {
    const enrolment = await connect(group).getEnrolment(id);
    const { joined, needsConsent, expired, withdrawn, parts } = enrolment;
    const text = () => [
      ...fields({
        Joined: joined,
        'Needs consent': needsConsent,
        Expired: expired,
        Withdrawn: withdrawn,
      }),
      '',
      ...table(parts, { part: (part) => part.id, 'chosen by': (part) => part.chosenBy }),
    ];
    print(group, enrolment, { text });
  });

  withCapacity(on('feed', 'print what to delete and add since your last download, as NDJSON'))
    .addOption(single('--again <feed>', 'your latest feed once more, if it broke off'))
    .addOption(outputOption())
    .action(
      (id: string, { role, institution, again }: Capacity & { again?: string }, command: Command) =>
        deliver(command, async () => {
          const client = connect(group);
          const open = async () =>
            client.openFeed(
              id,
              await completeTerms(client, { role, institution }),
              writeOptions(group),
            );
          const feed = again ?? (await open()).id;
          note(`Feed ${feed}`);
          await client.waitUntilDone(feed);
          return client.downloadFeed(id, feed);
        }),
    );
}

function describe(study: Study): string[] {
  const { participation: hers } = study;
  return [
    ...fields({
      Study: `${study.id}: ${study.title}`,
      State: `${study.state}, version ${study.version}`,
      Sponsor: study.sponsor,
      Team: study.team.map(({ name }) => name).join(', '),
      Use: study.duo.map(({ label }) => label).join('; '),
      Ends: time(study.to),
      You: hers && `${hers.state} (version ${hers.version}: ${hers.parts.join(', ')})`,
    }),
    '',
    ...table(study.parts, {
      part: ({ id }) => id,
      title: ({ title }) => title,
      'data types': ({ dataTypes }) => dataTypes.join(', '),
      choice: ({ optional }) => (optional ? 'optional' : 'required'),
    }),
    '',
    ...study.text.split(/\r?\n/),
  ];
}
