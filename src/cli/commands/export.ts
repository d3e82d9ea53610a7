import { Option, type Command } from 'commander';
import { connect } from '../connection.js';
import { deliver, outputOption } from '../output/content.js';

export function addExportCommands(program: Command): void {
  const group = program
    .commandsGroup('For everyone:')
    .command('export')
    .description('your audit trail or rules, for other systems');

  group
    .command('audit')
    .description('as CSV, or for a patient as FHIR AuditEvents')
    .addOption(new Option('--format <format>').choices(['csv', 'fhir']).default('csv'))
    .addOption(new Option('--separator <character>', 'of CSV').choices([',', ';']))
    .addOption(outputOption())
    .action(({ format, separator }: { format: string; separator?: ',' | ';' }, command: Command) =>
      deliver(command, () =>
        format === 'csv'
          ? connect(group).exportAudit({ separator })
          : connect(group).exportAuditEvents(),
      ),
    );

  group
    .command('consents')
    .description("a patient's rules, as FHIR Consents")
    .addOption(outputOption())
    .action((_options, command: Command) =>
      deliver(command, () => connect(group).exportConsents()),
    );
}
