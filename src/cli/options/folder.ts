// What the commands on a node's data folder share.
import type { Command } from 'commander';
import { dataOption, keyFileOption, parsePath, single } from './options.js';

export const onFolder = (parent: Command, name: string, description: string) =>
  parent.command(name).description(description).addOption(dataOption()).addOption(keyFileOption());

export const codeTableOption = () =>
  single('--code-table <file>', 'your own sensitive codes', parsePath);

export async function readCodeTable(file: string | undefined) {
  if (file === undefined) return undefined;
  const { codeTableSchema } = await import('../../fhir/labelling/code-table.js');
  const { readJsonFile } = await import('../../input/file.js');
  return readJsonFile(file, codeTableSchema);
}

export const fabricOption = () =>
  single('--fabric <file>', "the node's place in a Fabric network", parsePath);

export async function readFabric(file: string | undefined) {
  if (file === undefined) return undefined;
  const { readFabricConfig } = await import('../../ledger/fabric/config.js');
  return readFabricConfig(file);
}
