import { existsSync } from 'node:fs';
import { mkdir, readdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { Command } from 'commander';
import { invalid } from '../../errors.js';
import type { Location } from '../../service/storage/folder.js';
import { connect, writeOptions } from '../connection.js';
import { onFolder } from '../options/folder.js';
import { shareOption } from '../options/key-source.js';
import { parsePath, required, wholeNumber } from '../options/options.js';
import { print } from '../output/output.js';

export function addKeyCommands(program: Command): void {
  const group = program
    .commandsGroup('Running a node:')
    .command('key')
    .description("rotate and recover the consortium's keys");

  group
    .command('rotate')
    .description('change the key while serving, as an institution')
    .action(async () => {
      const answer = await connect(group).rotateKeys(writeOptions(group));
      print(group, answer, { text: () => [`The key of epoch ${answer.epoch} is in use.`] });
    });

  group
    .command('split')
    .description('make a recovery key, and write it as shares')
    .addOption(required('--shares <n>', 'how many there are', wholeNumber(2, 255)))
    .addOption(required('--threshold <k>', 'how many it takes', wholeNumber(2, 255)))
    .addOption(required('--out <dir>', 'an empty folder', parsePath))
    .action(split);

  onFolder(group, 'recover', 'write a lost key file anew, from shares and the data folder')
    .addOption(shareOption().makeOptionMandatory())
    .action(recover);
}

async function split(
  options: { shares: number; threshold: number; out: string },
  command: Command,
) {
  const { out, threshold } = options;
  const { newRecoveryKey } = await import('../../service/keys/shares.js');
  const { createFile } = await import('../../ledger/files.js');
  if (existsSync(out) && (await readdir(out)).length > 0) {
    throw invalid('--out', `${out} is not empty`, 'conflict');
  }
  const { publicKey, shares } = await newRecoveryKey(options.shares, threshold);
  await mkdir(out, { recursive: true, mode: 0o700 });
  const files = shares.map((_, index) => join(out, `share-${index + 1}.json`));
  for (const [index, file] of files.entries()) {
    await createFile(file, `${JSON.stringify(shares[index], undefined, 2)}\n`);
  }
  const text = () => [
    `Give each file in ${out} to another person, and keep no copy: any ${threshold} open everything.`,
    'They are of use once a majority of the members has run:',
    `  placet trust recovery-key ${publicKey}`,
  ];
  print(command, { publicKey, files }, { quiet: [publicKey], text });
}

async function recover(options: Location & { share: string[] }, command: Command): Promise<void> {
  const { DataFolder } = await import('../../service/storage/folder.js');
  const { recoverKeys } = await import('../../service/keys/escrow.js');
  const { combineShares } = await import('../../service/keys/shares.js');
  const folder = new DataFolder(options);
  await folder.readManifest();
  await folder.createKeyFile(await recoverKeys(folder, await combineShares(options.share)));
  const { keyFile } = folder;
  print(command, { keyFile }, { quiet: [keyFile], text: () => [`Wrote ${keyFile}.`] });
}
