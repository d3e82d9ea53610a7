// An institution's patients and processors.
import { Argument, Option, type Command } from 'commander';
import type { AnswerOf, BodyOf } from '../../client/index.js';
import { connect, writeOptions } from '../connection.js';
import { parseIdentifier, repeatable, required, single } from '../options/options.js';
import { subject, time } from '../output/cells.js';
import { listCommand, printList } from '../output/list.js';
import { print } from '../output/output.js';
import { fields } from '../output/table.js';
import { addDeskCommands } from './desk.js';

type Patient = BodyOf<'enrolPatient'>;
type Identifier = Patient['identifiers'][number];
type Duty = BodyOf<'setDuty'>['duty'];

const DUTIES: Duty[] = ['clerk', 'privacy-officer', 'full'];

export function addPeopleCommands(program: Command): void {
  program.commandsGroup('For institutions:');
  addPatientCommands(
    program.command('patient').description('find, enrol, invite and serve patients'),
  );
  addProcessorCommands(program.command('processor').description('enrol, invite and list staff'));
  addAdministratorCommands(
    program.command('administrator').description('who act for the institution'),
  );
  listCommand(
    program,
    'outdated-forms',
    'list the patients whose forms must be imported again',
  ).action((_options, command: Command) =>
    printList(command, connect(command).listOutdatedForms(), {
      patient: ({ patient }) => subject({ identifier: patient }),
      name: ({ name }) => name,
      forms: ({ forms }) => forms.join(', '),
    }),
  );
  addRoleCommands(program.command('role').description('assign and revoke roles'));
}

function addAdministratorCommands(group: Command): void {
  group
    .command('invite')
    .description("invite someone to do the institution's work in the portal")
    .argument('<name>', 'under which their acts are recorded')
    .addOption(new Option('--duty <duty>', 'default: as it is, or full').choices(DUTIES))
    .action((staff: string, { duty }: { duty?: Duty }) => invite(group, { staff, duty }));

  listCommand(group, 'list', 'list those who can sign in, or are invited to').action(
    (_options, command: Command) =>
      printList(command, connect(group).listAdministrators(), {
        name: ({ id }) => id,
        standing: ({ standing }) => standing,
        duty: ({ duty }) => duty,
      }),
  );

  group
    .command('duty')
    .description('change what they may do')
    .argument('<name>')
    .addArgument(new Argument('<duty>').choices(DUTIES))
    .action(async (name: string, duty: Duty) => {
      const answer = await connect(group).setDuty(name, { duty }, writeOptions(group));
      print(group, answer, { text: () => fields({ Name: name, Duty: duty }) });
    });

  group
    .command('shut-out')
    .description('end their sign-ins, tokens, invitations and webhook')
    .argument('<name>')
    .action(async (name: string) => {
      printEnded(group, await connect(group).shutOutAdministrator(name, writeOptions(group)));
    });
}

function addPatientCommands(group: Command): void {
  const identifiers = repeatable('--identifier <system|value>', 'a record number', parseIdentifier);
  group
    .command('enrol')
    .description('enrol a patient, and print her invitation')
    .addOption(required('--name <name>', 'her name'))
    .addOption(identifiers.makeOptionMandatory())
    .addOption(single('--birth-date <date>', 'as YYYY-MM-DD'))
    .action(async ({ name, birthDate, identifier }: Patient & { identifier: Identifier[] }) => {
      const patient = { name, birthDate, identifiers: identifier };
      printInvitation(group, await connect(group).enrolPatient(patient, writeOptions(group)));
    });

  group
    .command('invite')
    .description('invite a patient who is enrolled already, as by an import')
    .argument('<system|value>', 'one of her identifiers', parseIdentifier)
    .action((patient: Identifier) => invite(group, { patient }));

  addDeskCommands(group);
}

function addProcessorCommands(group: Command): void {
  group
    .command('enrol')
    .description('enrol a processor, and print the invitation')
    .addOption(required('--name <name>', "the processor's name"))
    .action(async (processor: { name: string }) => {
      printInvitation(group, await connect(group).enrolProcessor(processor, writeOptions(group)));
    });

  group
    .command('invite')
    .description('invite a processor anew')
    .argument('<processor>', "the processor's id")
    .action((processor: string) => invite(group, { processor }));

  group
    .command('shut-out')
    .description('end their roles, sign-ins, tokens, invitation and webhook')
    .argument('<processor>', "the processor's id")
    .action(async (id: string) => {
      printEnded(group, await connect(group).shutOutProcessor(id, writeOptions(group)));
    });

  listCommand(group, 'list', 'list your processors, with their roles').action(
    (_options, command: Command) =>
      printList(command, connect(group).listProcessors(), {
        id: ({ id }) => id,
        name: ({ name }) => name,
        roles: ({ roles, shutOut }) => (shutOut ? '(shut out)' : roles.join(', ')),
      }),
  );
}

function addRoleCommands(group: Command): void {
  const change = (name: string, description: string) =>
    group
      .command(name)
      .description(description)
      .argument('<processor>', "the processor's id")
      .argument('<role>', 'a leaf of the role tree, such as doctor');

  change('assign', 'give a processor a role at your institution').action(
    async (processor: string, role: string) => {
      const held = await connect(group).assignRole({ processor, role }, writeOptions(group));
      print(group, held, { text: () => [`${processor} is now ${role} at ${held.institution}.`] });
    },
  );

  change('revoke', 'take it away').action(async (processor: string, role: string) => {
    const lost = await connect(group).revokeRole(processor, role, writeOptions(group));
    const text = () => [`${processor} is no longer ${role} at ${lost.institution}.`];
    print(group, lost, { text });
  });
}

function printEnded(command: Command, ended: AnswerOf<'shutOutProcessor'>): void {
  const { credentials, webhook } = ended;
  const text = () =>
    fields({ 'Credentials revoked': credentials, Webhook: webhook ? 'stopped' : undefined });
  print(command, ended, { text });
}

async function invite(command: Command, whom: BodyOf<'issueInvitation'>): Promise<void> {
  printInvitation(command, await connect(command).issueInvitation(whom, writeOptions(command)));
}

function printInvitation(command: Command, issued: AnswerOf<'issueInvitation'> & { id?: string }) {
  const { id, name, birthDate, invitation, link, expiresAt } = issued;
  print(command, issued, {
    quiet: [invitation],
    text: () =>
      fields({
        Id: id,
        For: name,
        Born: birthDate,
        Invitation: invitation,
        Link: link,
        Expires: time(expiresAt),
      }),
  });
}
