// The options that say where a node gets its keys, and what a vendor says of its hardware.
import { readFile } from 'node:fs/promises';
import type { Command } from 'commander';
import { invalid } from '../../errors.js';
import type { FabricConfig } from '../../ledger/fabric/config.js';
import type { Endorsements } from '../../service/keys/tsm.js';
import type { KeySource } from '../../service/keys/unlock.js';
import { globalsOf, parseBaseUrl, parsePath, repeatable, single } from './options.js';

export interface EndorsementOptions {
  readonly certificate?: string[];
  readonly collateral?: string;
}

interface KeySourceOptions extends EndorsementOptions {
  readonly attested?: true;
  readonly keysFrom?: string[];
  readonly member?: string;
  readonly share?: string[];
}

export const addEndorsementOptions = (command: Command) =>
  command
    .addOption(
      repeatable('--certificate <file>', "SEV-SNP: the chip's, and AMD's chain", parsePath),
    )
    .addOption(single('--collateral <file>', "TDX: Intel's, as JSON", parsePath));

export const shareOption = () => repeatable('--share <file>', 'of the recovery key', parsePath);

export const addKeySourceOptions = (command: Command) =>
  addEndorsementOptions(
    command
      .addOption(
        repeatable(
          '--keys-from <url>',
          "a running member's node, to ask for the keys",
          parseBaseUrl,
        ),
      )
      .addOption(single('--member <id>', 'in whose name to ask (default: that of --fabric)'))
      .addOption(shareOption().conflicts('keysFrom'))
      .option('--attested', 'run in hardware mode, in a confidential VM'),
  );

export async function readEndorsements(options: EndorsementOptions): Promise<Endorsements> {
  const { certificatesIn } = await import('../../attestation/certificates.js');
  const { collateral } = await import('../../attestation/tdx.js');
  const { readJsonFile } = await import('../../input/file.js');
  let certificates = '';
  for (const file of options.certificate ?? []) {
    const bytes = await readFile(file);
    try {
      certificates += certificatesIn(bytes).join('');
    } catch {
      throw invalid('--certificate', `${file} has no certificate in PEM or DER`);
    }
  }
  const file = options.collateral;
  return {
    certificates,
    collateral: file === undefined ? undefined : await readJsonFile(file, collateral),
  };
}

export async function readKeySource(command: Command, fabric?: FabricConfig): Promise<KeySource> {
  const options = command.opts<KeySourceOptions>();
  const { attested, keysFrom: urls, member = fabric?.institution, share: shares } = options;
  const { token } = globalsOf(command);
  const credential = fabric?.tls ?? (token === undefined ? undefined : { token });
  if (urls && member === undefined) throw invalid('--member', 'is required with --keys-from');
  const { attesterWith } = await import('../../service/keys/tsm.js');
  return {
    attest: attested && attesterWith(await readEndorsements(options)),
    keysFrom: urls && { urls, member: member ?? '', credential },
    shares,
  };
}
