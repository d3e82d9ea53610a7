// Proxies and guardians. One then acts with the global option `--delegation`.
import { Option, type Command } from 'commander';
import type { BodyOf, ItemOf } from '../../client/index.js';
import { connect, writeOptions } from '../connection.js';
import { parseIdentifier, repeatable, required, single } from '../options/options.js';
import { signed, signOption } from '../options/signing.js';
import { time } from '../output/cells.js';
import { listCommand, printItem, printList } from '../output/list.js';
import { print } from '../output/output.js';
import { fields, type Columns } from '../output/table.js';

type Guardianship = Extract<BodyOf<'createDelegation'>, { guardian: unknown }>;

const COLUMNS: Columns<ItemOf<'listDelegations'>> = {
  id: ({ id }) => id,
  kind: ({ kind }) => kind,
  state: ({ state }) => state,
  patient: ({ patient }) => patient.name,
  delegate: ({ delegate }) => delegate.name,
  limits: ({ only, dataTypes = [] }) => [only ?? [], dataTypes].flat().join(' '),
  ends: ({ to, atMajority }) => `${time(to) ?? ''}${atMajority ? ' (of age)' : ''}`,
};

interface Limits {
  readonly dataType?: string[];
  readonly only?: Guardianship['only'];
}

const dataTypeOption = () => repeatable('--data-type <node>', 'limit it to these', String);
const onlyOption = () =>
  new Option('--only <power>', 'default: they may do both').choices(['read', 'decide']);

export function addDelegationCommands(program: Command): void {
  const group = program
    .commandsGroup('For patients:')
    .command('delegation')
    .description('name a proxy, or become one; as an institution, record a guardian');

  group
    .command('proxy')
    .description('name a proxy, and print the code to hand them')
    .addOption(required('--name <name>', 'whom it is for'))
    .addOption(required('--to <date>', 'its last day'))
    .addOption(dataTypeOption())
    .addOption(onlyOption())
    .addOption(signOption())
    .action(async (options: Limits & { name: string; to: string }, command: Command) => {
      const { name, to, only, dataType: dataTypes } = options;
      const body = { name, to, only, dataTypes };
      const call = await signed(command, 'nameProxy', body);
      const made = await connect(group).createDelegation(body, call);
      const { id, code = '' } = made;
      const text = () => fields({ Delegation: id, Code: code, Ends: time(made.to) });
      print(group, made, { quiet: [code], text });
    });

  group
    .command('accept')
    .description("become someone's proxy")
    .argument('<code>', 'that she gave you')
    .action(async (code: string) => {
      printItem(
        group,
        await connect(group).acceptDelegation({ code }, writeOptions(group)),
        COLUMNS,
      );
    });

  group
    .command('guardian')
    .description('record a guardian for one of your patients (for institutions)')
    .argument('<patient>', "as 'SYSTEM|VALUE'", parseIdentifier)
    .addOption(required('--guardian <system|value>', 'who is enrolled too', parseIdentifier))
    .addOption(required('--birth-date <day>', "the patient's"))
    .addOption(single('--to <date>', 'default: until she comes of age'))
    .addOption(dataTypeOption())
    .addOption(onlyOption())
    .action(async (patient: Guardianship['patient'], options: Guardianship & Limits) => {
      const { dataType: dataTypes, ...rest } = options;
      const body = { ...rest, dataTypes, patient };
      printItem(group, await connect(group).createDelegation(body, writeOptions(group)), COLUMNS);
    });

  listCommand(group, 'list', 'list those that concern you').action((_options, command: Command) =>
    printList(command, connect(group).listDelegations(), COLUMNS),
  );

  group
    .command('end')
    .description('end one')
    .argument('<id>')
    .action(async (id: string) => {
      printItem(group, await connect(group).endDelegation(id, writeOptions(group)), COLUMNS);
    });
}
