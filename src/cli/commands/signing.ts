// A patient's own key.
import { X509Certificate } from 'node:crypto';
import type { Command } from 'commander';
import { publicHalfOf, type AnswerOf } from '../../client/index.js';
import { connect, writeOptions } from '../connection.js';
import { parsePath, single } from '../options/options.js';
import { readPem } from '../options/pem.js';
import { readPrivateKey, signed, signOption } from '../options/signing.js';
import { time } from '../output/cells.js';
import { print } from '../output/output.js';
import { fields } from '../output/table.js';

const readCertificates = async (flag: string, file: string) =>
  (await readPem(flag, file, 'a certificate', (pem) => new X509Certificate(pem))).bytes.toString();

export function addSigningCommands(program: Command): void {
  const group = program
    .commandsGroup('For patients:')
    .command('signing-key')
    .description('the key without which nobody can widen your consent');

  group
    .command('show')
    .description('show it, and any key that is waiting to replace it')
    .action(async () => {
      printSigning(group, await connect(group).getSigningKey());
    });

  group
    .command('bind')
    .description('bind a key; without --sign-with, it replaces another only after a wait')
    .argument('<key>', 'a private key in PEM: P-256, or that of --certificate')
    .addOption(single('--certificate <file>', "from your institution's authority", parsePath))
    .addOption(signOption())
    .action(async (file: string, { certificate }: { certificate?: string }, command: Command) => {
      const client = connect(group);
      const own = await readPrivateKey('key', file);
      const key =
        certificate === undefined
          ? publicHalfOf(own)
          : {
              kind: 'x509' as const,
              certificate: await readCertificates('--certificate', certificate),
            };
      const proof = await client.sign(own, 'bindSigningKey', key);
      const options = await signed(command, 'bindSigningKey', key);
      printSigning(group, await client.bindSigningKey({ key, proof }, options));
    });

  group
    .command('cancel')
    .description('stop the key that is waiting')
    .action(async () => {
      printSigning(group, await connect(group).cancelKeyReplacement(writeOptions(group)));
    });

  program
    .commandsGroup('For institutions:')
    .command('authorities')
    .description('name the authorities whose certificates your patients may bind')
    .argument('<file>', 'their certificates, in PEM')
    .action(async (file: string) => {
      const certificates = await readCertificates('file', file);
      const answer = await connect(program).setAuthorities({ certificates }, writeOptions(program));
      print(program, answer, { text: () => answer.subjects });
    });
}

function printSigning(command: Command, signing: AnswerOf<'getSigningKey'>): void {
  const { key, pending } = signing;
  const text = () =>
    fields({
      Key: key ? `${key.kind} ${key.fingerprint}` : 'none',
      'Valid to': time(key?.validTo),
      'Replaced by': pending && `${pending.kind} ${pending.fingerprint}`,
      'Replaced at': time(pending?.from),
    });
  print(command, signing, { quiet: key ? [key.fingerprint] : [], text });
}
