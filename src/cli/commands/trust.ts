// Who may hold the consortium's keys. Each change is a proposal, and takes a majority.
import { Argument, type Command } from 'commander';
import type { Tcb } from '../../attestation/claims.js';
import type { BodyOf } from '../../client/index.js';
import { invalid } from '../../errors.js';
import { connect, writeOptions } from '../connection.js';
import { hexOf, minTcbOption, single } from '../options/options.js';
import { print } from '../output/output.js';
import { fields, table } from '../output/table.js';
import { printProposal } from './governance.js';

export function addTrustCommands(program: Command): void {
  const group = program
    .commandsGroup('For the consortium:')
    .command('trust')
    .description('show and propose who may hold the keys');
  const propose = async (motion: BodyOf<'proposeMotion'>) => {
    printProposal(group, await connect(group).proposeMotion(motion, writeOptions(group)));
  };

  group
    .command('show')
    .description('show the nodes and the code that may')
    .action(() => show(group));

  group
    .command('pin-node')
    .description("admit a member's node in software mode, in place of its last")
    .argument('<member>')
    .argument('<key>', 'from `placet join`', hexOf(64))
    .action((member: string, publicKey: string) =>
      propose({ kind: 'pin-node', member, publicKey }),
    );

  group
    .command('admit-code')
    .description('admit any member whose confidential VM has this measurement')
    .addArgument(new Argument('<hardware>').choices(['snp', 'tdx']))
    .argument('<measurement>', 'from `placet attest self`', hexOf(48))
    .addOption(minTcbOption())
    .addOption(single('--root <sha256>', 'SEV-SNP: of a root that Placet lacks', hexOf(32)))
    .action(
      (
        kind: 'snp' | 'tdx',
        measurement: string,
        { minTcb, root }: { minTcb?: Tcb; root?: string },
      ) => {
        if (kind === 'tdx') return propose({ kind: 'admit-code', code: { kind, measurement } });
        if (!minTcb) throw invalid('--min-tcb', 'is required for SEV-SNP');
        return propose({ kind: 'admit-code', code: { kind, measurement, minTcb, root } });
      },
    );

  group
    .command('withdraw-code')
    .description('take a measurement off the list, and cut off the nodes that have it')
    .argument('<measurement>', '', hexOf(48))
    .action((measurement: string) => propose({ kind: 'withdraw-code', measurement }));

  group
    .command('software-mode')
    .description('allow nodes without attestation, or cut them off')
    .addArgument(new Argument('<rule>').choices(['allow', 'forbid']))
    .action((rule: string) => propose({ kind: 'software-mode', allowed: rule === 'allow' }));

  group
    .command('remove-member')
    .description('put a member out, and change the key')
    .argument('<member>')
    .action((member: string) => propose({ kind: 'remove-member', member }));

  group
    .command('age-of-confidentiality')
    .description("from when a guardian no longer sees a child's sensitive records")
    .argument('<years>', 'a whole number', Number)
    .action((years: number) => propose({ kind: 'age-of-confidentiality', years }));

  group
    .command('recovery-key')
    .description('have every node keep its keys for the holders of these shares')
    .argument('<key>', 'from `placet key split`', hexOf(64))
    .action((publicKey: string) => propose({ kind: 'recovery-key', publicKey }));
}

async function show(command: Command): Promise<void> {
  const trust = await connect(command).getTrust();
  const nodes = [
    ...trust.pinned.map((node) => ({ ...node, measurement: undefined })),
    ...trust.attested,
  ];
  const text = () => [
    ...fields({
      Epoch: trust.epoch,
      'Software mode': trust.softwareAllowed ? 'allowed' : 'forbidden',
      Code:
        trust.code.map(({ kind, measurement }) => `${kind} ${measurement}`).join(', ') || 'none',
      'Recovery key': trust.recoveryKey ?? 'none',
    }),
    '',
    ...table(nodes, {
      member: ({ member }) => member,
      mode: ({ measurement }) => (measurement ? 'hardware' : 'software'),
      key: ({ publicKey }) => publicKey,
    }),
  ];
  print(command, trust, { text });
}
