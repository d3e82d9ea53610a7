import { readFile } from 'node:fs/promises';
import { basename, extname } from 'node:path';
import type { Command } from 'commander';
import type { BodyOf } from '../../client/index.js';
import { invalid } from '../../errors.js';
import { connect, writeOptions } from '../connection.js';
import {
  parseIdentifier,
  parsePath,
  repeatable,
  required,
  single,
  wholeNumber,
} from '../options/options.js';
import { signed, signOption } from '../options/signing.js';
import { time } from '../output/cells.js';
import { deliver, outputOption } from '../output/content.js';
import { listCommand, printList } from '../output/list.js';
import { print } from '../output/output.js';
import { addRetractionCommands } from './retractions.js';

type NewAsset = BodyOf<'addDataAsset'>;

interface AddOptions extends Pick<NewAsset, 'dataType' | 'pointer' | 'date'> {
  readonly file?: string;
}

type UploadOptions = Pick<NewAsset, 'dataType' | 'date'> & { readonly type?: string };

interface ShareOptions {
  readonly with: string;
  readonly to: string;
  readonly purpose?: string;
}

const MEDIA_TYPES: Partial<Record<string, string>> = {
  '.json': 'application/json',
  '.pdf': 'application/pdf',
  '.jpg': 'image/jpeg',
  '.jpeg': 'image/jpeg',
  '.png': 'image/png',
  '.txt': 'text/plain',
  '.csv': 'text/csv',
};

export function addAssetCommands(program: Command): void {
  const group = program
    .commandsGroup('For patients:')
    .command('asset')
    .description('list, show, upload and share your assets; as staff, add or retract one');

  listCommand(group, 'list', 'list what is held about you').action((_options, command: Command) =>
    printList(command, connect(group).listOwnAssets(), {
      id: (asset) => asset.id,
      'data types': (asset) => asset.dataTypes.join(', '),
      date: (asset) => time(asset.date?.from),
      'held by': (asset) => asset.institution,
      version: (asset) => asset.version,
      record: (asset) => asset.record ?? asset.file?.name,
      'added by': (asset) => asset.addedByPatient && 'you',
      withheld: (asset) => asset.withheld && 'until your request is answered',
    }),
  );

  group
    .command('show')
    .description('print the content of one of your assets')
    .argument('<id>')
    .addOption(single('--at-version <number>', 'an earlier version', wholeNumber(1, 1e9)))
    .addOption(outputOption())
    .action((id: string, { atVersion: version }: { atVersion?: number }, command: Command) =>
      deliver(command, () => connect(group).viewDataAsset(id, { version })),
    );

  group
    .command('upload')
    .description('add a file of your own')
    .argument('<file>', 'JSON is stored as a record, and anything else as it is', parsePath)
    .addOption(repeatable('--data-type <leaf>', 'such as document', String).makeOptionMandatory())
    .addOption(single('--date <date>', 'the date of the data itself'))
    .addOption(single('--type <media-type>', 'default: by the end of its name'))
    .action(async (path: string, { type, ...options }: UploadOptions) => {
      const asset = { ...options, ...(await readUpload(path, type)) };
      const added = await connect(group).addOwnAsset(asset, writeOptions(group));
      print(group, added, { quiet: [added.id], text: () => [`Added asset ${added.id}`] });
    });

  group
    .command('share')
    .description('let one person have one of your assets')
    .argument('<id>')
    .addOption(required('--with <processor>', 'their id, as `placet directory` gives it'))
    .addOption(required('--to <date>', 'the last day'))
    .addOption(single('--purpose <node>', 'default: treatment'))
    .addOption(signOption())
    .action(async (asset: string, options: ShareOptions, command: Command) => {
      const { with: processor, to, purpose = 'treatment' } = options;
      const grant = { effect: 'grant', asset, processor, purpose, to } as const;
      const call = await signed(command, 'updateConsent', grant);
      const rule = await connect(group).updateConsent(grant, call);
      const text = () => [`Shared with ${rule.processorName ?? processor} by rule ${rule.id}`];
      print(group, rule, { quiet: [rule.id], text });
    });

  listCommand(program, 'directory', 'find someone to share with')
    .argument('<institution>')
    .argument('<name>', 'or a part of it')
    .action((institution: string, name: string, _options, command: Command) =>
      printList(command, connect(program).searchStaff({ institution, name }), {
        id: (one) => one.id,
        name: (one) => one.name,
        roles: (one) => one.roles.join(', '),
      }),
    );

  group
    .command('add')
    .description('add data about a patient (for processors)')
    .argument('<system|value>', 'one of her identifiers', parseIdentifier)
    .addOption(repeatable('--data-type <leaf>', 'such as lab-result', String).makeOptionMandatory())
    .addOption(single('--file <file>', 'the content, as JSON', parsePath).conflicts('pointer'))
    .addOption(single('--pointer <url>', "or where it is on your institution's own server"))
    .addOption(single('--date <date>', 'the date of the data itself'))
    .action(async (patient: NewAsset['patient'], { file, ...options }: AddOptions) => {
      if (!file && options.pointer === undefined) throw invalid('--file', 'give it, or --pointer');
      const asset = { patient, ...options, content: file && (await readContent(file)) };
      const added = await connect(group).addDataAsset(asset, writeOptions(group));
      print(group, added, { quiet: [added.id], text: () => [`Added asset ${added.id}`] });
    });

  addRetractionCommands(group);
}

async function readUpload(path: string, given?: string) {
  const type = given ?? MEDIA_TYPES[extname(path).toLowerCase()] ?? 'application/octet-stream';
  if (type === 'application/json') return { content: await readContent(path) };
  return { file: { name: basename(path), type, base64: await readFile(path, 'base64') } };
}

async function readContent(file: string): Promise<unknown> {
  const { z } = await import('zod');
  const { readJsonFile } = await import('../../input/file.js');
  return readJsonFile(file, z.unknown());
}
