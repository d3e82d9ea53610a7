// What a member does to take its place in a Fabric network that others run.
import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { invalid } from '../../errors.js';
import type { Location } from '../../service/storage/folder.js';
import { fabricOption, onFolder } from '../options/folder.js';
import { parsePath, required, single } from '../options/options.js';
import { print } from '../output/output.js';
import { fields, table } from '../output/table.js';

interface PackageOptions {
  readonly fabric: string;
  readonly address?: string;
  readonly clientCert: string;
  readonly clientKey: string;
  readonly out: string;
}

export function addFabricCommands(program: Command): void {
  program.commandsGroup('Running on Fabric:');
  const out = (what: string, kind = 'file') => required(`--out <${kind}>`, what, parsePath);

  onFolder(program, 'migrate', "split an embedded node into each member's Fabric node")
    .addOption(out("where the members' folders and keys go", 'dir'))
    .action(migrate);

  const chaincode = program.command('chaincode').description("for Fabric's lifecycle commands");
  chaincode
    .command('package')
    .description("write the package by which a member's peer reaches its node")
    .addOption(fabricOption().makeOptionMandatory())
    .addOption(required('--client-cert <file>', "the peer's TLS certificate", parsePath))
    .addOption(required('--client-key <file>', 'its key', parsePath))
    .addOption(single('--address <host:port>', 'of the node (default: chaincode.listen)'))
    .addOption(out('the package'))
    .action(writePackage);
  chaincode
    .command('collections')
    .description("print the collection that the chaincode's definition needs")
    .addOption(fabricOption().makeOptionMandatory())
    .action(printCollections);

  onFolder(program, 'join', 'make the data folder and own key of a node that joins later').action(
    join,
  );
}

async function migrate(options: Location & { out: string }, command: Command): Promise<void> {
  const { data, keyFile, out } = options;
  const migration = await import('../../service/consortium/migration.js');
  const items = await migration.migrate({ data, keyFile }, out);
  print(
    command,
    { items },
    {
      quiet: items.map((item) => item.data),
      text: () => [
        'Give each member its folder and key. The nodes fill the channel when they first start.',
        `${data} will not serve again; delete it once they are ready.`,
        '',
        ...table(items, {
          institution: ({ institution }) => institution,
          data: (item) => item.data,
          key: (item) => item.keyFile,
        }),
      ],
    },
  );
}

async function writePackage(options: PackageOptions, command: Command): Promise<void> {
  const { readFabricConfig, readKeyPair, parseAddress } =
    await import('../../ledger/fabric/config.js');
  const { packageChaincode } = await import('../../ledger/fabric/package.js');
  const { createFile } = await import('../../ledger/files.js');
  const { chaincode, self } = await readFabricConfig(options.fabric);
  if (existsSync(options.out)) throw invalid('--out', `${options.out} exists`, 'conflict');
  const { bytes, packageId } = await packageChaincode({
    label: chaincode.name,
    address: parseAddress('--address', options.address ?? chaincode.listen),
    tlsRoots: self.tlsRoots,
    client: readKeyPair({ certificate: options.clientCert, key: options.clientKey }),
  });
  await createFile(options.out, bytes);
  const text = () => [
    ...fields({ Package: options.out, 'Package id': packageId }),
    `Set chaincode.packageId in ${options.fabric} to this id. The package holds the peer's key.`,
  ];
  print(command, { packageId }, { quiet: [packageId], text });
}

async function printCollections({ fabric }: { fabric: string }, command: Command): Promise<void> {
  const { readFabricConfig } = await import('../../ledger/fabric/config.js');
  const { collectionsFor } = await import('../../ledger/fabric/package.js');
  const { members } = await readFabricConfig(fabric);
  const collections = collectionsFor(members.map(({ mspId }) => mspId));
  const lines = JSON.stringify(collections, null, 2).split('\n');
  print(command, collections, { quiet: lines, text: () => lines });
}

async function join(options: Location, command: Command): Promise<void> {
  const { joinConsortium } = await import('../../service/consortium/migration.js');
  const publicKey = await joinConsortium(options);
  const text = () => [
    'Have a majority of the members run:',
    `  placet trust pin-node MEMBER ${publicKey}`,
    'Then start this node with --keys-from, and the URL of one of theirs.',
  ];
  print(command, { publicKey }, { quiet: [publicKey], text });
}
