import { readFile } from 'node:fs/promises';
import { InvalidArgumentError, type Command } from 'commander';
import type { Claims } from '../../attestation/claims.js';
import type { Expectation, HardwareEvidence } from '../../attestation/verify.js';
import { invalid } from '../../errors.js';
import {
  addEndorsementOptions,
  readEndorsements,
  type EndorsementOptions,
} from '../options/key-source.js';
import { hexOf, minTcbOption, repeatable, single } from '../options/options.js';
import { print } from '../output/output.js';
import { fields } from '../output/table.js';

interface Options extends EndorsementOptions, Omit<Expectation, 'measurements'> {
  readonly measurement?: string[];
  readonly at?: number;
}

export function addAttestCommands(program: Command): void {
  const group = program
    .commandsGroup('Running a node:')
    .command('attest')
    .description('reports of confidential VMs');
  const withChecks = (command: Command) =>
    addEndorsementOptions(command)
      .addOption(repeatable('--measurement <hex>', 'one that is accepted', hexOf(48)))
      .addOption(minTcbOption())
      .addOption(single('--report-data <hex>', 'what it must be bound to', hexOf(64)))
      .addOption(single('--at <time>', 'judge it as at this time, in ISO 8601', parseTime));

  withChecks(group.command('verify'))
    .description('check an AMD SEV-SNP report or an Intel TDX quote, offline')
    .argument('<report>', 'as bytes, or in hex')
    .action(async (file: string, options: Options, command: Command) => {
      await show(command, await readEvidence(file, options), options);
    });

  withChecks(group.command('self'))
    .description('check this VM, and print its measurement')
    .action(async (options: Options, command: Command) => {
      const { attesterWith } = await import('../../service/keys/tsm.js');
      const attest = attesterWith(await readEndorsements(options));
      await show(
        command,
        await attest(Buffer.from(options.reportData ?? '0'.repeat(128), 'hex')),
        options,
      );
    });
}

async function readEvidence(file: string, options: Options): Promise<HardwareEvidence> {
  const bytes = await readFile(file);
  // Without white space, a byte-order mark, or the zeros of UTF-16.
  const text = bytes.toString('latin1').replace(/^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)|[\s\0]/g, '');
  const report = (/^([\da-f]{2})+$/i.test(text) ? Buffer.from(text, 'hex') : bytes).toString(
    'base64',
  );
  const { certificates = '', collateral } = await readEndorsements(options);
  if (collateral) return { kind: 'tdx', report, collateral };
  if (certificates) return { kind: 'snp', report, certificates };
  throw invalid('--certificate', 'give it for an SEV-SNP report, or --collateral for a TDX quote');
}

async function show(command: Command, evidence: HardwareEvidence, options: Options) {
  const { verifyEvidence } = await import('../../attestation/verify.js');
  const { measurement: measurements, minTcb, reportData, at = Date.now() } = options;
  const claims = verifyEvidence(evidence, at, () => ({ measurements, minTcb, reportData }));
  const unchecked = [
    !measurements && '--measurement',
    !minTcb && claims.tcb && '--min-tcb',
    !reportData && '--report-data',
  ].filter((flag) => typeof flag === 'string');
  const text = () => [
    'The report is genuine, and debug is off.',
    ...fields({
      Hardware: claims.product,
      Measurement: claims.measurement,
      TCB: levelOf(claims),
      'Report data': claims.reportData,
      'Not checked': unchecked.join(', ') || undefined,
    }),
  ];
  print(command, { ...claims, unchecked }, { quiet: [claims.measurement], text });
}

const levelOf = ({ tcb }: Claims) =>
  tcb
    ? Object.entries(tcb)
        .map((pair) => pair.join('='))
        .join(',')
    : 'up to date';

function parseTime(text: string): number {
  if (/^\d{4}-\d\d-\d\d(T|$)/.test(text) && !Number.isNaN(Date.parse(text)))
    return Date.parse(text);
  throw new InvalidArgumentError('It must be a date such as 2027-03-31.');
}
