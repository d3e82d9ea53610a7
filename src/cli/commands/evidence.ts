import { readFile } from 'node:fs/promises';
import type { Command } from 'commander';
import { PlacetClient } from '../../client/index.js';
import { PlacetError } from '../../errors.js';
import type { Evidence } from '../../evidence/verify.js';
import { connect } from '../connection.js';
import { hexOf, parseBaseUrl, single } from '../options/options.js';
import { time } from '../output/cells.js';
import { deliver, outputOption } from '../output/content.js';
import { print } from '../output/output.js';
import { fields, table } from '../output/table.js';

const BATCHES_AT_ONCE = 1_000;

export function addEvidenceCommands(program: Command): void {
  program.commandsGroup('For everyone:');
  const group = program
    .command('receipt')
    .description('proof that an audit entry is in the ledger');
  group
    .command('export')
    .description('get the signed receipt for one of your entries')
    .argument('<entry>', 'its id, from `placet audit`')
    .addOption(outputOption())
    .action((id: string, _options, command: Command) =>
      deliver(command, () => connect(group).getAuditReceipt(id)),
    );

  group
    .command('verify')
    .description('check receipts, dossiers and copies of forms offline, and that they agree')
    .argument('<file...>')
    .addOption(single('--signer <key>', 'the key of the node that must have signed', hexOf(64)))
    .addOption(single('--ask <url>', 'a node whose ledger must still have them', parseBaseUrl))
    .action(verify);

  program
    .commandsGroup('For patients:')
    .command('dossier')
    .description('for a regulator: each access, the rules then in force, and the deletions owed')
    .addOption(outputOption())
    .action((_options, command: Command) => deliver(command, () => connect(program).getDossier()));
}

async function verify(
  files: string[],
  { signer, ask }: { signer?: string; ask?: string },
  command: Command,
) {
  const { checkAgreement, invalidEvidence, verifyFile } = await import('../../evidence/verify.js');
  const documents: (Evidence & { file: string })[] = [];
  for (const file of files) {
    try {
      const document = verifyFile(await readFile(file));
      if (signer !== undefined && signer !== document.heading.signer) {
        throw invalidEvidence('It is signed by another key than --signer');
      }
      const problem = ask === undefined ? undefined : await problemAt(ask, document);
      if (problem !== undefined) throw invalidEvidence(problem);
      documents.push({ file, ...document });
    } catch (error) {
      throw error instanceof PlacetError
        ? new PlacetError(error.code, `${file}: ${error.message}`)
        : error;
    }
  }
  checkAgreement(documents);

  const signerChecked = signer !== undefined || ask !== undefined;
  const items = documents.map(({ file, heading, proven }) => {
    return {
      file,
      ...heading,
      entries: proven.map(({ entry, block, statement }) => ({ ...entry, block, statement })),
    };
  });
  const text = () => [
    ...items.flatMap(({ file, placet, owner, signer, issuedAt, entries }) => [
      `${file} verifies.`,
      ...fields({ [`A ${placet} of`]: owner.name, Issued: time(issuedAt), 'Signed by': signer }),
      ...table(entries, {
        block: (entry) => entry.block,
        time: (entry) => time(new Date(entry.time).toISOString()),
        action: (entry) => entry.action,
        outcome: (entry) => entry.outcome,
        ...(entries.some(({ statement }) => statement) && {
          form: ({ statement }) => statement?.title,
        }),
      }),
      '',
    ]),
    ...(signerChecked
      ? []
      : ['Anyone can make a key: give --signer or --ask to check whose this is.']),
  ];
  print(command, { items, signerChecked }, { text });
}

async function problemAt(url: string, { heading, proven }: Evidence): Promise<string | undefined> {
  const client = new PlacetClient({ url });
  for (let at = 0; at === 0 || at < proven.length; at += BATCHES_AT_ONCE) {
    const some = proven.slice(at, at + BATCHES_AT_ONCE);
    const batches = some.map(({ entry, root }) => ({ time: entry.time, root }));
    const { missing, signers } = await client.checkRoots({ batches });
    if (!signers.includes(heading.signer)) return `Its signer is no node that ${url} knows`;
    const lost = some.find(({ root }) => missing.includes(root));
    if (lost)
      return `The ledger at ${url} lacks block ${lost.block}: it was rolled back or rewritten`;
  }
  return undefined;
}
