import type { Command } from 'commander';
import { writeOptions } from '../connection.js';
import { addOperatorOptions, asOperator } from '../options/operator.js';
import { required } from '../options/options.js';
import { print } from '../output/output.js';
import { fields } from '../output/table.js';

export function addTokenCommand(program: Command): void {
  addOperatorOptions(program.commandsGroup('Running a node:').command('token'))
    .description("replace an institution's token, on a running node")
    .addOption(required('--institution <name>', 'whose'))
    .action(async ({ institution }: { institution: string }, command: Command) => {
      const { token } = await asOperator(command, (client) =>
        client.issueInstitutionToken({ institution }, writeOptions(command)),
      );
      const text = () => fields({ Institution: institution, Token: token });
      print(command, { token }, { quiet: [token], text });
    });
}
