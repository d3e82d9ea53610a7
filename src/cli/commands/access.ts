// A processor's requests for data.
import type { Command } from 'commander';
import type { Access, BodyOf, PlacetClient } from '../../client/index.js';
import { invalid } from '../../errors.js';
import { appointment } from '../cells.js';
import { connect, writeOptions } from '../connection.js';
import { deliver, outputOption } from '../content.js';
import { globalsOf, parseIdentifier, required, single } from '../options.js';
import { plural, print } from '../output.js';
import { fields, table } from '../table.js';

type Terms = BodyOf<'requestAccessByDataType'>;
type TermOptions = Partial<Terms> & Pick<Terms, 'purpose'>;
type Identifier = BodyOf<'requestAccessByPatientId'>['patient'];
type Assets = Access['assets'];

export function addAccessCommands(program: Command): void {
  const group = program
    .commandsGroup('For processors:')
    .command('access')
    .description('ask for data, and fetch it');

  withTerms(group.command('patient'))
    .description("ask for one patient's data")
    .argument('<system|value>', 'one of her identifiers', parseIdentifier)
    .action(async (patient: Identifier, options: TermOptions) => {
      const client = connect(group);
      const request = { patient, ...(await completeTerms(client, options)) };
      await printAccess(group, await client.requestAccessByPatientId(request, writeOptions(group)));
    });

  withTerms(group.command('cohort'))
    .description('ask for the data of all who consent, under pseudonyms')
    .option('--no-wait', 'return at once, while the node decides')
    .action(async ({ wait, ...options }: TermOptions & { wait: boolean }) => {
      const client = connect(group);
      const terms = await completeTerms(client, options);
      const { id } = await client.requestAccessByDataType(terms, writeOptions(group));
      const running: Access = { id, state: 'running', assets: [] };
      await printAccess(group, wait ? await client.waitForCohort(id) : running);
    });

  group
    .command('show')
    .description('list the assets that an access allows now, with their URLs')
    .argument('<access>', 'its id')
    .option('--wait', 'until a cohort is done')
    .action(async (id: string, { wait }: { wait?: true }) => {
      const client = connect(group);
      const access = await (wait ? client.waitForCohort(id) : client.listAssets(id));
      const assets = await client.assetsOf(access).toArray();
      print(
        group,
        { id, state: access.state, assets },
        {
          quiet: assets.map(({ url }) => url),
          text: () => describe(access, assets, listed),
        },
      );
    });

  group
    .command('fetch')
    .description("print one asset's content")
    .argument('<url>', "the asset's URL")
    .addOption(outputOption())
    .action((url: string, _options, command: Command) =>
      deliver(command, () => connect(group).fetchUrl(url)),
    );

  group
    .command('download')
    .description('print all content that is still allowed, as NDJSON')
    .argument('<access>', 'its id')
    .addOption(outputOption())
    .action((id: string, _options, command: Command) =>
      deliver(command, () => connect(group).downloadAssets(id)),
    );
}

const withTerms = (command: Command) =>
  command
    .addOption(required('--purpose <leaf>', 'such as treatment'))
    .addOption(single('--role <leaf>', 'in which you ask; needed if you hold several'))
    .addOption(single('--institution <name>', 'where you hold it; needed if at several'))
    .addOption(single('--data-type <node>', 'default: any'))
    .addOption(single('--from <date>', 'default: now'))
    .addOption(single('--to <date>', 'default: for as long as consent lasts'));

/** Fills in the role and institution, where only one of those that the caller holds can be meant. */
async function completeTerms(client: PlacetClient, options: TermOptions): Promise<Terms> {
  const { role, institution } = options;
  if (role !== undefined && institution !== undefined) return { ...options, role, institution };
  const { kind, roles } = await client.whoAmI();
  if (!roles)
    throw invalid('--token', `must be a processor's, and is of kind ${kind}`, 'forbidden');
  const [meant, ...others] = roles.filter(
    (held) =>
      held.role === (role ?? held.role) && held.institution === (institution ?? held.institution),
  );
  if (meant && others.length === 0) return { ...options, ...meant };
  const held = `you hold ${roles.map(appointment).join(', ') || 'no role'}`;
  throw meant
    ? invalid('--role and --institution', `say which you mean: ${held}`)
    : invalid(institution === undefined ? '--role' : '--institution', held, 'role-not-held');
}

async function printAccess(command: Command, access: Access): Promise<void> {
  const { id, state } = access;
  // Every page is a disclosure on record, so none is asked for that would not be shown.
  const assets = globalsOf(command).quiet ? [] : await connect(command).assetsOf(access).toArray();
  print(
    command,
    { id, state, assets },
    {
      quiet: [id],
      text: () => describe(access, assets, counted),
    },
  );
}

function describe({ id, state }: Access, assets: Assets, detail: (assets: Assets) => string[]) {
  if (state === 'running') return fields({ Access: id, State: 'running' });
  const patients = new Set(assets.flatMap(({ patient }) => patient ?? [])).size;
  const count =
    patients > 0 ? `${assets.length}, of ${plural(patients, 'patient')}` : assets.length;
  const summary = fields({ Access: id, Assets: count });
  return assets.length > 0 ? [...summary, '', ...detail(assets)] : summary;
}

const listed = (assets: Assets) =>
  table(assets, {
    patient: (asset) => asset.patient,
    'data types': (asset) => asset.dataTypes.join(', '),
    url: (asset) => asset.url,
  });

function counted(assets: Assets): string[] {
  const counts = new Map<string, number>();
  for (const { dataType } of assets) counts.set(dataType, (counts.get(dataType) ?? 0) + 1);
  const types = [...counts.keys()].sort();
  return table(types, { 'data type': (type) => type, assets: (type) => counts.get(type) });
}
