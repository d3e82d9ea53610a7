// Signing a form, and what the office does with it afterwards.
import { readFile } from 'node:fs/promises';
import type { Command } from 'commander';
import type { AnswerOf, BodyOf } from '../../client/index.js';
import { connect, writeOptions } from '../connection.js';
import { parseIdentifier, parsePath, required, single } from '../options/options.js';
import {
  choiceIn,
  paperIn,
  withChoice,
  withPaper,
  type ChoiceOptions,
  type PaperOptions,
} from '../options/sheet.js';
import { signed, signOption } from '../options/signing.js';
import { time } from '../output/cells.js';
import { deliver, outputOption } from '../output/content.js';
import { sheetLines, SIGNED, stateOf, statusLines } from '../output/forms.js';
import { listCommand, printList } from '../output/list.js';
import { note, print } from '../output/output.js';
import { fields, table } from '../output/table.js';

type Identifier = BodyOf<'takeForm'>['patient'];

const scanOption = () => single('--scan <file>', 'a PDF, PNG or JPEG', parsePath);

export function addSignedFormCommands(group: Command): void {
  addSigning(group);
  addLooking(group);
  addChecking(group);
}

function addSigning(group: Command): void {
  const on = (name: string, description: string) =>
    group.command(name).description(description).argument('<form>', 'its id');
  const forHer = (name: string, description: string) =>
    on(name, description).argument('<system|value>', 'one of her identifiers', parseIdentifier);

  withChoice(on('sign', 'agree, refuse or withdraw (for patients)'))
    .addOption(required('--name <name>', 'your name, as your signature'))
    .addOption(signOption())
    .action(async (id: string, options: ChoiceOptions & { name: string }, command: Command) => {
      const choice = choiceIn(options);
      const { version, parts } = choice;
      const call = await signed(command, 'signForm', { id, version, parts });
      const body = { ...choice, signature: { name: options.name } };
      printSettled(group, await connect(group).signForm(id, body, call));
    });

  withPaper(forHer('take', 'enter a paper form'))
    .addOption(scanOption().makeOptionMandatory())
    .action(async (id: string, patient: Identifier, options: PaperOptions & { scan: string }) => {
      const body = { ...paperIn(options), patient, scan: await readFile(options.scan, 'base64') };
      printSettled(group, await connect(group).takeForm(id, body, writeOptions(group)));
    });

  forHer('status', 'show where she stands on it, and whether to ask her').action(
    async (id: string, patient: Identifier) => {
      const standing = await connect(group).getFormStatus(id, { patient });
      print(group, standing, { quiet: [standing.status], text: () => statusLines(standing) });
    },
  );
}

const onSigned = (group: Command, name: string, description: string) =>
  group.command(name).description(description).argument('<signed>', 'the id of the signed form');

function addLooking(group: Command): void {
  listCommand(group, 'signed', 'list the forms that you have signed (for patients)').action(
    (_options, command: Command) => printList(command, connect(group).listSignedForms(), SIGNED),
  );

  listCommand(group, 'waiting', 'list those to be checked or put right').action(
    (_options, command: Command) =>
      printList(command, connect(group).listWaitingForms(), {
        id: ({ id }) => id,
        form: ({ form }) => form,
        patient: ({ patient }) => patient.name,
        state: stateOf,
        since: ({ changedAt }) => time(changedAt),
        by: ({ changedBy }) => changedBy,
      }),
  );

  onSigned(group, 'view', 'show a signed form, with its history').action(async (id: string) => {
    const form = await connect(group).getSignedForm(id);
    const { patient, signer } = form;
    const text = () => [
      ...sheetLines(form.sheet, form.parts),
      '',
      ...fields({
        Patient: patient.name,
        Born: patient.birthDate,
        'Signed by': signer && `${signer.name} (${signer.relation})`,
        Signed: `${time(form.signedAt) ?? ''}, ${form.way}`,
        State: stateOf(form),
      }),
      '',
      ...table(form.history, {
        time: ({ at }) => time(at),
        step: ({ act }) => act,
        by: ({ staff }) => staff,
        note: (step) => step.note,
      }),
    ];
    print(group, form, { text });
  });

  for (const [name, description, method] of [
    ['copy', 'get her copy, a PDF that `placet receipt verify` checks', 'getSignedCopy'],
    ['scan', 'get the scan of a paper form', 'getScan'],
  ] as const) {
    onSigned(group, name, description)
      .addOption(outputOption().makeOptionMandatory())
      .action((id: string, _options, command: Command) =>
        deliver(command, () => connect(group)[method](id)),
      );
  }
}

function addChecking(group: Command): void {
  const noting = (name: string, description: string) =>
    onSigned(group, name, description).addOption(required('--note <text>', 'why; she can read it'));
  const check = async (id: string, body: BodyOf<'checkForm'>) => {
    printSettled(group, await connect(group).checkForm(id, body, writeOptions(group)));
  };

  onSigned(group, 'pass', 'pass what a colleague has entered').action((id: string) =>
    check(id, { finding: 'passed' }),
  );

  noting('fault', 'note a fault, which ends its grants').action(
    (id: string, options: { note: string }) => check(id, { finding: 'faulted', ...options }),
  );

  withPaper(noting('correct', 'enter all of a paper form again, or undo an invalidation'))
    .addOption(scanOption())
    .action(async (id: string, options: PaperOptions & { note: string; scan?: string }) => {
      const { note: why, scan, ...paper } = options;
      const body = {
        note: why,
        changed: Object.keys(paper).length > 0 ? paperIn(paper) : undefined,
        scan: scan && (await readFile(scan, 'base64')),
      };
      printSettled(group, await connect(group).correctForm(id, body, writeOptions(group)));
    });

  noting('invalidate', 'say that it should not have been entered').action(
    async (id: string, options: { note: string }) => {
      printSettled(group, await connect(group).invalidateForm(id, options, writeOptions(group)));
    },
  );
}

function printSettled(command: Command, settled: AnswerOf<'takeForm'>): void {
  if (settled.hindrance) note(`${settled.hindrance}.`);
  const text = () => [...table([settled], SIGNED), '', ...statusLines(settled.standing)];
  print(command, settled, { quiet: [settled.id], text });
}
