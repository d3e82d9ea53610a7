// The options that found a consortium, on either ledger.
import type { Command } from 'commander';
import { invalid } from '../../errors.js';
import type { Charter } from '../../service/consortium/charter.js';
import { limitOption, parsePath, readLimits, single, type Pair } from './options.js';

export interface CharterOptions {
  readonly timeZone?: string;
  readonly hierarchies?: string;
  readonly limit?: Pair[];
}

export const addCharterOptions = (command: Command) =>
  command
    .addOption(single('--time-zone <zone>', 'in which a day begins and ends (default: UTC)'))
    .addOption(single('--hierarchies <file>', 'your own trees, as JSON', parsePath))
    .addOption(limitOption());

export async function readCharter(
  institutions: readonly string[],
  { timeZone, hierarchies: file, limit }: CharterOptions,
): Promise<Charter> {
  const twice = institutions.find((name, at) => institutions.indexOf(name) < at);
  if (twice !== undefined) throw invalid('--institution', `"${twice}" is named twice`);

  const { consortiumLimits } = await import('../../contract/core/inputs.js');
  const { readJsonFile } = await import('../../input/file.js');
  const { hierarchiesFile } = await import('../../service/consortium/charter.js');
  const limits = await readLimits(consortiumLimits, limit);
  const hierarchies = file === undefined ? undefined : await readJsonFile(file, hierarchiesFile);
  return { institutions, timeZone, hierarchies, limits };
}
