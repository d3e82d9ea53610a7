// An institution's consent forms, while they are blank.
import { Argument, type Command } from 'commander';
import type { ItemOf } from '../../client/index.js';
import { connect, writeOptions } from '../connection.js';
import { parsePath } from '../options/options.js';
import { sheetIn, versionOption, withSheet, type SheetOptions } from '../options/sheet.js';
import { deliver, outputOption } from '../output/content.js';
import { sheetLines } from '../output/forms.js';
import { listCommand, printItem, printList } from '../output/list.js';
import { print } from '../output/output.js';
import type { Columns } from '../output/table.js';
import { addSignedFormCommands } from './signed-forms.js';

const COLUMNS: Columns<ItemOf<'listForms'>> = {
  id: ({ id }) => id,
  title: ({ title }) => title,
  version: ({ version }) => version,
  state: ({ state }) => state,
  languages: ({ titles }) => Object.keys(titles).join(', '),
  you: ({ standing }) => standing?.status,
};

export function addFormCommands(program: Command): void {
  const group = program
    .commandsGroup('For institutions:')
    .command('form')
    .description('publish, print, sign and check consent forms');
  const on = (name: string, description: string) =>
    group.command(name).description(description).argument('<form>', 'its id');
  const printDefinition = (definition: object) => {
    print(group, definition, { text: () => JSON.stringify(definition, null, 2).split('\n') });
  };

  listCommand(group, 'list', 'list the forms').action((_options, command: Command) =>
    printList(command, connect(group).listForms(), COLUMNS),
  );

  group
    .command('example')
    .description('print a model-written form to start from, as JSON')
    .addArgument(new Argument('<name>').choices(['care', 'research']))
    .action(async (name: string) => {
      for await (const form of connect(group).listExampleForms()) {
        if (form.id === name) printDefinition(form);
      }
    });

  group
    .command('publish')
    .description('publish a form, or its next version')
    .argument('<file>', 'the form, as JSON', parsePath)
    .action(async (file: string) => {
      const { formInput } = await import('../../contract/forms/inputs.js');
      const { readJsonFile } = await import('../../input/file.js');
      const form = await readJsonFile(file, formInput);
      printItem(group, await connect(group).publishForm(form, writeOptions(group)), COLUMNS);
    });

  on('source', 'print it as JSON, to change and publish again')
    .addOption(versionOption())
    .action(async (id: string, { atVersion }: SheetOptions) => {
      const { version, ...definition } = await connect(group).getForm(id, { version: atVersion });
      printDefinition(definition);
    });

  on('retire', 'stop asking for consent on it').action(async (id: string) => {
    printItem(group, await connect(group).retireForm(id, writeOptions(group)), COLUMNS);
  });

  withSheet(on('show', 'show every word that a patient reads')).action(
    async (id: string, options: SheetOptions) => {
      const sheet = await connect(group).getSheet(id, sheetIn(options));
      const text = () => [`Version ${sheet.version}`, ...sheetLines(sheet)];
      print(group, sheet, { text });
    },
  );

  withSheet(on('blank', 'get it as a PDF to fill in on paper'))
    .addOption(outputOption().makeOptionMandatory())
    .action((id: string, options: SheetOptions, command: Command) =>
      deliver(command, () => connect(group).printBlankForm(id, sheetIn(options))),
    );

  addSignedFormCommands(group);
}
