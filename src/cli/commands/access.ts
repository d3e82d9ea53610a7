// A processor's requests for data.
import { InvalidArgumentError, type Command } from 'commander';
import type { Access, BodyOf } from '../../client/index.js';
import { parseTokens } from '../../fhir/search/tokens.js';
import { connect, writeOptions } from '../connection.js';
import { globalsOf, parseIdentifier, repeatable, required, single } from '../options/options.js';
import {
  completeTerms,
  withCapacity,
  withTerms,
  type Capacity,
  type TermOptions,
} from '../options/terms.js';
import { deliver, outputOption } from '../output/content.js';
import { note, plural, print } from '../output/output.js';
import { fields, table } from '../output/table.js';

type Criterion = NonNullable<BodyOf<'countPatients'>['criteria']>[number];
type CohortOptions = TermOptions & { having?: Criterion[] };
type Identifier = BodyOf<'requestAccessByPatientId'>['patient'];
type Assets = Access['assets'];

const INCOMPLETE = "Warning: a member was out of reach, so some patients' records were not tested.";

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

  withCapacity(group.command('emergency'))
    .description("get a patient's data without her consent; she is told, and it is reviewed")
    .argument('<system|value>', 'one of her identifiers', parseIdentifier)
    .addOption(required('--reason <text>', 'what the emergency is'))
    .addOption(single('--data-type <node>', 'default: all that the policy opens'))
    .action(async (patient: Identifier, options: Capacity & { reason: string }) => {
      const client = connect(group);
      const request = { patient, ...(await completeTerms(client, options)) };
      await printAccess(group, await client.requestEmergencyAccess(request, writeOptions(group)));
    });

  withCriteria(group.command('count'))
    .description('ask roughly how many patients a cohort would have')
    .action(async ({ having: criteria, ...options }: CohortOptions) => {
      const client = connect(group);
      const terms = { ...(await completeTerms(client, options)), criteria };
      const { id } = await client.countPatients(terms, writeOptions(group));
      const count = await client.waitUntilDone(id);
      const { patients, fewerThan = 0 } = count;
      const size = patients === undefined ? `Fewer than ${fewerThan}` : `About ${patients}`;
      if (count.incomplete) note(INCOMPLETE);
      print(group, count, { text: () => [`${size} patients.`] });
    });

  withCriteria(group.command('cohort'))
    .description('ask for the data of all who consent, under pseudonyms')
    .option('--no-wait', 'return at once, while the node decides')
    .action(async ({ wait, having: criteria, ...options }: CohortOptions & { wait: boolean }) => {
      const client = connect(group);
      const terms = { ...(await completeTerms(client, options)), criteria };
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

const withCriteria = (command: Command) =>
  withTerms(command).addOption(
    repeatable(
      '--having <[type=]codes>',
      "only patients with such a record, as 'SYSTEM|CODE,SYSTEM|CODE'; the type is Condition unless named",
      parseCriterion,
    ),
  );

function parseCriterion(text: string): Criterion {
  const [, resourceType, codes = ''] = /^(?:([A-Za-z]+)=)?(.*)$/s.exec(text) ?? [];
  const tokens = parseTokens(codes);
  if (tokens.some(({ code }) => !code)) throw new InvalidArgumentError('Each needs a code.');
  return { resourceType, codes: tokens.map(({ system, code = '' }) => ({ system, code })) };
}

async function printAccess(command: Command, access: Access): Promise<void> {
  const { id, state } = access;
  if (access.incomplete) note(INCOMPLETE);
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
